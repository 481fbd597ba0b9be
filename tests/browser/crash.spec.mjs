// A worker that crashes is reported and replaced, and its page goes on from where it was.
import { App, expect, test } from './app.mjs';
import { stage } from './scenes.mjs';
import { Simulate } from './simulate.mjs';
import { crash } from './workers.mjs';

/** Crashes the worker that was started last, which is the page's own. */
async function crashNewest(page) {
  const [worker, successor] = [page.workers().at(-1), page.waitForEvent('worker')];
  await crash(worker);
  await successor;
  await expect(page.getByRole('alert').filter({ hasText: 'has been restarted' })).toBeVisible();
  await expect.poll(() => page.workers().includes(worker)).toBe(false);
}

test('Decode keeps its paste, and a second crash waits for the user', async ({ page, address }) => {
  await stage(page, address, 'decode');
  const app = new App(page);
  await app.box.fill('01 03 00 6B 00 02 B5 D7 01 83 02 C0 F1');
  await app.expectRows(2);
  await crashNewest(page);
  await app.row(2).click();
  await expect(app.inspector).toContainText('illegal data address');
  await app.press('Dismiss');
  await expect(page.getByRole('alert')).toHaveCount(0);

  await crash(page.workers().at(-1));
  await expect(page.getByRole('alert')).toContainText('keeps stopping');
  await app.press('Try again');
  await app.expectRows(2);
});

test('Build goes on building', async ({ page, address }) => {
  await stage(page, address, 'build');
  await crashNewest(page);
  await page.getByRole('textbox', { name: 'Device' }).fill('0x2A');
  await expect(page.getByRole('group', { name: 'Frame bytes' })).toHaveText(/^2A /);
});

test('the calculator still has its input', async ({ page, address }) => {
  await stage(page, address, 'calculate');
  await crashNewest(page);
  await page.getByRole('button', { name: 'Text', exact: true }).click();
  await expect(page.getByRole('main')).toContainText('0x4B37');
});

test('Simulate goes on from the same time', async ({ page, address }) => {
  await stage(page, address, 'simulate');
  const simulate = new Simulate(new App(page));
  await expect(simulate.counter('Frames')).toHaveText('6');
  await simulate.step('frame');
  await expect(simulate.counter('Frames')).toHaveText('7');
  await crashNewest(page);
  await simulate.step('frame');
  await expect(simulate.counter('Frames')).toHaveText('8');
});

test('Verify proves nothing by a search that crashed', async ({ page, address }) => {
  await stage(page, address, 'verify');
  await new App(page).press('Verify all 17');
  await crashNewest(page);
  await expect(page.getByText('Nothing is proved')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Verify all 17' })).toBeEnabled();
});

test('a benchmark that crashed can be run again', async ({ page, address }) => {
  await page.goto(`${address}#/benchmark`);
  await new App(page).press('Run benchmark');
  await crashNewest(page);
  await expect(page.getByText('Run it again')).toBeVisible();
});
