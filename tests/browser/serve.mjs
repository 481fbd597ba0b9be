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
  '.json': 'application/json',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

export const DIST = new URL('../../dist/', import.meta.url);

export const readBuilt = (name) => readFile(new URL(name, DIST)).catch(() => null);

/** Every folder below the address holds the app. `read` gives a file's contents, or null. */
export async function serve(read = readBuilt) {
  async function serveFile(request, response) {
    const [path] = request.url.split('?');
    const name = path.endsWith('/') ? 'index.html' : basename(path);
    const body = path.startsWith(PATH) && (await read(name, path));
    response.writeHead(body ? 200 : 404, { 'content-type': TYPES[extname(name)] ?? 'text/plain' });
    response.end(body || 'not found');
  }

  const server = createServer(serveFile).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const address = `http://127.0.0.1:${server.address().port}${PATH}`;
  return { address, close: () => server.close().closeAllConnections() };
}
