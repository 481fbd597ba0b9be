// The Build page: its form, frames opened from Decode, the saved list, and moving between pages.
import { expect, test as base } from './app.mjs';
import { fillStore, store, stored } from './stored.mjs';

const READ = '01 03 00 6B 00 02 B5 D7';
const KEY = 'frames';

class Builder {
  constructor(app) {
    this.app = app;
    this.form = app.page.getByRole('region', { name: 'Builder' });
    this.bytes = this.form.getByRole('group', { name: 'Frame bytes' });
    this.list = app.page.getByRole('region', { name: 'Saved frames' });
    this.rows = this.list.getByRole('listitem');
  }

  field(name) {
    return this.form.getByRole('textbox', { name, exact: true });
  }

  async choose(name, label) {
    await this.app.select(name).selectOption({ label });
  }

  async fill(values) {
    for (const [name, text] of Object.entries(values)) await this.field(name).fill(text);
  }

  async makeRead() {
    await this.choose('Message', 'Read holding registers');
    await this.fill({ Address: '0x6B', Quantity: '2' });
    await expect(this.bytes).toHaveText(READ);
  }

  async keep(name) {
    await this.field('Name').fill(name);
    await expect(this.form.getByRole('button', { name: 'Keep' })).toBeEnabled();
    await this.field('Name').press('Enter');
    await expect(this.row(name)).toBeVisible();
  }

  row(name) {
    return this.list.getByRole('listitem', { name, exact: true });
  }

  async pressIn(row, name) {
    await this.row(row).getByRole('button', { name, exact: true }).click();
  }

  async expectNames(names) {
    const read = () => this.rows.evaluateAll((rows) => rows.map((row) => row.ariaLabel));
    await expect.poll(read).toEqual(names);
  }
}

const test = base.extend({
  builder: async ({ app }, use) => {
    await app.goTo('Build');
    const builder = new Builder(app);
    await expect(builder.field('Device')).toBeVisible();
    await use(builder);
  },
});

test('every message of every protocol starts as a faultless frame', async ({ app, builder }) => {
  test.slow();
  const optionsOf = (name) => app.select(name).locator('option');
  const counts = {};
  for (const protocol of await optionsOf('Protocol').allTextContents()) {
    await builder.choose('Protocol', protocol);
    // Keeping waits for the worker, so after it the form is that of the choice.
    await builder.keep(protocol);
    const messages = await optionsOf('Message').evaluateAll((all) => all.map((it) => it.value));
    counts[protocol] = messages.length;
    for (const message of messages) {
      await app.select('Message').selectOption(message);
      await builder.keep(message);
      const kept = JSON.parse(await stored(app.page, KEY)).value.frames.at(-1);
      expect(kept.draft.message).toBe(message);
      await expect(app.inspector.getByRole('option')).toHaveCount(kept.characters.length);
      await expect(app.inspector.locator('.problem')).toHaveCount(0);
      await builder.pressIn(message, 'Delete');
    }
  }
  const modbus = { 'Modbus RTU': 43, 'Modbus ASCII': 43, 'Modbus TCP': 43 };
  expect(counts).toMatchObject({ ...modbus, AMASP: 4, AB485: 4, Brace: 1, ADROIT: 8 });
});

test('a frame follows the form, and is inspected and copied', async ({ app, builder, page }) => {
  await builder.makeRead();
  await expect(builder.field('CRC')).toHaveAttribute('placeholder', '0xD7B5');
  await expect(app.inspector).toContainText('Read 2 holding registers from 107');
  await app.field('Address').click();
  await expect(app.values.getByRole('row', { name: /^AB / })).toContainText('107');
  await app.press('Copy');
  await app.press('Hex');
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(READ);
});

test('options change the frame and the messages', async ({ app, builder }) => {
  await builder.choose('mmodbus', 'on');
  await builder.choose('Message', 'Super request coils');
  await expect(builder.bytes).toContainText('01 42 00 64');

  await builder.choose('Protocol', 'AB485');
  await builder.fill({ Count: '5', Address: '0x100' });
  await expect(builder.bytes).toHaveText('AA 01 72 05 01 00 55 79');
  await builder.choose('width', '2');
  await expect(builder.bytes).toHaveText('AA 01 72 00 05 01 00 55 00 79');

  await builder.choose('Protocol', 'ADROIT');
  await builder.fill({ Payload: '64 00 9C', Address: '7', Command: '0x20' });
  await expect(builder.bytes).toHaveText('107 020 004 064 000 09C 024');
  await app.select('sum').selectOption('off');
  await expect(builder.bytes).toHaveText('107 020 003 064 000 09C');
});

