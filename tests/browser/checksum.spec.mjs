// The Checksum page's Calculate and Misses tools.
import { writeFile } from 'node:fs/promises';
import { crc32 } from 'node:zlib';
import { expect, test as base } from './app.mjs';

const exactly = (name) => ({ name, exact: true });

class Checksum {
  constructor(page) {
    this.page = page;
    this.data = this.box('Data');
    this.results = page.getByRole('region', { name: 'Results' });
    this.rows = this.results.locator('tbody tr');
    this.chosen = page.getByRole('region', { name: 'Chosen check' });
    this.details = page.getByRole('region', { name: 'Steps and code' });
    this.chart = page.getByRole('region', { name: 'Missed errors' });
    this.fool = page.getByRole('region', { name: 'Fool it' });
  }

  box(name) {
    return this.page.getByRole('textbox', exactly(name));
  }

  row(name) {
    return this.rows.filter({ has: this.page.getByRole('radio', exactly(name)) });
  }

  value(name) {
    return this.row(name).locator('.number');
  }

  /** A cell of the chart, by its row's title and its column from 0. */
  cell(damage, column) {
    const has = this.page.getByRole('rowheader', exactly(damage));
    return this.chart.getByRole('row').filter({ has }).getByRole('cell').nth(column);
  }
}

const test = base.extend({
  checksum: async ({ app, page }, use) => {
    await app.goTo('Checksum');
    const checksum = new Checksum(page);
    await expect(checksum.value('CRC-16/MODBUS')).toHaveText('D7B5');
    await use(checksum);
  },
});

test('it opens with every check of an example, in both byte orders', async ({ checksum }) => {
  await expect(checksum.rows).toHaveCount(126);
  await expect(checksum.row('CRC-16/MODBUS').locator('.order')).toHaveText(['D7 B5', 'B5 D7']);
  await expect(checksum.value('SUM-16')).toHaveText('0071');
  await expect(checksum.chosen).toContainText('0xD7B5');
});

test('hex is read in any notation, and text with escapes', async ({ app, checksum }) => {
  await checksum.data.fill('uint8_t a[] = {0x31, 0x32, 0x33, 0x34, 0x35, 0x36, 0x37, 0x38, 0x39};');
  await expect(checksum.value('CRC-82/DARC')).toHaveText('09EA83F625023801FD612');
  await expect(app.input).toContainText('9 bytes, read as 0x bytes');

  await checksum.data.fill('10 20 30 40');
  await expect(checksum.value('SUM-8')).toHaveText('A0');
  await app.select('Notation').selectOption('decimal');
  await expect(checksum.value('SUM-8')).toHaveText('64');

  await app.press('Text');
  await checksum.data.fill(String.raw`A\r\n\x01`);
  await expect(checksum.value('SUM-8')).toHaveText('59');
});

test('a mistyped byte is named, and leaves no values behind', async ({ app, checksum }) => {
  await checksum.data.fill('01 03 00 6G');
  await expect(app.input.getByRole('alert')).toContainText('6G');
  await expect(checksum.value('CRC-16/MODBUS')).toBeEmpty();
  await expect(checksum.chosen).not.toContainText('0xD7B5');
  await expect(checksum.details).toContainText('nothing to step through');
});

test('a large file shows progress, and can be cancelled and taken up', async ({
  app,
  checksum,
}) => {
  const bytes = Buffer.alloc(64 << 20, 'wirebench');
  const path = test.info().outputPath('large.bin');
  await writeFile(path, bytes);
  await app.press('File');
  await app.open(path);
  await expect(checksum.results.getByRole('progressbar')).toBeVisible();
  await app.press('Cancel');
  await expect(checksum.value('CRC-82/DARC')).toBeEmpty();

  await app.press('Go on');
  await expect(checksum.results.getByRole('progressbar')).toBeHidden({ timeout: 60_000 });
  const expected = crc32(bytes).toString(16).toUpperCase().padStart(8, '0');
  await expect(checksum.value('CRC-32/ISO-HDLC')).toHaveText(expected);
  await expect(checksum.value('CRC-82/DARC')).toHaveText(/^\w{21}$/);
});

