// Opens, scrolls and filters 5 million frames on the Decode page, and watches its main thread.
import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { chromium } from '@playwright/test';
import { rtu, spaced } from '../tests/browser/captures.mjs';
import config from '../tests/browser/playwright.config.mjs';
import { serve } from '../tests/browser/serve.mjs';

const FRAMES = Number(process.argv[2] ?? 5_000_000);
const LONGEST_TASK_MS = 50;
const BYTES_A_FRAME = 48;
/** One reply in so many is damaged. */
const RARE = 100_000;
const MEMORY = 'wasm_bindgen.initSync().memory.buffer.byteLength';

/** A log with times and directions, of 100 frames a second. Adds the frames' lengths to `sum`. */
function* log(sum) {
  const line = (index, way, bytes) => {
    sum.bytes += bytes.length;
    return `${new Date(10 * index).toISOString().slice(11, 23)} ${way}: ${spaced(bytes)}\n`;
  };
  for (let first = 0; first < FRAMES; first += 1000) {
    let text = '';
    for (let index = first; index < first + 1000; index += 2) {
      const device = 1 + ((index >> 1) % 8);
      const reply = rtu(device, 3, 4, 0, device, (index >> 16) & 0xff, (index >> 8) & 0xff);
      if (index % RARE === RARE / 2) reply[4] ^= 0x20;
      text += line(index, 'TX', rtu(device, 3, 0, 107, 0, 2)) + line(index + 1, 'RX', reply);
    }
    yield text;
  }
}

async function measure(page, path, report) {
  const grid = page.getByRole('grid', { name: 'Frames' });
  const hasRows = (count) => page.locator(`[role=grid][aria-rowcount="${count + 1}"]`).waitFor();
  const timed = async (what, act) => {
    const start = performance.now();
    await act();
    const longest = await page.evaluate(() => Math.max(0, ...globalThis.longTasks.splice(0)));
    report(what, (performance.now() - start) / 1000, longest);
  };
  const filter = (text, count) =>
    timed(`Filter: ${text}`, async () => {
      await page.getByRole('combobox', { name: 'Filter' }).fill(text);
      await hasRows(count);
      await page.getByRole('search').getByRole('progressbar').waitFor({ state: 'hidden' });
    });

  await timed('The first rows', async () => {
    await page.locator('.paste input[type=file]').setInputFiles(path);
    await grid.getByText('from 107').first().waitFor();
  });
  await timed('The rest', () => hasRows(FRAMES));
  await timed('200 jumps of the scroll bar', async () => {
    for (let jump = 0; jump < 200; jump++) {
      await grid.evaluate((grid, jump) => {
        grid.scrollTop = (grid.scrollHeight * ((jump * 37) % 200)) / 200;
        return new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      }, jump);
    }
  });
  await filter('device == 3', FRAMES / 8);
  await filter('not ok', FRAMES / RARE);
  await filter('quantity == 2', FRAMES / 2);
}

const folder = await mkdtemp(join(tmpdir(), 'wirebench-'));
const server = await serve();
const browser = await chromium.launch(config.use.launchOptions);
try {
  const [path, sum] = [join(folder, 'night.log'), { bytes: 0 }];
  await pipeline(log(sum), createWriteStream(path));
  const page = await browser.newPage();
  page.setDefaultTimeout(600_000);
  await page.goto(server.address);
  await page.getByRole('row').nth(1).waitFor();
  const [worker] = page.workers();
  const before = await worker.evaluate(MEMORY);
  await page.evaluate(() => {
    globalThis.longTasks = [];
    const note = (list) => globalThis.longTasks.push(...list.getEntries().map((it) => it.duration));
    new PerformanceObserver(note).observe({ type: 'longtask' });
  });

  console.log(`${FRAMES} frames with times, on the page in Chromium ${browser.version()}`);
  await measure(page, path, (what, seconds, longest) => {
    const verdict = longest
      ? `MISSED: a task of ${longest} ms`
      : `no task over ${LONGEST_TASK_MS} ms`;
    console.log(`${what.padEnd(30)}${seconds.toFixed(2).padStart(7)} s   ${verdict}`);
  });
  const perFrame = ((await worker.evaluate(MEMORY)) - before - sum.bytes) / FRAMES;
  const verdict = perFrame <= BYTES_A_FRAME ? 'met' : 'MISSED';
  console.log(
    `Memory: the raw bytes and ${perFrame.toFixed(1)} a frame, of ${BYTES_A_FRAME}: ${verdict}`,
  );
} finally {
  await browser.close();
  server.close();
  await rm(folder, { recursive: true });
}
