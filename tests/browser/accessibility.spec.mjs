// Every page with real content: what axe finds, what fits a phone, and the keyboard.
import { AxeBuilder } from '@axe-core/playwright';
import { expect, test } from './app.mjs';
import { SCENES, stage } from './scenes.mjs';

async function seriousFindings(page) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact));
  return serious.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id} at ${node.target}: ${node.failureSummary}`),
  );
}

for (const scene of Object.keys(SCENES)) {
  test(`${scene}: axe finds nothing serious, and a phone need not scroll sideways`, async ({
    page,
    address,
  }) => {
    test.slow();
    await stage(page, address, scene);
    for (const colorScheme of ['light', 'dark']) {
      await page.emulateMedia({ colorScheme });
      expect.soft(await seriousFindings(page), colorScheme).toEqual([]);
    }
    await page.setViewportSize({ width: 390, height: 800 });
    expect.soft(await seriousFindings(page), 'on a phone').toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });
}

test('? lists the keys, but not while one types', async ({ app, page }) => {
  const dialog = page.getByRole('dialog', { name: 'Keys' });
  await app.box.press('?');
  await expect(app.box).toHaveValue(/\?/);
  await expect(dialog).toBeHidden();

  await app.grid.press('?');
  await expect(dialog).toContainText('Next and previous problem');
  expect(await seriousFindings(page)).toEqual([]);
  await page.keyboard.press('Escape');
  await expect(dialog).toBeHidden();
  await expect(app.grid).toBeFocused();

  await app.press('Help');
  await expect(dialog).toBeVisible();
});

test('the keys of a page do nothing behind the list of keys', async ({ page, address }) => {
  await stage(page, address, 'simulate');
  await page.keyboard.press('?');
  await page.keyboard.press('p');
  await page.keyboard.press('Escape');
  await page.keyboard.press('p');
  await expect(page.getByRole('button', { name: 'Pause', exact: true })).toBeVisible();
});

/** In the page: what looks clickable, but lies in nothing that takes the focus or holds it. */
function forTheMouseOnly() {
  const focusable = 'a[href], button, input, select, textarea, summary, [tabindex="0"]';
  const isClickable = (it) => it.checkVisibility() && getComputedStyle(it).cursor === 'pointer';
  const isReached = (it) =>
    it.closest(focusable) || (it.closest('label, tr') ?? it).querySelector(focusable);
  const all = [...document.querySelectorAll('main *')];
  return all.filter((it) => isClickable(it) && !isReached(it)).map((it) => it.outerHTML);
}

test('whatever can be clicked can be reached by keyboard', async ({ page, address }) => {
  test.slow();
  for (const scene of Object.keys(SCENES).filter((it) => it !== 'benchmark')) {
    await page.goto('about:blank');
    await stage(page, address, scene);
    expect.soft(await page.evaluate(forTheMouseOnly), scene).toEqual([]);
  }
});
