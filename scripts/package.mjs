// Trunk's last step. It turns the pieces that Trunk has staged into index.html with its module and
// service worker, and into wirebench.html, which holds everything.
import { createHash } from 'node:crypto';
import { readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';

const STAGE = process.env.TRUNK_STAGING_DIR;
const IS_RELEASE = process.env.TRUNK_PROFILE === 'release';

const staged = (name) => join(STAGE, name);
const hostScript = (name) => readFileSync(new URL(`../web/host/${name}`, import.meta.url), 'utf8');
const sha256 = (data, encoding) => createHash('sha256').update(data).digest(encoding);
const shortHash = (data) => sha256(data, 'hex').slice(0, 16);

/** Reads a staged file that is not to be served as it is. */
function take(name, encoding) {
  const contents = readFileSync(staged(name), encoding);
  rmSync(staged(name));
  return contents;
}

async function minify(source, loader) {
  if (!IS_RELEASE) return source;
  const { transform } = await import('esbuild');
  return (await transform(source, { loader, minify: true, charset: 'utf8' })).code;
}

/** Takes the links of one kind out of the page, with their files. */
function takeLinked(html, kind) {
  const files = [];
  const rest = html.replace(new RegExp(`\\s*<link rel="${kind}"[^>]*>`, 'g'), (link) => {
    files.push(take(link.match(/href="([^"]+)"/)[1], 'utf8'));
    return '';
  });
  return [rest, files];
}

/** Nothing may be loaded or sent but what is listed. The single file needs no server at all. */
function policy(script, isServed) {
  const own = isServed ? "'self'" : '';
  return [
    "default-src 'none'",
    `script-src 'sha256-${sha256(script, 'base64')}' 'wasm-unsafe-eval'`,
    "style-src 'unsafe-inline'",
    `img-src data: ${own}`,
    `worker-src blob: ${own}`,
    ...(isServed ? [`connect-src ${own}`, `manifest-src ${own}`] : []),
    "base-uri 'none'",
    "form-action 'none'",
  ].join('; ');
}

const [unstyled, sheets] = takeLinked(take('index.html', 'utf8'), 'stylesheet');
const [template, [icon]] = takeLinked(unstyled, 'icon');
const style = await minify(sheets.join('\n'), 'css');
const scripts = [take('wirebench-web.js', 'utf8'), ...['offline.js', 'start.js'].map(hostScript)];
const script = await minify(scripts.join('\n'), 'js');
const wasm = take('wirebench-web_bg.wasm');

function page({ isServed, moduleTag }) {
  const head = [
    `<meta http-equiv="Content-Security-Policy" content="${policy(script, isServed)}">`,
    `<link rel="icon" href="data:image/svg+xml,${encodeURIComponent(icon)}">`,
    isServed ? '<link rel="manifest" href="manifest.json">' : '',
    `<style>${style}</style>`,
  ];
  // Functions, since a `$` in a replacement string has a meaning.
  return template
    .replace('</head>', () => `${head.join('\n')}</head>`)
    .replace('</body>', () => `${moduleTag}\n<script>${script}</script></body>`);
}

async function serviceWorker(moduleName) {
  if (process.env.WIREBENCH_UNCACHED) return hostScript('no-service-worker.js');
  const files = readdirSync(STAGE).sort();
  const version = shortHash(Buffer.concat(files.map((name) => readFileSync(staged(name)))));
  const constants = Object.entries({ VERSION: version, MODULE: moduleName, FILES: files });
  const lines = constants.map(([name, value]) => `const ${name} = ${JSON.stringify(value)};\n`);
  return lines.join('') + (await minify(hostScript('service-worker.js'), 'js'));
}

const moduleName = `wirebench-${shortHash(wasm)}.wasm`;
const linked = `<script id="module" type="application/wasm" data-src="${moduleName}"></script>`;
writeFileSync(staged(moduleName), wasm);
writeFileSync(staged('index.html'), page({ isServed: true, moduleTag: linked }));
writeFileSync(staged('service-worker.js'), await serviceWorker(moduleName));

// Last, so that the service worker does not keep it.
const packed = gzipSync(wasm, { level: IS_RELEASE ? 9 : 1 }).toString('base64');
const embedded = `<script id="module" type="application/gzip">${packed}</script>`;
writeFileSync(staged('wirebench.html'), page({ isServed: false, moduleTag: embedded }));
