// The page's side of working offline: it registers the service worker, and offers its updates.
/* exported keepOffline, onUpdateReady, startUpdate */

const HOUR = 3_600_000;

let registration;
let reportUpdate = () => {};

function onUpdateReady(callback) {
  reportUpdate = callback;
}

async function keepOffline() {
  try {
    registration = await navigator.serviceWorker.register('service-worker.js');
  } catch {
    // Plain http and some private windows allow none. The app works all the same.
  }
  if (!registration) return;

  // The first service worker is no update: it waits for nothing.
  const check = () => registration.waiting && registration.active && reportUpdate();
  const follow = () => registration.installing?.addEventListener('statechange', check);
  registration.addEventListener('updatefound', follow);
  follow();
  check();
  // An installed app may stay open for weeks, and a browser looks only when a page loads.
  setInterval(() => registration.update().catch(() => {}), HOUR);
}

/** Reloads this tab alone. Any other goes on with the code that it holds. */
function startUpdate() {
  const { waiting } = registration;
  if (!waiting) return location.reload();
  waiting.addEventListener('statechange', () => waiting.state === 'activated' && location.reload());
  waiting.postMessage('take over');
}
