// Times the paper's 17 scenarios on the Verify page, from the click to the last verdict.
import { chromium } from '@playwright/test';
import config from '../tests/browser/playwright.config.mjs';
import { serve } from '../tests/browser/serve.mjs';

const ROUNDS = 3;
const TARGET_SECONDS = 10;

/** In a page of its own, so that no round gains from code that another has warmed up. */
async function round(browser, address) {
  const page = await browser.newPage();
  await page.goto(`${address}#/verify`);
  await page.getByRole('list', { name: 'Claims' }).waitFor();
  const start = performance.now();
  await page.getByRole('button', { name: 'Verify all 17' }).click();
  await page.waitForFunction(
    () => document.querySelectorAll('table .verdict').length === 17,
    null,
    {
      timeout: 300_000,
    },
  );
  const seconds = (performance.now() - start) / 1000;
  const holding = await page.locator('table [data-verdict="holds"]').count();
  if (holding !== 17) throw new Error(`only ${holding} of the 17 scenarios hold`);
  await page.close();
  return seconds;
}

const server = await serve();
const browser = await chromium.launch(config.use.launchOptions);
try {
  const times = [];
  while (times.length < ROUNDS) times.push(await round(browser, server.address));
  const median = times.sort((a, b) => a - b)[ROUNDS >> 1];
  const verdict = median < TARGET_SECONDS ? 'met' : 'MISSED';
  console.log(`All 17 scenarios in Chromium ${browser.version()}, the median of ${ROUNDS}`);
  console.log(`${median.toFixed(2)} s, against a target of ${TARGET_SECONDS}: ${verdict}`);
} finally {
  await browser.close();
  server.close();
}
