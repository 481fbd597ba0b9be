// Opens a page from which the builds of bench/kernels can be imported.
import { fileURLToPath } from 'node:url';

// Playwright answers every request for this address from the project's files: none is sent.
const ORIGIN = 'http://localhost';
const ROOT = new URL('../../', import.meta.url);
// An isolated page has a finer clock.
const PAGE_HEADERS = {
  'content-type': 'text/html',
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
};

/** The page then has each build's exports, and its memory, in `kernels.shipped` and `.scalar`. */
export async function openKernels(page, builds = ['shipped', 'scalar']) {
  await page.route('**/*', (route) => {
    const { pathname } = new URL(route.request().url());
    if (pathname === '/') return route.fulfill({ headers: PAGE_HEADERS, body: '' });
    return route.fulfill({ path: fileURLToPath(new URL(`.${pathname}`, ROOT)) });
  });
  await page.goto(ORIGIN);
  await page.evaluate(async (builds) => {
    globalThis.kernels = {};
    for (const build of builds) {
      const module = await import(`/target/kernels/${build}.js`);
      const { memory } = await module.default();
      globalThis.kernels[build] = { ...module, memory };
    }
  }, builds);
}