test('a length or a check can be made wrong, and right again', async ({ app, builder }) => {
  await builder.makeRead();
  await builder.fill({ CRC: '0xB5D7' });
  await expect(builder.bytes).toHaveText('01 03 00 6B 00 02 D7 B5');
  await expect(app.inspector).toContainText('Wrong CRC: its two bytes are swapped');
  await builder.fill({ CRC: '' });
  await expect(builder.bytes).toHaveText(READ);

  await builder.choose('Protocol', 'Brace');
  await builder.fill({ Destination: '2', Source: '1', Data: '70696E67' });
  await expect(builder.field('Size')).toHaveAttribute('placeholder', '11');
  await builder.fill({ Size: '10' });
  await expect(builder.bytes).toHaveText('3A 7B 02 01 0A 70 69 6E 67 19 7D');
  await expect(builder.field('Parity')).toHaveAttribute('placeholder', '0x19');
});

test('bytes are typed as hex or as text with escapes', async ({ app, builder }) => {
  await builder.choose('Protocol', 'Brace');
  await app.press('Text');
  const data = builder.field('Data');
  await expect(data).toHaveValue('Hello');
  await data.fill(String.raw`<b>é\r\n\x00\\`);
  await expect(builder.bytes).toContainText('3C 62 3E C3 A9 0D 0A 00 5C');
  await builder.form.getByRole('button', { name: 'Hex' }).click();
  await expect(data).toHaveValue('3C 62 3E C3 A9 0D 0A 00 5C');
  await app.press('Text');
  await expect(data).toHaveValue(String.raw`<b>\xC3\xA9\r\n\x00\\`);
  await data.fill(String.raw`\x4`);
  await expect(data).toHaveAccessibleDescription(/A backslash must start/);
});

test('each wrong value is explained at its own field', async ({ app, builder }) => {
  await builder.makeRead();
  await builder.fill({ Device: '256', Quantity: 'two', CRC: '0x10000' });
  const errors = {
    Device: '256 is out of range. It takes 0 to 255.',
    Quantity: /“two” is not a number.* It takes 1 to 125/,
    CRC: /0x10000 is out of range/,
  };
  for (const [name, error] of Object.entries(errors)) {
    await expect(builder.field(name)).toHaveAccessibleDescription(error);
    await expect(builder.field(name)).toHaveAttribute('aria-invalid', 'true');
  }
  await expect(builder.field('Address')).toHaveAttribute('aria-invalid', 'false');
  await expect(builder.bytes).toHaveText('no frame');
  await expect(builder.form.getByRole('button', { name: 'Keep' })).toBeDisabled();
  await expect(app.inspector.getByRole('option')).toHaveCount(0);

  await builder.choose('Message', 'Read file record');
  await builder.fill({ Records: '0, 0, 1' });
  await expect(builder.field('Records')).toHaveAccessibleDescription(/files start at 1/);
});

test('another message keeps the values that fit it, and no override', async ({ builder }) => {
  await builder.fill({ Device: '17', Address: '0x6B', Quantity: '2000', CRC: '0' });
  await builder.choose('Message', 'Read holding registers');
  await expect(builder.bytes).toHaveText('11 03 00 6B 00 01 F7 46');
  await expect(builder.field('Address')).toHaveValue('0x6B');
});

test('a decoded frame opens with the same bytes, a wrong check too', async ({ app, builder }) => {
  const frames = { 2: '01 04 04 43 66 66 66 A5 95', 8: '01 04 04 43 65 E6 66 55 34' };
  for (const [number, hex] of Object.entries(frames)) {
    await app.goTo('Decode');
    await app.row(Number(number)).click();
    await expect(app.inspector).toContainText(`Frame ${number}`);
    await app.press('Open in builder');
    await expect(builder.bytes).toHaveText(hex);
    await expect(builder.form).not.toContainText('differ');
  }
  await expect(builder.field('CRC')).toHaveValue('0x3455');
  await expect(builder.field('Byte count')).toHaveValue('');
});

test('a frame that the form cannot express opens as the nearest', async ({ app }) => {
  const builder = new Builder(app);
  await app.box.fill('01 03 00 00 00 7E C5 EA');
  await expect(app.inspector).toContainText('Read 126');
  await app.press('Open in builder');
  await expect(builder.bytes).toHaveText('01 03 00 00 00 7D 85 EB');
  await expect(builder.form).toContainText(/The bytes differ.*01 03 00 00 00 7E C5 EA/);
  await builder.fill({ Quantity: '1' });
  await expect(builder.form).not.toContainText('differ');
});

