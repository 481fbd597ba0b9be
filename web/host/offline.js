// The page's side of working offline: it registers the service worker, and offers its updates.
/* exported keepOffline, onUpdateReady, startUpdate */

const HOUR = 3_600_000;

let registration;
let reportUpdate = () => {};

/** The first service worker is no update: it waits for nothing. */
function checkForWaiting() {
  if (registration?.waiting && registration.active) reportUpdate();
}

/** The app may be drawn before or after the service worker is registered. */
function onUpdateReady(callback) {
  reportUpdate = callback;
  checkForWaiting();
}

async function keepOffline() {
  try {
    registration = await navigator.serviceWorker.register('service-worker.js');
  } catch {
    // Plain http and some private windows allow none. The app works all the same.
  }
  if (!registration) return;

  const follow = () => registration.installing?.addEventListener('statechange', checkForWaiting);
  registration.addEventListener('updatefound', follow);
  follow();
  checkForWaiting();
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
