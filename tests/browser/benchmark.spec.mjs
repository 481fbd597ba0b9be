// The Benchmark page. Machines differ, so nothing here depends on how fast anything is.
import { readFile } from 'node:fs/promises';
import { expect, test as base } from './app.mjs';

const CHECKS = {
  XOR: 'XOR-8',
  Sum: 'SUM-16',
  LRC: 'LRC-16',
  Fletcher: 'FLETCHER-16',
  CRC: 'CRC-16/MODBUS',
};
const PAYLOADS = [8, 64, 128, 256, 512, 4096, 65536];
const UNITS = { ns: 1, µs: 1e3, ms: 1e6 };
const RUN = { timeout: 80_000 };

class Benchmark {
  constructor(app) {
    const { page } = app;
    this.app = app;
    this.times = page.getByRole('table', { name: 'Median time, by payload size' });
    this.order = page.getByRole('group', { name: 'Order' });
    this.tradeOff = page.getByRole('region', { name: 'Cost against missed errors' });
    this.rates = page.getByRole('region', { name: 'Frames a second' });
    this.progress = page.getByRole('progressbar', { name: 'Progress' });
    this.exportButton = page.getByRole('button', { name: 'Export CSV' });
  }

  async expectFinished() {
    await expect(this.app.status).toContainText('Measured in this browser', RUN);
  }

  /** The exported lines, as objects. */
  async exported() {
    const download = this.app.page.waitForEvent('download');
    await this.exportButton.click();
    expect((await download).suggestedFilename()).toBe('benchmark.csv');
    const text = await readFile(await (await download).path(), 'utf8');
    const [keys, ...lines] = text
      .trimEnd()
      .split('\n')
      .map((line) => line.split(','));
    return lines.map((line) => {
      expect(line).toHaveLength(keys.length);
      return Object.fromEntries(keys.map((key, column) => [key, line[column]]));
    });
  }
}

const test = base.extend({
  benchmark: async ({ app }, use) => {
    await app.goTo('Benchmark');
    await expect(app.page.getByRole('button', { name: 'Run benchmark' })).toBeEnabled();
    await use(new Benchmark(app));
  },
});

function find(lines, subject, variant, bytes) {
  const key = [subject, variant, bytes].join();
  const found = lines.filter((line) => [line.subject, line.variant, line.bytes].join() === key);
  expect(found, key).toHaveLength(1);
  return found[0];
}

function expectSpread({ low, value, high }) {
  expect(Number(low)).toBeGreaterThan(0);
  expect(Number(value)).toBeGreaterThanOrEqual(Number(low));
  expect(Number(high)).toBeGreaterThanOrEqual(Number(value));
  expect(Number(high)).toBeLessThan(Infinity);
}

async function expectTimesShown(benchmark, lines) {
  for (const [index, name] of Object.values(CHECKS).entries()) {
    const rows = benchmark.times.locator('tbody').nth(index).getByRole('row');
    for (const [row, code] of ['textbook', 'tuned'].entries()) {
      const cells = await rows.nth(row).getByRole('cell').allTextContents();
      for (const [column, payload] of PAYLOADS.entries()) {
        const line = find(lines, name, code, payload);
        expectSpread(line);
        const [, number, unit] = cells[column].match(/^([\d.]+) (\S+?)±\d+%$/);
        expect((number * UNITS[unit]) / line.value).toBeCloseTo(1, 0.9);
      }
    }
  }
}

async function expectOrderFollowsTimes(benchmark, lines) {
  for (const code of ['textbook', 'tuned']) {
    const sentence = benchmark.order.getByText(`Here the ${code} code`);
    const chain = await sentence.locator('b').textContent();
    const ranks = chain.split(' < ').map((rank) => rank.split(' ≈ '));
    const times = ranks.flat().map((title) => Number(find(lines, CHECKS[title], code, 512).value));
    expect(times).toHaveLength(5);
    expect(times).toEqual(times.toSorted((a, b) => a - b));

    const agrees = ranks[0].includes('XOR') && ranks.at(-1).includes('CRC');
    const verdict = agrees ? 'agrees with the paper' : 'Unlike in the paper';
    await expect(sentence).toContainText(ranks.length === 1 ? 'too close' : verdict);
  }
}

