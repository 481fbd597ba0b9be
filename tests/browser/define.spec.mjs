// The user's own formats: written, worked out, kept, and spoken to a device.
import { readFile } from 'node:fs/promises';
import { expect, test } from './live.mjs';
import { holdBackWorkers } from './workers.mjs';
import { store } from './stored.mjs';

const PUMP = `name = "pump"
title = "My pump"

[frame]
start = "F1"
size = 5
fields = [{ name = "flow", type = "u16", scale = 0.5, unit = "l/min" }]

[check]
algorithm = "SUM-8"
`;
const PUMP_LOG = 'F1 00 15 01 07\nF1 00 16 01 08\nF1 01 00 02 F4';

class Formats {
  constructor(app) {
    this.app = app;
    this.panel = app.page.getByRole('region', { name: 'Definition' });
    this.editor = this.panel.getByRole('textbox', { name: 'Definition text' });
  }

  async choose(item) {
    await this.app.press('Your formats');
    await this.app.page
      .locator('.formats')
      .getByRole('button', { name: item, exact: true })
      .click();
  }

  async write(text) {
    await this.choose('Write a definition');
    await this.editor.fill(text);
  }

  async change(old, fresh) {
    const text = await this.editor.inputValue();
    expect(text).toMatch(old);
    await this.editor.fill(text.replace(old, fresh));
  }

  async import(name, text) {
    await this.app.press('Your formats');
    const chooser = this.app.page.waitForEvent('filechooser');
    await this.app.press('Import a definition');
    await (await chooser).setFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });
    await this.app.page.keyboard.press('Escape');
  }
}

test('an unknown paste becomes a definition, a named field, and a frame that its device takes', async ({
  wired: app,
}) => {
  const lamp = await app.peer('lamp_peer.py');
  const { log } = await lamp.ask({ frames: 50 });
  await app.goTo('Decode');
  await app.box.fill(log.slice(6));
  await expect(app.select('Protocol')).toContainText('No protocol fits');
  await app.page
    .getByRole('button', { name: 'Work out this protocol' })
    .locator('visible=true')
    .click();

  const formats = new Formats(app);
  await expect(formats.panel.getByText(/49 frames/).first()).toBeVisible();
  await expect(formats.editor).toHaveValue(/start = "A5 5A"/);
  await app.expectRows(50);

  // Whatever was pointed out, the user now knows better.
  const framing = (await formats.editor.inputValue()).replace(/^fields = \[[^]*?^\]$/m, '');
  await formats.editor.fill(`${framing}
    [[message]]
    name = "set-level"
    when = { type = 0x10 }
    fields = [
      { name = "type", type = "u8" },
      { name = "level", type = "u16", scale = 0.1, unit = "%" },
    ]`);
  await expect(app.grid).toContainText(/Set level: level [\d.]+ %/);

  await app.goTo('Live');
  await app.become('Master', { index: 8 });
  await app.inMenu('Options', () => app.set('Time-out', 20_000));
  await app.connect();
  expect(await app.request('set-level', { level: '62.5' })).toMatch(/Reply after .*11 02 71/);
  expect(lamp.heard).toEqual([{ level: 625 }]);
});

test('Live offers to work out what it hears, and then detects it', async ({ wired: app }) => {
  const lamp = await app.peer('lamp_peer.py');
  await app.connect();
  await lamp.ask({ frames: 60, send: true });
  await expect(app.status).toContainText(/\d{3} bytes/);
  await app.press('Work out this protocol');
  await expect(new Formats(app).editor).toHaveValue(/start = "A5 5A"/);
  await app.goTo('Live');
  await expect(app.status).toContainText('60 frames');
  expect(lamp.heard).toEqual([]);
});

test('noise is said to hold no format, and a long search can be cancelled', async ({ app }) => {
  let state = 1;
  const random = () => (state = (state * 48271) % 2147483647) >> 8;
  await app.openBytes('noise.bin', Buffer.from(Array.from({ length: 65536 }, random)));
  await expect(app.select('Protocol')).toContainText('No protocol fits');
  const formats = new Formats(app);

  // While its worker is held back, it cannot be over before it is cancelled.
  const release = await holdBackWorkers(app.page);
  await formats.choose('Work out this protocol');
  const progress = app.page.getByRole('progressbar', { name: 'Working out the protocol' });
  await expect(progress).toBeVisible();
  await app.press('Cancel');
  await expect(progress).toBeHidden();

  await release();
  await formats.choose('Work out this protocol');
  await expect(app.page.getByRole('alert').getByRole('button', { name: 'Dismiss' })).toBeVisible();
  await expect(formats.panel).toBeHidden();
});

