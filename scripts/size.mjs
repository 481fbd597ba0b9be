// Prints what all the app's code in dist/ weighs, gzipped.
import { readFileSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';

const DIST = new URL('../dist/', import.meta.url);

/** In bytes. wirebench.html is left out, since it is the same code again. */
export function gzippedSize() {
  const isCode = (name) => /\.(wasm|js|css|html)$/.test(name) && name !== 'wirebench.html';
  const sizeOf = (name) => gzipSync(readFileSync(new URL(name, DIST)), { level: 9 }).length;
  const sizes = readdirSync(DIST).filter(isCode).map(sizeOf);
  return sizes.reduce((sum, size) => sum + size);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  console.log(`All the app's code is ${Math.round(gzippedSize() / 1000)} kB gzipped.`);
}
