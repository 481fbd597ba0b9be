// Runs a busy bus of 247 slaves in the app's own worker, undrawn, and compares it with real time.
import { readFileSync } from 'node:fs';
import { chromium } from '@playwright/test';
import config from '../tests/browser/playwright.config.mjs';
import { serve } from '../tests/browser/serve.mjs';

const BUS = readFileSync(new URL('../crates/sim/scenarios/full-bus.toml', import.meta.url), 'utf8');
const SECONDS = 120;
const RUNS = 5;
const CASES = [
  { title: 'healthy', target: 100, source: BUS },
  // Every slave must look at a damaged frame for itself.
  { title: '1 frame in 100 damaged', source: `${BUS}\n[[fault]]\nkind = "flip"\nchance = 0.01\n` },
];

/** In the page. The worker seeks as it does for the Simulate page, and traces only the end. */
async function simulate({ source, seconds }) {
  const worker = new Worker('./worker_loader.js');
  const answer = () => new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data)));
  const ask = (request) => {
    worker.postMessage({ Simulate: request });
    return answer();
  };
  await answer();
  await ask({ Open: source });
  const start = performance.now();
  await ask({ Run: { Seek: seconds * 1e9 } });
  const elapsed = (performance.now() - start) / 1000;
  const { tallies } = await ask({ Run: { Look: { window: ['Latest', 100] } } });
  worker.terminate();
  return { elapsed, bytes: tallies.find((tally) => tally.label === 'Bytes').value };
}

const server = await serve();
const browser = await chromium.launch(config.use.launchOptions);
try {
  const page = await browser.newPage();
  await page.goto(server.address);
  console.log(`\nSimulate: ${SECONDS} s of 247 Modbus slaves at 115200 baud, best of ${RUNS}`);
  for (const { title, target, source } of CASES) {
    const runs = [];
    while (runs.length < RUNS)
      runs.push(await page.evaluate(simulate, { source, seconds: SECONDS }));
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