test('the capture is decoded again as one types, and a mistake is pointed at', async ({ app }) => {
  await app.box.fill(PUMP_LOG);
  const formats = new Formats(app);
  await formats.write(PUMP);
  await expect(app.row(1)).toContainText('flow 10.5 l/min');
  await formats.change('0.5', '2');
  await expect(app.row(1)).toContainText('flow 42 l/min');

  await formats.change('"SUM-8"', '"SUM-9"');
  await expect(formats.panel.getByRole('alert')).toContainText(/Line 10.*SUM-8/);
  await expect(app.row(1)).toContainText('flow 42 l/min');
  await app.page.reload();
  await app.box.fill(PUMP_LOG);
  await formats.choose('Edit My pump');
  await expect(formats.editor).toHaveValue(/SUM-9/);
  await expect(app.row(1)).toContainText('flow 42 l/min');
});

test('a kept format is detected, built, and opened in the builder', async ({ app }) => {
  await new Formats(app).write(PUMP);
  await expect(app.select('Protocol')).toHaveValue('pump');
  await app.page.reload();
  await app.box.fill(PUMP_LOG);
  await expect(app.select('Protocol')).toContainText('My pump, detected');
  await app.row(3).click();
  await app.press('Open in builder');
  const builder = app.page.getByRole('region', { name: 'Builder' });
  const flow = builder.getByRole('textbox', { name: 'Flow', exact: true });
  await expect(flow).toHaveValue('128');
  await flow.fill('1.5');
  await expect(builder.getByRole('group', { name: 'Frame bytes' })).toHaveText('F1 00 03 02 F6');
  await flow.fill('-1');
  await expect(builder).toContainText('out of range');
});

test('definitions are exported, imported beside their namesakes, deleted and brought back', async ({
  app,
}) => {
  const formats = new Formats(app);
  await formats.import('pump.toml', `\uFEFF${PUMP.replaceAll('\n', '\r\n')}`);
  await expect(formats.editor).toHaveValue(PUMP);
  await expect(formats.panel.getByRole('heading')).toHaveText('My pump');
  const saving = app.page.waitForEvent('download');
  await app.press('Save file');
  const file = await saving;
  expect(file.suggestedFilename()).toBe('pump.toml');
  expect(await readFile(await file.path(), 'utf8')).toBe(PUMP);

  await formats.import('other.toml', PUMP.replace('size = 5', 'size = 6'));
  await expect(app.select('Protocol')).toHaveValue('pump-2');
  await formats.change('pump-2', 'pump');
  await expect(formats.panel.getByRole('alert')).toContainText('another of your formats');

  await app.press('Delete');
  await expect(app.select('Protocol').getByRole('option', { name: 'My pump' })).toHaveCount(1);
  await app.press('Undo');
  await expect(formats.editor).toHaveValue(/size = 6/);
});

test('a format from the gallery brings its example, but spares a paste', async ({ app }) => {
  const formats = new Formats(app);
  await formats.choose('Nova SDS011');
  await expect(app.row(1)).toContainText('8.3 µg/m³');
  await app.box.fill(PUMP_LOG);
  await formats.choose('u-blox UBX');
  await expect(app.select('Protocol')).toHaveValue('ubx');
  await expect(app.box).toHaveValue(PUMP_LOG);
});

test('stored definitions of format 1 are read, and their text stays text', async ({ app }) => {
  const source = PUMP.replace('My pump', '<img src=x>');
  const stored = JSON.stringify({ version: 1, value: [{ source, last_right: null }] });
  await store(app.page, 'definitions', stored);
  await app.page.reload();
  const formats = new Formats(app);
  await formats.choose('Edit <img src=x>');
  await expect(formats.panel.getByRole('heading')).toHaveText('<img src=x>');
});