test('the search finds aliases and polynomials', async ({ checksum }) => {
  await checksum.box('Search').fill('amasp');
  await expect(checksum.rows).toHaveCount(5);
  await checksum.box('Search').fill('ccitt_false');
  await expect(checksum.rows).toHaveText([/CRC-16\/IBM-3740/]);
  await checksum.box('Search').fill('0x3d65');
  await expect(checksum.rows).toHaveText([/DNP/, /EN-13757/]);
});

test('an expected value brings its match to the top, in either order', async ({ checksum }) => {
  const orders = checksum.rows.first().locator('.order');
  await checksum.box('Expected value').fill('0xff8f');
  await expect(checksum.rows.first()).toContainText('LRC-16');
  await expect(orders).toHaveText(['FF 8F ✓ matches', '8F FF']);
  await checksum.box('Expected value').fill('B5 D7');
  await expect(orders).toHaveText(['D7 B5', 'B5 D7 ✓ matches']);
  await expect(checksum.results.getByRole('status')).toHaveText('1 of 126 match');
});

test('the arrow keys choose a check', async ({ page, checksum }) => {
  await checksum.row('CRC-16/MODBUS').getByRole('radio').focus();
  await page.keyboard.press('ArrowDown');
  await expect(checksum.chosen.getByRole('heading')).toHaveText('XOR-8');
  await expect(checksum.chosen).toContainText('0x6B');
});

test('changed parameters make a custom CRC, or find a named one', async ({ checksum }) => {
  await checksum.box('Final XOR hex').fill('0001');
  await expect(checksum.value('Custom CRC')).toHaveText('D7B4');
  await checksum.box('Final XOR hex').fill('0xFFFF');
  await expect(checksum.chosen.getByRole('heading')).toHaveText('CRC-16/USB');
  await expect(checksum.row('CRC-16/USB').getByRole('radio')).toBeChecked();
  await checksum.box('Polynomial hex').fill('18005');
  await expect(checksum.chosen.getByRole('alert')).toContainText('leave out its top bit');
});

test('a CRC is stepped by bit and by byte on its register', async ({ app, checksum }) => {
  const register = checksum.details.getByRole('img');
  const bits = register.locator('.cell text:not(.label)');
  await expect(register).toHaveAccessibleName(/shifts right, holding FFFF/);
  await app.press('Next bit');
  await expect(register).toHaveAccessibleName(/holding 7FFF/);
  await app.press('Next bit');
  await expect(bits).toHaveText([...(0x9ffe).toString(2)]);
  await expect(register.locator('.inverted .label')).toHaveText(['15', '13', '0']);
  await app.press('Next byte');
  await expect(register).toHaveAccessibleName(/holding 807E/);
  await checksum.details.getByRole('slider').press('End');
  await expect(checksum.details).toContainText('The check is D7B5');
});

test('a sum is stepped by byte', async ({ app, checksum }) => {
  await checksum.row('LRC-8').click();
  await expect(checksum.details).toContainText('a = (00 + 01) mod 100 = 01');
  await app.press('Next byte');
  await expect(checksum.details).toContainText('04 negated = FC');
  await expect(checksum.details.getByRole('button', { name: 'Next bit' })).toBeHidden();
});

test('the code follows the chosen check, and is copied', async ({ app, page, checksum }) => {
  await app.press('Python');
  await checksum.row('CRC-16/XMODEM').click();
  await expect(checksum.details).toContainText('def crc_16_xmodem(');
  await app.press('Copy code');
  await expect(checksum.details).toContainText('Copied');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/^def crc_16_xmodem/);
});

