// What `./dev build` ships: its policy, offline use, updates, and the single file.
import { readFileSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { App, watchForFaults } from './app.mjs';
import { Live, READ, REPLY, expect, test as base } from './live.mjs';
import { openFarEnd } from './rig/far-end.mjs';
import { launch } from './rig/rig.mjs';
import { scriptPort } from './rig/scripted-port.mjs';
import { stage } from './scenes.mjs';
import { DIST, readBuilt, serve } from './serve.mjs';

const SINGLE_FILE = new URL('wirebench.html', DIST).href;

/** The same app as another release: with another title, and its module under another name. */
async function readNewer(name) {
  if (name.endsWith('.wasm')) return name.startsWith('newer-') && readBuilt(name.slice(6));
  const body = await readBuilt(name);
  if (!/\.(html|js)$/.test(name)) return body;
  return String(body)
    .replace(/wirebench-\w+\.wasm/g, 'newer-$&')
    .replace('VERSION = "', '$&newer')
    .replace('<html', '<html data-newer');
}

const test = base.extend({
  /** A host of this test's own. What it serves can be changed. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from here.
  host: async ({}, use) => {
    const host = { read: readBuilt, asked: [] };
    const server = await serve((name, path) => host.asked.push(name) && host.read(name, path));
    await use(Object.assign(host, server));
    server.close();
  },
});
test.use({ serviceWorkers: 'allow' });

async function install(page, address) {
  await page.goto(address);
  await page.evaluate(() => navigator.serviceWorker.ready.then(() => {}));
}

const lookForUpdate = (page) =>
  page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
const newer = (page) => page.locator('html[data-newer]');
const updateNotice = (page) => page.getByText('A new version is ready');

test('after one visit, it works without its host', async ({ page, host }) => {
  await install(page, host.address);
  expect(host.asked).not.toContain('wirebench.html');
  await expect(updateNotice(page)).toBeHidden();
  host.close();
  for (const [start, scene] of [
    ['index.html', 'verify'],
    ['?from=mail', 'identify'],
    ['', 'demo'],
  ]) {
    await stage(page, host.address + start, scene);
  }
});

test('Chromium would install it as an app', async ({ address }) => {
  // Only a window that is not private installs apps.
  const rig = await launch(chromium, address, []);
  try {
    const page = await rig.context.newPage();
    await install(page, address);
    const session = await rig.context.newCDPSession(page);
    expect(await session.send('Page.getAppManifest')).toMatchObject({
      errors: [],
      manifest: { name: 'wirebench', startUrl: address, scope: address },
    });
    expect(await session.send('Page.getInstallabilityErrors')).toEqual({
      installabilityErrors: [],
    });
  } finally {
    await rig.close();
  }
});

test('an update waits, and a capture outlasts it in another tab', async ({ page, host }) => {
  await install(page, host.address);
  const live = new Live(await page.context().newPage());
  const port = await scriptPort(live.page);
  await live.start(host.address);
  await live.connect();
  await port.feed([...READ, ...REPLY]);
  await live.expectRows(2);

  host.read = readNewer;
  await lookForUpdate(page);
  await expect(updateNotice(live.page)).toBeVisible();
  await expect(live.page.getByRole('button', { name: 'Reload' })).toBeDisabled();
  await page.reload();
  await expect(updateNotice(page)).toBeVisible();
  await expect(newer(page)).toHaveCount(0);

  await new App(page).press('Reload');
  await expect(newer(page)).toHaveCount(1);
  await expect(new App(page).row(1)).toBeVisible();
  await expect(updateNotice(page)).toBeHidden();
  expect(await page.evaluate(() => caches.keys())).toHaveLength(1);

  // The old module is now neither on the host nor in the cache, yet new workers start from it.
  await live.goTo('Verify');
  await expect(live.page.getByText('All 6 claims hold', { exact: true })).toBeVisible();
  await live.goTo('Live');
  await port.feed([...READ, ...REPLY]);
  await live.expectRows(4);
  await expect(newer(live.page)).toHaveCount(0);
});

test('two installs on one host keep apart', async ({ page, host }) => {
  const inner = `${host.address}beta/`;
  await install(page, inner);
  await install(page, host.address);
  host.read = (name, path) => (path.includes('beta') ? readBuilt(name) : readNewer(name));
  await lookForUpdate(page);
  await new App(page).press('Reload');
  await expect(newer(page)).toHaveCount(1);

  host.close();
  await stage(page, inner, 'calculate');
  await expect(newer(page)).toHaveCount(0);
});

test('./dev run is not hidden by an app that was installed there', async ({ page, host }) => {
  await install(page, host.address);
  const uncached = readFileSync(new URL('../../web/host/no-service-worker.js', import.meta.url));
  host.read = (name) => (name === 'service-worker.js' ? uncached : readNewer(name));
  await page.reload();
  await expect(newer(page)).toHaveCount(1);
});

test('a module that does not load is explained', async ({ page, host }) => {
  host.read = (name) => !name.endsWith('.wasm') && readBuilt(name);
  await page.goto(host.address);
  await expect(page.getByRole('alert')).toContainText(/could not start.*\.wasm is missing/);
});

for (const form of ['served', 'single']) {
  test(`neither the ${form} page nor its workers can reach another site`, async ({
    page,
    address,
    host: other,
  }) => {
    await stage(page, form === 'served' ? address : SINGLE_FILE, 'decode');
    const isFetched = (it) => fetch(it, { mode: 'no-cors' }).then(Boolean, () => false);
    await expect.poll(() => page.workers()).not.toEqual([]);
    for (const place of [page, ...page.workers()]) {
      expect(await place.evaluate(isFetched, other.address)).toBe(false);
    }
    await page.evaluate(async (src) => {
      const tags = ['img', 'script'].map((tag) => document.createElement(tag));
      const failures = tags.map((tag) => new Promise((resolve) => (tag.onerror = resolve)));
      document.body.append(...tags.map((tag) => Object.assign(tag, { src })));
      await Promise.all(failures);
    }, other.address);
    expect(other.asked).toEqual([]);
  });
}

test('the served app offers the single file, which runs alone', async ({ app, page }, info) => {
  await app.press('Help');
  const download = page.waitForEvent('download');
  await page.getByRole('link', { name: 'wirebench.html' }).click();
  const path = info.outputPath('wirebench.html');
  await (await download).saveAs(path);

  const alone = await page.context().newPage();
  const faults = watchForFaults(alone, `file://${path}`);
  for (const scene of ['decode', 'build', 'identify', 'lesson', 'verify', 'demo']) {
    await stage(alone, `file://${path}`, scene);
  }
  expect(faults).toEqual([]);
});

test('the single file talks through Web Serial', async () => {
  const rig = await launch(chromium, SINGLE_FILE);
  const device = openFarEnd((await rig.plug()).farEnd);
  try {
    const live = new Live(await rig.context.newPage());
    await live.start(SINGLE_FILE);
    await live.connect();
    await live.sendHex(READ.toString('hex'));
    await expect.poll(() => device.received()).toEqual(READ);
    await device.write(REPLY);
    await live.expectRows(2);
  } finally {
    await device.close();
    await rig.close();
  }
});
