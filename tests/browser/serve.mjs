// Serves dist/ on a free port of this computer.
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { basename, extname } from 'node:path';

// A sub-path, since dist/ must work under any.
const PATH = '/tools/wirebench/';
const TYPES = {
  '.css': 'text/css',
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

async function serveFile(request, response) {
  const name = request.url === PATH ? 'index.html' : basename(request.url);
  const body = await readFile(new URL(`../../dist/${name}`, import.meta.url)).catch(() => null);
  const found = body && request.url.startsWith(PATH);
  response.writeHead(found ? 200 : 404, { 'content-type': TYPES[extname(name)] ?? 'text/plain' });
  response.end(found ? body : 'not found');
}

export async function serve() {
  const server = createServer(serveFile).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const address = `http://127.0.0.1:${server.address().port}${PATH}`;
  return { address, close: () => server.close() };
}
