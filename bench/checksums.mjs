// Times the checksum kernels beside their peers in Chromium, and prints each ratio and its target.
import { chromium } from '@playwright/test';
import { openKernels } from '../tests/browser/kernels.mjs';
import config from '../tests/browser/playwright.config.mjs';

// Ours first. Of the others, the fastest counts.
const TABLES = ['wirebench', 'crc Table<16>', 'crc Table<16>, -O3'];
const BYTE_LOOP = ['wirebench', 'byte loop'];
const NPM = ['wirebench', 'hash-wasm', 'crc-32'];
const NPM_FROM_JS = ['wirebench from JavaScript', 'hash-wasm', 'crc-32'];

const RACES = [
  { check: 'crc16_modbus', length: 65536, names: TABLES, target: 12 },
  { check: 'crc16_modbus', length: 4096, names: TABLES, target: 6 },
  { check: 'crc16_modbus', length: 521, names: TABLES, target: 1.3 },
  { check: 'crc16_modbus', length: 17, names: TABLES, target: 0.9 },
  ...['fletcher16', 'sum8', 'sum16', 'lrc8', 'lrc16', 'xor8'].map((check) => {
    return { check, length: 521, names: BYTE_LOOP, target: 4 };
  }),
  ...[65536, 4096, 521, 17].flatMap((length) => [
    { check: 'crc32', length, names: NPM, target: 1 },
    { check: 'crc32', title: 'crc32 from JS', length, names: NPM_FROM_JS, target: 1 },
  ]),
];

function printRow(check, length, ours, peer, theirs, ratio, target, verdict = '') {
  const left = [check.padEnd(13), length.padStart(6), ours.padStart(9), ` ${peer}`.padEnd(19)];
  const right = [theirs.padStart(9), ratio.padStart(6), target.padStart(7), verdict];
  console.log([...left, ...right].join(' ').trimEnd());
}

async function runRace(page, { check, title = check, length, names, target }) {
  const [ours, ...others] = await page.evaluate(
    async (race) => (await import('/bench/race.mjs')).race(...race),
    [check, length, names],
  );
  const theirs = Math.min(...others);
  const peer = names[1 + others.indexOf(theirs)];
  const ratio = theirs / ours;
  const figures = [ours.toFixed(1), peer, theirs.toFixed(1), ratio.toFixed(2), String(target)];
  printRow(title, String(length), ...figures, ratio >= target ? 'met' : 'MISSED');
}

const browser = await chromium.launch(config.use.launchOptions);
try {
  const page = await browser.newPage();
  await openKernels(page);
  await page.addScriptTag({ url: '/node_modules/hash-wasm/dist/crc32.umd.min.js' });
  await page.addScriptTag({ url: '/node_modules/crc-32/crc32.js' });

  console.log(`Checksums in Chromium ${browser.version()}, the best batch of each`);
  printRow('Check', 'Bytes', 'Ours, ns', 'Peer', 'Peer, ns', 'Ratio', 'Target');
  for (const race of RACES) await runRace(page, race);
} finally {
  await browser.close();
}