test('the list is renamed, reordered, edited and restored, and survives a reload', async ({
  app,
  builder,
  page,
}) => {
  await builder.keep('coils');
  await builder.makeRead();
  await builder.keep('read');
  await builder.keep('spare');
  await builder.row('coils').getByRole('textbox').fill('<i>first</i>');
  await builder.pressIn('spare', 'Move up');
  await builder.expectNames(['<i>first</i>', 'spare', 'read']);
  await expect(builder.row('spare').getByRole('button', { name: 'Move up' })).toBeFocused();
  await builder.pressIn('spare', 'Delete');
  await builder.expectNames(['<i>first</i>', 'read']);
  await app.press('Undo');
  await builder.row('spare').getByRole('checkbox').uncheck();
  await builder.list.getByLabel('The gap in ms').fill('250');

  await page.reload();
  await builder.expectNames(['<i>first</i>', 'spare', 'read']);
  await expect(builder.row('spare').getByRole('checkbox')).not.toBeChecked();
  await expect(builder.list.getByLabel('The gap in ms')).toHaveValue('250');
  await builder.pressIn('read', 'Edit');
  await expect(builder.bytes).toHaveText(READ);
  await builder.fill({ Address: '0', Quantity: '1' });
  await app.press('Update');
  await expect(builder.row('read')).toContainText('01 03 00 00 00 01 84 0A');
  await expect(builder.row('spare')).toContainText(READ);
});

test('two tabs share one list', async ({ builder, page, context }) => {
  const other = await context.newPage();
  await other.goto(page.url());
  await expect(other.getByRole('textbox', { name: 'Device' })).toBeVisible();
  await builder.keep('mine');
  await expect(other.getByRole('listitem', { name: 'mine' })).toBeVisible();
  await other.getByRole('button', { name: 'Keep' }).click();
  await builder.expectNames(['mine', 'Read 1 coil from 0']);
});

for (const [text, reason] of [
  ['{"version":1,"val', 'cannot be read'],
  ['{"version":2,"value":{}}', 'is from a newer wirebench'],
]) {
  test(`a stored list that ${reason} is kept aside`, async ({ builder, page }) => {
    await store(page, KEY, text);
    await page.reload();
    await expect(builder.list.getByRole('alert')).toContainText(reason);
    expect(await stored(page, KEY)).toBe(text);
    await builder.keep('new');
    await expect(builder.list.getByRole('alert')).toContainText(`kept as “${KEY}.unread-1”`);
    expect(await stored(page, `${KEY}.unread-1`)).toBe(text);
  });
}

test('a list that cannot be saved says so', async ({ builder, page }) => {
  await fillStore(page);
  await builder.keep('unsaved');
  await expect(page.getByRole('alert')).toContainText('would not save');
});

test('without a connection nothing can be sent', async ({ builder, page }) => {
  await builder.keep('one');
  const buttons = page.getByRole('button', { name: /^Send/ });
  await expect(buttons).toHaveCount(3);
  for (const button of await buttons.all()) await expect(button).toBeDisabled();
  const period = builder.list.getByLabel('The period in ms');
  await period.fill('0');
  await expect(period).toHaveAccessibleDescription(/from 1 to/);
  await page.getByRole('link', { name: 'Connect on Live' }).click();
  await expect(page).toHaveURL(/#\/live$/);
});

test('each page keeps its state while another is shown', async ({ app, builder, page }) => {
  await builder.makeRead();
  await app.goTo('Decode');
  await app.box.fill(`${READ}\n01 83 02 C0 F1`);
  await app.expectRows(2);
  await app.row(1).click();
  await app.goTo('Live');
  await expect(page).toHaveTitle('Live · wirebench');
  await expect(page.getByRole('main')).toHaveCount(1);

  await page.goBack();
  await expect(app.box).toHaveValue(`${READ}\n01 83 02 C0 F1`);
  await expect(app.row(1)).toHaveAttribute('aria-selected', 'true');
  await page.goBack();
  await expect(builder.field('Address')).toHaveValue('0x6B');
  await expect(builder.bytes).toHaveText(READ);
  await expect(page.locator('nav [aria-current="page"]')).toHaveText('Build');
  await page.goForward();
  await expect(page).toHaveTitle('Decode · wirebench');
});

test('an unknown address leads to Decode', async ({ app, builder, page, address }) => {
  await page.goto(`${address}#/nowhere`);
  await expect(app.box).toBeVisible();
  await expect(page).toHaveURL(/#\/decode$/);
  await page.goBack();
  await expect(builder.form).toBeVisible();
});
