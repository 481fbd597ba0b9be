// Getting a capture in, and overruling what is detected.
import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { expect, test } from './app.mjs';

const REQUEST = '01 03 00 6B 00 02 B5 D7';
const REPLY = '01 03 04 42 F6 E9 79 80 0B';
const bytes = (hex) => Buffer.from(hex.replaceAll(' ', ''), 'hex');
const fixture = (name) => readFileSync(new URL(`../pastes/${name}`, import.meta.url));

test('the first visit shows an example, decoded', async ({ app, page }) => {
  await expect(page).toHaveURL(/#\/decode$/);
  await expect(page.getByRole('main')).toBeVisible();
  await app.expectRows(11);
  await expect(app.row(1)).toContainText('Read 2 input registers from 0');
  await expect(app.row(2)).toContainText(/17254, 26214.*31 ms/);
  await expect(app.row(6)).toContainText('Exception 2: illegal data address');
  await expect(app.row(8)).toContainText('Wrong CRC: its two bytes are swapped');
  await expect(app.row(9)).toContainText('no reply');
  await expect(app.input).toContainText('read as a log of 0x bytes with times and directions');
  await expect(app.status).toContainText('11 frames · 1 damaged · 1 refused · 1 unanswered');
});

test('each protocol has an example that is detected as that protocol', async ({ app }) => {
  const titles = ['AMASP', 'AB485', 'Brace', 'ADROIT', 'Modbus ASCII', 'Modbus TCP', 'Modbus RTU'];
  for (const title of titles) {
    await app.press('Examples');
    await app.press(title);
    await expect(app.select('Protocol').locator(':checked')).toHaveText(`${title}, detected`);
    await expect(app.status).not.toContainText('stray');
  }
});

test('it decodes as one types', async ({ app }) => {
  await app.clear();
  await app.box.pressSequentially(REQUEST.slice(0, -1) + '8');
  await expect(app.row(1)).toContainText('Wrong CRC');
  await app.box.press('Backspace');
  await app.box.press('7');
  await expect(app.row(1)).toContainText('Read 2 holding registers from 107');
});

test('a paste replaces the example, and keeps the CRs that the box drops', async ({ app }) => {
  await app.paste('!?000F004a\r\nb0000\r\n');
  await app.expectRows(1);
  await expect(app.box).toHaveValue('!?000F004a\nb0000\n');
  await expect(app.row(1)).toContainText(String.raw`Request "a\r\nb"`);
});

test("typing goes on after the lines that a phone's keyboard has pasted", async ({ app, page }) => {
  await app.box.selectText();
  await page.keyboard.insertText(`${REQUEST}\n${REQUEST}\n`);
  await page.keyboard.type('01');
  await expect(app.box).toHaveValue(`${REQUEST}\n${REQUEST}\n01`);
});

test('an example does not destroy what was typed', async ({ app }) => {
  await app.box.fill(REQUEST);
  await app.press('Examples');
  await app.press('Brace');
  await app.expectRows(5);
  await app.press('Back to your paste');
  await expect(app.box).toHaveValue(REQUEST);
  await app.expectRows(1);
});

test('binary, UTF-16 and GBK files open', async ({ app }) => {
  await app.openBytes('bus.bin', bytes(REQUEST + REPLY));
  await expect(app.input).toContainText('bus.bin, 17 bytes, read as raw bytes');
  await app.expectRows(2);
  await app.openBytes('wide.txt', fixture('powershell-redirect.txt'));
  await expect(app.input).toContainText('in UTF-16LE');
  await expect(app.box).toHaveValue(/^TX 0D-04/);
  await app.openBytes('sscom.txt', fixture('sscom-gbk.txt'));
  await expect(app.box).toHaveValue(/发/);
  await app.press('Read as');
  await app.select('Encoding').selectOption('windows-1252');
  await expect(app.input).toContainText('in windows-1252');
});

test('a file can be dropped', async ({ app, page }) => {
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], 'dropped.log'));
    return transfer;
  }, REQUEST);
  await app.grid.dispatchEvent('drop', { dataTransfer });
  await expect(app.input).toContainText('dropped.log');
  await app.expectRows(1);
});

test('when nothing fits it says so, and shows the bytes', async ({ app, page }) => {
  await app.box.fill('DE AD BE EF 12 34 56');
  await expect(page.getByText('No protocol fits the 7 bytes, read as hex bytes.')).toBeVisible();
  await expect(app.row(1)).toContainText(/7 stray bytes.*DE AD BE EF 12 34 56/);
});

test('the protocol, its options and the notation can be overruled', async ({ app, page }) => {
  await app.box.fill('AA 01 72 04 01 F0 55 67');
  await expect(app.select('Protocol').locator(':checked')).toHaveText(
    'AB485 (bcc=whole), detected',
  );
  await app.press('Options');
  await app.select('bcc').selectOption('inner');
  await expect(app.row(1)).toContainText('it is right with the option bcc=whole');

  await app.select('Protocol').selectOption('brace');
  await expect(page.getByText('AB485 with bcc=whole fits better')).toBeVisible();
  await expect(app.row(1)).toContainText('8 stray bytes');

  await app.press('Read as');
  await app.select('Notation').selectOption('raw');
  await expect(app.row(1)).toContainText('23 stray bytes');
});

test('addresses count from 0, from 1 or as 40001', async ({ app }) => {
  await app.box.fill(`${REQUEST}\n${REPLY}`);
  for (const [label, first] of [
    ['from 1', 108],
    ['as 40001', 40108],
    ['from 0', 107],
  ]) {
    await app.select('Addresses').selectOption({ label });
    await expect(app.row(1)).toContainText(`Read 2 holding registers from ${first}`);
  }
});

test('a file over the limit is refused, and the paste is kept', async ({ app, page }, info) => {
  const path = info.outputPath('huge.bin');
  writeFileSync(path, '');
  truncateSync(path, 1025 << 20);
  await app.box.fill(REQUEST);
  await app.open(path);
  await expect(page.getByRole('alert')).toContainText(
    'huge.bin is 1025.0 MiB, over the limit of 1024',
  );
  await expect(app.box).toHaveValue(REQUEST);
  await app.expectRows(1);
});

test('a long decode can be cancelled, and the page goes on working', async ({
  app,
  page,
}, info) => {
  // Every byte after the first frame could start a vendor's frame: the slowest input there is.
  const path = info.outputPath('starts.bin');
  writeFileSync(path, Buffer.concat([bytes(REQUEST), Buffer.alloc(40 << 20, 0x41)]));
  await app.open(path);
  await app.press('Cancel');
  await expect(page.getByRole('alert')).toContainText('Decoding was cancelled.');
  await app.box.fill(REPLY);
  await expect(app.row(1)).toContainText('17142, 59769');
});

test("a device's text stays text", async ({ app, page }) => {
  await app.box.fill('!#000F019<img src=x onerror=f(1)/>0000');
  await expect(app.row(1)).toContainText('<img src=x onerror=f(1)/>');
  await expect(app.field('Payload')).toContainText('<img src=x');
  await expect(page.locator('img')).toHaveCount(0);
});

test('it fits a phone', async ({ app, page }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  await expect(app.row(1).getByText('Read 2 input registers from 0')).toBeInViewport();
  await app.press('Examples');
  await expect(page.getByRole('button', { name: 'ADROIT' })).toBeInViewport({ ratio: 1 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});
