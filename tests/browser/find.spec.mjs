// The filter, problems, bookmarks, the timeline, findings, figures, the chart and the registers.
import { test as base, expect } from './live.mjs';
import { bookmark, filterOf, meterLog, rtu, selectedRow, showSide } from './captures.mjs';

const test = base.extend({
  meter: async ({ app }, use) => {
    await app.box.fill(meterLog());
    await app.expectRows(400);
    await use(app);
  },
});

test('a filter narrows the list, and the keys move among what is left', async ({ meter: app }) => {
  await app.row(2).click();
  await app.page.keyboard.press('/');
  await app.page.keyboard.type('device == 2 and not ok or delay > 50ms');
  await app.expectRows(3);
  await expect(app.page.getByRole('search')).toContainText('3 of 400');
  await app.grid.press('Home');
  await expect(app.inspector.getByRole('heading').first()).toHaveText('Frame 160');
  await app.grid.press('ArrowDown');
  await expect(selectedRow(app)).toContainText('200 ms');

  await filterOf(app).fill('');
  await app.expectRows(400);
  await expect(selectedRow(app)).toContainText('200 ms');
  await expect(selectedRow(app)).toBeInViewport();
  await filterOf(app).fill('input register');
  await app.expectRows(100);
});

test('it completes, and marks a mistake while the last right filter holds', async ({
  meter: app,
}) => {
  const filter = filterOf(app);
  await filter.pressSequentially('damaged and dev');
  await expect(app.page.getByRole('listbox', { name: 'Completions' })).toContainText('device');
  await filter.press('ArrowDown');
  await filter.press('Enter');
  await app.page.getByRole('option', { name: '== is', exact: true }).click();
  await expect(filter).toHaveValue('damaged and device == ');
  await filter.pressSequentially('2');
  await app.expectRows(2);

  await filter.fill('größe or devcie == 2');
  await expect(filter).toHaveAttribute('aria-invalid', 'true');
  await expect(filter).toHaveAccessibleDescription(/try `device`/);
  await expect(app.page.locator('#filter-mistake mark')).toHaveText('devcie');
  await app.expectRows(2);
});

test('N and P go from problem to problem, and so does the timeline', async ({ meter: app }) => {
  const heading = app.inspector.getByRole('heading').first();
  await app.row(1).click();
  for (const [key, frame] of Object.entries({ n: 160, N: 320, p: 160 })) {
    await app.page.keyboard.press(key);
    await expect(heading).toHaveText(`Frame ${frame}`);
    await expect(selectedRow(app)).toBeInViewport();
  }
  await app.press('Previous problem');
  await expect(app.page.getByRole('search')).toContainText('No earlier problem');

  // Round 80 of 100.
  const timeline = app.page.getByRole('slider', { name: 'Timeline' });
  const { width } = await timeline.boundingBox();
  await timeline.click({ position: { x: 0.797 * width, y: 20 } });
  await expect(heading).toHaveText('Frame 320');
  await timeline.press('Home');
  await expect(heading).toHaveText('Frame 1');
});

test('findings and figures name the device, and lead to the evidence', async ({ meter: app }) => {
  const findings = app.page.getByRole('region', { name: 'Findings' });
  await expect(findings.getByRole('listitem')).toHaveText([/^Replies of device 2 arrive damaged/]);
  await findings.getByRole('button', { name: 'Show the evidence' }).click();
  await app.expectRows(2);

  const devices = await showSide(app, 'Statistics');
  const second = devices.getByRole('rowgroup').last();
  await expect(second.getByRole('button')).toHaveText(['100', '2', '0', '0']);
  await expect(second).toContainText('least 30 ms · median 30 ms · most 200 ms');
  await second.getByRole('button', { name: '100' }).click();
  await app.expectRows(100);
});

test('a register has its last value, and its chart leads to its peak', async ({ meter: app }) => {
  const registers = await showSide(app, 'Registers');
  const cells = (row) => registers.getByRole('row').nth(row).getByRole('cell');
  await expect(cells(1)).toHaveText(['1', 'holding[107]', '100', '0064', '99']);
  await expect(cells(2)).toHaveText(['2', 'input[0]', '7', '0007', '0']);
  await app.press('holding[107]');
  const chart = app.page.getByRole('region', { name: 'Chart' });
  await expect(chart).toContainText('100 values');
  await app.press('9999');
  await expect(selectedRow(app)).toContainText('238');
  await chart.getByLabel('Field').fill('summary');
  await expect(chart).toContainText('`summary` is no number');
});

test('a bookmark and its note outlast a reload and another protocol', async ({ meter: app }) => {
  await bookmark(app, 6, '<b>odd</b>');
  await filterOf(app).fill('device == 1');
  await app.expectRows(200);
  await app.page.reload();
  await app.expectRows(200);
  await expect(app.row(4)).toHaveClass(/bookmarked/);
  const bookmarks = await showSide(app, 'Bookmarks');
  await expect(bookmarks.getByRole('textbox')).toHaveValue('<b>odd</b>');
  await app.press('Frame 6: 2');
  await expect(selectedRow(app)).toHaveClass(/bookmarked/);

  await app.select('Protocol').selectOption('amasp');
  await expect(bookmarks).toContainText('7 stray bytes');
  await app.press('Remove');
  await expect(bookmarks.getByRole('listitem')).toHaveCount(0);
});

test('on Live, the filter and the findings keep up', async ({ scripted: live }) => {
  await live.connect();
  const ask = (device) => rtu(device, 3, 0, 0, 0, 1);
  const round = Buffer.concat([ask(1), rtu(1, 3, 2, 0, 7), ask(9)]);
  await live.port.feed(Buffer.concat([round, round]));
  await live.expectRows(6);
  await filterOf(live).fill('device == 9 or fault');
  await live.expectRows(2);
  await live.port.feed(round);
  await live.port.failRead('ParityError');
  await live.expectRows(4);
  await expect(live.row(4)).toContainText('Parity error');
  const findings = live.page.getByRole('region', { name: 'Findings' });
  await expect(findings).toContainText('Device 9 never answers');
  expect(await live.port.written()).toHaveLength(0);
});
