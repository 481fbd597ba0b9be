// Runs a busy bus of 247 slaves in the app's own worker, undrawn, and compares it with real time.
import { readFileSync } from 'node:fs';
import { chromium, expect } from '@playwright/test';
import { App } from '../tests/browser/app.mjs';
import config from '../tests/browser/playwright.config.mjs';
import { serve } from '../tests/browser/serve.mjs';
import { Simulate } from '../tests/browser/simulate.mjs';

const BUS = readFileSync(new URL('../crates/sim/scenarios/full-bus.toml', import.meta.url), 'utf8');
const SECONDS = 120;
const RUNS = 5;
/** For the page's own requests to be answered, so that the next answer is the seek's. */
const SETTLING_MS = 500;
const CASES = [
  { title: 'healthy', target: 100, source: BUS },
  // Every slave must look at a damaged frame for itself.
  { title: '1 frame in 100 damaged', source: `${BUS}\n[[fault]]\nkind = "flip"\nchance = 0.01\n` },
];

/**
 * In the page. No control seeks far, so this takes Rewind's request, which ends in the time 0 as a
 * varint, and puts another time in its place. It resolves to the seconds until the answer.
 */
function seekByRewind(nanoseconds) {
  const time = [];
  for (let rest = nanoseconds; rest > 0; rest = Math.floor(rest / 128)) {
    time.push((rest % 128) + (rest >= 128 ? 128 : 0));
  }
  const { postMessage } = Worker.prototype;
  return new Promise((resolve) => {
    Worker.prototype.postMessage = function ([request]) {
      Worker.prototype.postMessage = postMessage;
      const start = performance.now();
      this.addEventListener('message', () => resolve((performance.now() - start) / 1000));
      this.postMessage([Uint8Array.of(...request.slice(0, -1), ...time)]);
    };
    document.querySelector('[aria-keyshortcuts="R"]').click();
  });
}

/** The worker seeks as it does for the Simulate page, and traces only the end. */
async function run(browser, address, source) {
  const page = await browser.newPage();
  await page.goto(`${address}#/simulate`);
  const simulate = new Simulate(new App(page));
  await simulate.write(source);
  await page.waitForTimeout(SETTLING_MS);
  const elapsed = await page.evaluate(seekByRewind, SECONDS * 1e9);
  await expect(simulate.clock).toContainText(String(SECONDS));
  const bytes = await simulate.counter('Bytes').innerText();
  await page.close();
  return { elapsed, bytes };
}

const server = await serve();
const browser = await chromium.launch(config.use.launchOptions);
try {
  console.log(`\nSimulate: ${SECONDS} s of 247 Modbus slaves at 115200 baud, best of ${RUNS}`);
  for (const { title, target, source } of CASES) {
    const runs = [];
    while (runs.length < RUNS) runs.push(await run(browser, server.address, source));
    const ratio = SECONDS / Math.min(...runs.map((run) => run.elapsed));
    const verdict = target ? ` (${ratio >= target ? 'target' : 'MISSED:'} ${target})` : '';
    console.log(
      `  ${title.padEnd(24)} ${runs[0].bytes} bytes, ${ratio.toFixed(0)} times real time${verdict}`,
    );
  }
} finally {
  await browser.close();
  server.close();
}
