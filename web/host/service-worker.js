// Keeps one version of the app for use offline. A newer one waits until every tab is closed, or a
// user asks for it. scripts/package.mjs puts the constants in front.
/* global VERSION, MODULE, FILES */

// All the folders of a host share its caches.
const { scope } = self.registration;
const PREFIX = `wirebench ${scope} `;
const CACHE = PREFIX + VERSION;

async function store() {
  const cache = await caches.open(CACHE);
  await cache.addAll(FILES.map((name) => new Request(name, { cache: 'no-cache' })));
  // While a host is being updated, it may serve parts of two versions.
  const page = await (await cache.match('index.html')).text();
  if (!page.includes(MODULE)) throw new Error('index.html is of another version');
}

async function dropOtherVersions() {
  const names = await caches.keys();
  const others = names.filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(others.map((name) => caches.delete(name)));
}

async function answer(name, request) {
  const stored = await caches.match(name, { cacheName: CACHE });
  // A copy, since some hosts redirect index.html, and a browser refuses such a response here.
  return stored ? new Response(stored.body, stored) : fetch(request);
}

self.addEventListener('install', (event) => event.waitUntil(store()));
self.addEventListener('activate', (event) => event.waitUntil(dropOtherVersions()));
self.addEventListener('message', () => self.skipWaiting());
self.addEventListener('fetch', (event) => {
  const [address] = event.request.url.split(/[?#]/);
  const name = address === scope ? 'index.html' : FILES.find((it) => scope + it === address);
  if (name && event.request.method === 'GET') event.respondWith(answer(name, event.request));
});