test('the chart has exact counts, and samples with intervals', async ({ app, checksum }) => {
  await app.press('Misses');
  await expect(checksum.cell('4 bits', 4)).toContainText('364 of 635,376');
  await expect(checksum.cell('Burst of 16', 4)).toHaveText('none');
  await expect(checksum.cell('Swapped bytes', 0)).toHaveText('all');
  const cell = await checksum.cell('2 bits', 0).boundingBox();
  const bar = await checksum.cell('2 bits', 0).locator('rect').boundingBox();
  expect(bar.y, 'the bar is in its cell').toBeGreaterThan(cell.y);
  expect(bar.x + bar.width).toBeLessThan(cell.x + cell.width);
  await expect(checksum.cell('2 bits', 1)).toHaveText(/^≈ 1 in [\d.]+95%: [\d.]+ to [\d.]+$/);

  await app.press('Remove XOR-8');
  await app.select('Another check').selectOption('CRC-16/XMODEM');
  await app.press('Add');
  await expect(checksum.cell('4 bits', 5)).toContainText('84 of 635,376');
});

test('a longer frame is charted afresh, until Cancel', async ({ app, checksum }) => {
  await app.press('Misses');
  await checksum.box('Data bytes').fill('4096');
  await checksum.box('Data bytes').press('Enter');
  await checksum.chart.getByRole('button', { name: 'Cancel' }).click();
  await expect(checksum.cell('Swapped bytes', 5)).toBeEmpty();
  await app.press('Go on');
  // The polynomial's period is 32,767 bits, and the frame has 17 more.
  await expect(checksum.cell('2 bits', 4).locator('small')).toHaveText('17 of 5.4e8');
});

test("the forgery of the calculator's data has the same check", async ({ app, page, checksum }) => {
  await checksum.data.fill('DE AD BE EF 01 02 03 04');
  await checksum.row('CRC-16/XMODEM').click();
  await expect(checksum.chosen.getByRole('heading')).toHaveText('CRC-16/XMODEM');
  const check = await checksum.value('CRC-16/XMODEM').textContent();
  await app.press('What it misses');
  await expect(checksum.fool).toContainText('4 flipped bits pass CRC-16/XMODEM. No fewer can.');

  await app.press('Copy the data');
  await expect(checksum.fool).toContainText('Copied');
  const forged = await page.evaluate(() => navigator.clipboard.readText());
  expect(forged).not.toBe('DE AD BE EF 01 02 03 04');
  await app.press('Calculate');
  await checksum.data.fill('');
  await expect(checksum.value('CRC-16/XMODEM')).toHaveText('0000');
  await checksum.data.fill(forged);
  await expect(checksum.value('CRC-16/XMODEM')).toHaveText(check);
});

test('a long search for a forgery can be cancelled', async ({ app, checksum }) => {
  await app.press('Misses');
  const frame = checksum.box('Your frame, without its check');
  await frame.fill('55'.repeat(200));
  await app.select('Check to fool').selectOption('CRC-64/XZ');
  await app.press('Fool it');
  await checksum.fool.getByRole('button', { name: 'Cancel' }).click();
  await expect(checksum.fool.getByRole('progressbar')).toBeHidden();

  await frame.fill('');
  await app.press('Fool it');
  await expect(checksum.fool.getByRole('alert')).toContainText('1 to 4096 bytes');
});

test('both tools fit a phone', async ({ app, page, checksum }) => {
  const width = () => page.getByRole('main').evaluate((main) => main.scrollWidth);
  await page.setViewportSize({ width: 390, height: 800 });
  await checksum.row('CRC-82/DARC').click();
  await expect(checksum.details.getByRole('img')).toHaveAccessibleName(/82 bits/);
  expect(await width()).toBeLessThanOrEqual(390);
  await app.press('Misses');
  await expect(checksum.cell('Swapped bytes', 5)).toHaveText('none');
  expect(await width()).toBeLessThanOrEqual(390);
});
