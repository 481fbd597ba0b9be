// The browser's half of frames.py: `split FILE`, `open FILE`, or `open FILE TIMES` for a long file.
// It prints the frames found, the best time and the memory that the job added, as JSON.
import { chromium } from '@playwright/test';
import { openKernels } from '../tests/browser/kernels.mjs';
import config from '../tests/browser/playwright.config.mjs';

const RUNS = 15;

async function measure({ job, times, runs }) {
  const module = await import('/target/kernels/frames.js');
  const { memory } = await module.default();
  const bytes = new Uint8Array(await (await fetch('/input')).arrayBuffer());
  const before = memory.buffer.byteLength;
  let [frames, seconds] = [0, Infinity];
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    frames = module[job](bytes, times);
    seconds = Math.min(seconds, (performance.now() - start) / 1000);
  }
  // WebAssembly's memory never shrinks, so its size is its peak, with every hole.
  return { frames, seconds, memory: memory.buffer.byteLength - before };
}

const [job, path, times] = process.argv.slice(2);
const browser = await chromium.launch(config.use.launchOptions);
try {
  const page = await browser.newPage();
  await openKernels(page, []);
  await page.route('**/input', (route) => route.fulfill({ path }));
  const task = { job, times: Number(times ?? 1), runs: times ? 1 : RUNS };
  console.log(JSON.stringify(await page.evaluate(measure, task)));
} finally {
  await browser.close();
}
