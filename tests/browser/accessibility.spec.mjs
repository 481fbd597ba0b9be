// Every page with real content: what axe finds, what fits a phone, and the keyboard.
import { AxeBuilder } from '@axe-core/playwright';
import { expect, test } from './app.mjs';
import { SCENES, stage } from './scenes.mjs';

async function seriousFindings(page, rules) {
  const axe = new AxeBuilder({ page }).options({ resultTypes: ['violations'] }).setLegacyMode();
  const { violations } = await (rules ? axe.withRules(rules) : axe).analyze();
  const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact));
  return serious.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id} at ${node.target}: ${node.failureSummary}`),
  );
}

/** In the page: what looks clickable, but lies in nothing that takes the focus or holds it. */
function forTheMouseOnly() {
  const focusable = 'a[href], button, input, select, textarea, summary, [tabindex="0"]';
  const isClickable = (it) => it.checkVisibility() && getComputedStyle(it).cursor === 'pointer';
  const isReached = (it) =>
    it.closest(focusable) || (it.closest('label, tr') ?? it).querySelector(focusable);
  const all = [...document.querySelectorAll('main *')];
  return all.filter((it) => isClickable(it) && !isReached(it)).map((it) => it.outerHTML);
}

for (const scene of Object.keys(SCENES)) {
  test(`${scene}: it suits axe, the keyboard and a phone`, async ({ page, address }) => {
    test.slow();
    await stage(page, address, scene);
    expect.soft(await seriousFindings(page), 'light').toEqual([]);
    expect.soft(await page.evaluate(forTheMouseOnly), 'for the mouse only').toEqual([]);
    // The other rules do not depend on the colours or the width.
    await page.emulateMedia({ colorScheme: 'dark' });
    expect
      .soft(await seriousFindings(page, ['color-contrast', 'link-in-text-block']), 'dark')
      .toEqual([]);
    await page.setViewportSize({ width: 390, height: 800 });
    expect.soft(await seriousFindings(page, ['scrollable-region-focusable']), 'phone').toEqual([]);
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
