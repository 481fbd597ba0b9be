// The service worker of `./dev run`. It keeps nothing, and so that no stale code is served, it
// takes the place of any that a packaged app has left at this address.

async function takeOver() {
  const { scope } = self.registration;
  const stale = (await caches.keys()).filter((name) => name.startsWith(`wirebench ${scope} `));
  await Promise.all(stale.map((name) => caches.delete(name)));
  if (stale.length > 0) (await self.clients.matchAll()).forEach((tab) => tab.navigate(scope));
}

self.addEventListener('install', () => self.skipWaiting());
self.addEventListener('activate', (event) => event.waitUntil(takeOver()));