async function expectMisses(benchmark, lines) {
  // XOR misses two flips when they fall in one column: 73 bytes and the check make 8 columns of 74.
  expect(find(lines, 'XOR-8', '2 bits', 64).value / (73 / 591)).toBeCloseTo(1, 1);
  expect(find(lines, 'CRC-16/MODBUS', '2 bits', 64)).toMatchObject({ value: '0', low: '' });

  await benchmark.app.press('Byte swap');
  const shares = benchmark.tradeOff.getByRole('definition');
  await expect(shares.first()).toHaveText('allexact');
  await expect(shares.last()).toHaveText('noneexact');
  const chart = benchmark.tradeOff.getByRole('img');
  await expect(chart.locator('circle')).toHaveCount(10);
  for (const title of Object.keys(CHECKS)) await expect(chart.getByText(title)).toBeVisible();
}

test('before a run it says what it will do, and shows no figure', async ({ app, benchmark }) => {
  await expect(app.page.getByRole('main')).toContainText('A run repeats that in this browser');
  await expect(app.status).toContainText('Nothing is measured yet');
  await expect(benchmark.times.getByRole('cell')).toHaveText(Array(5 * 3 * 7).fill('–'));
  await expect(benchmark.rates.getByRole('row', { name: 'Modbus RTU' })).not.toContainText(/\d/);
  await expect(benchmark.exportButton).toBeDisabled();
});

test('a run measures everything, and the page and its export agree', async ({ app, benchmark }) => {
  await app.press('Run benchmark');
  await benchmark.expectFinished();
  const lines = await benchmark.exported();

  await expectTimesShown(benchmark, lines);
  await expect(app.page.getByRole('img', { name: /^CRC: time/ }).locator('circle')).toHaveCount(14);
  await expectOrderFollowsTimes(benchmark, lines);
  await expectMisses(benchmark, lines);

  const protocols = await benchmark.rates.getByRole('rowheader').count();
  const rates = lines.filter((line) => line.measure === 'frames a second');
  expect(protocols).toBeGreaterThanOrEqual(7);
  expect(rates).toHaveLength(2 * protocols);
  rates.forEach(expectSpread);
  await expect(benchmark.rates).not.toContainText('–');
});

test('Cancel ends the worker and keeps what is measured', async ({ app, benchmark }) => {
  await app.page.getByRole('button', { name: 'Run benchmark' }).focus();
  await app.page.keyboard.press('Enter');
  await expect(benchmark.progress).toBeVisible();
  await expect(benchmark.times.getByRole('cell').first()).toContainText('±');

  const ended = app.page.workers().map((worker) => new Promise((end) => worker.on('close', end)));
  await app.page.keyboard.press('Enter');
  await Promise.race(ended);
  await expect(app.status).toContainText('Cancelled');
  await expect(benchmark.progress).toBeHidden();
  const lines = await benchmark.exported();
  expectSpread(find(lines, 'XOR-8', 'tuned', 8));
  expect(lines.length).toBeLessThan(100);
});

test('a second run starts afresh, and goes on behind another page', async ({ app, benchmark }) => {
  await app.press('Run benchmark');
  await expect(benchmark.times.getByRole('cell').first()).toContainText('±');
  await app.press('Cancel');
  await app.press('Run benchmark');

  await app.goTo('Decode');
  await app.box.fill('01 03 00 6B 00 02 B5 D7');
  await app.expectRows(1);
  await app.goTo('Benchmark');
  await benchmark.expectFinished();
  expectSpread(find(await benchmark.exported(), 'XOR-8', 'tuned', 8));
});

test('it fits a phone', async ({ app, benchmark }) => {
  await app.page.setViewportSize({ width: 390, height: 800 });
  await expect(benchmark.rates).toBeVisible();
  expect(await app.page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});
