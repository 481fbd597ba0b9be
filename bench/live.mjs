// Sends short frames to the Live page through Web Serial at 3 Mbaud's rate, and counts what arrives.
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from '@playwright/test';
import { openFarEnd } from '../tests/browser/rig/far-end.mjs';
import { launch } from '../tests/browser/rig/rig.mjs';
import { serve } from '../tests/browser/serve.mjs';

const SECONDS = Number(process.argv[2] ?? 60);
const RATE = 300_000;
const TICK_MS = 5;
const LONGEST_TASK_MS = 50;

function withCrc(...body) {
  let crc = 0xffff;
  for (const byte of body) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xa001 : crc >> 1;
  }
  return [...body, crc & 0xff, crc >> 8];
}

/** Modbus RTU reads of one register: frames of 8 and 7 bytes. No two in a row are alike. */
function traffic(exchanges) {
  const bytes = Buffer.alloc(15 * exchanges);
  for (let n = 0; n < exchanges; n++) {
    const [device, high, low] = [1 + (n % 7), (n >> 8) & 0xff, n & 0xff];
    bytes.set([...withCrc(device, 3, 0, low, 0, 1), ...withCrc(device, 3, 2, high, low)], 15 * n);
  }
  return bytes;
}

/** Returns how far the sender ever fell behind, in bytes: what an adapter would have had to hold. */
async function pour(bus, bytes) {
  const start = performance.now();
  const due = () => Math.min(bytes.length, Math.floor(((performance.now() - start) * RATE) / 1000));
  let backlog = 0;
  for (let sent = 0; sent < bytes.length; await sleep(TICK_MS)) {
    const end = due();
    await bus.write(bytes.subarray(sent, end));
    sent = end;
    backlog = Math.max(backlog, due() - sent);
  }
  return { backlog, seconds: (performance.now() - start) / 1000 };
}

/** The durations of the page's main-thread tasks, in milliseconds, from Chromium's own trace. */
function mainThreadTasks(trace) {
  const events = JSON.parse(trace).traceEvents;
  const key = (event) => `${event.pid} ${event.tid}`;
  const main = new Set(events.filter((event) => event.args?.name === 'CrRendererMain').map(key));
  const tasks = events.filter(
    (event) => event.name === 'RunTask' && event.dur && main.has(key(event)),
  );
  return tasks.map((task) => task.dur / 1000).sort((a, b) => a - b);
}

const server = await serve();
const rig = await launch(chromium, server.address, undefined, {
  viewport: { width: 1440, height: 760 },
});
try {
  const bus = openFarEnd((await rig.plug()).farEnd);
  const page = await rig.context.newPage();
  await page.goto(`${server.address}#/live`);
  await page.waitForFunction(async () => (await navigator.serial.getPorts()).length > 0);
  await page.getByRole('button', { name: 'Connect' }).click();
  await page.getByText('Connected to').waitFor();

  const exchanges = (SECONDS * RATE) / 15;
  const bytes = traffic(exchanges);
  const browser = rig.context.browser();
  await browser.startTracing(page, { categories: ['disabled-by-default-devtools.timeline'] });
  const { backlog, seconds } = await pour(bus, bytes);
  const expected = `${bytes.length} bytes · ${2 * exchanges} frames`;
  const poured = performance.now();
  const status = page.getByRole('status');
  await status
    .getByText(expected)
    .waitFor()
    .catch(() => {});
  const lag = performance.now() - poured;
  const tasks = mainThreadTasks(await browser.stopTracing());

  const shown = await status.textContent();
  const longest = tasks.at(-1);
  console.log(
    `\nLive: ${2 * exchanges} frames at ${(bytes.length / seconds / 1000).toFixed(0)} kB/s for ${seconds.toFixed(1)} s`,
  );
  console.log(`  sent                      ${expected}`);
  console.log(
    `  shown                     ${shown} (${shown === expected ? 'no byte lost' : 'MISSED'})`,
  );
  console.log(`  the list caught up after  ${lag.toFixed(0)} ms`);
  console.log(`  most bytes held back      ${backlog}`);
  console.log(
    `  longest main-thread task  ${longest.toFixed(1)} ms of ${tasks.length} tasks ` +
      `(${longest < LONGEST_TASK_MS ? 'under' : 'MISSED:'} ${LONGEST_TASK_MS} ms)`,
  );
  bus.close();
} finally {
  await rig.close();
  server.close();
}
