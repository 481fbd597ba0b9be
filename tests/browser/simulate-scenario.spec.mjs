// Making, keeping and opening scenarios.
import { ONE_READ, expect, test } from './simulate.mjs';
import { store, stored } from './stored.mjs';

test('a mistake is pointed at, and the last right scenario runs on', async ({
  app,
  page,
  simulate,
}) => {
  const wrong = ONE_READ.replace('"meter"', '"<b>toaster"');
  await simulate.write(ONE_READ);
  await simulate.text.fill(wrong);
  await expect(page.getByRole('alert').filter({ hasText: 'Line 13' })).toContainText(
    '`kind` takes',
  );
  await app.press('Line 13');
  await expect(simulate.text).toBeFocused();
  expect(await simulate.text.evaluate((box) => box.selectionStart)).toBe(wrong.indexOf('kind'));

  await app.press('Add a node');
  await app.press('Clock');
  await expect(page.getByText('First put right line 13')).toBeVisible();
  await simulate.playToRest();
  await app.expectRows(2);

  await page.reload();
  await expect(simulate.text).toHaveValue(wrong);
  await expect(simulate.text).toHaveAttribute('aria-invalid', 'true');
  await expect(simulate.bus).toContainText('10000 8E1');
});

test('forms add and remove nodes, and keep the comments', async ({ app, simulate }) => {
  await simulate.write(ONE_READ);
  await app.press('Add a node');
  await app.press('Clock');
  await expect(simulate.node('Clock 2')).toBeVisible();
  await app.press('Remove Meter 1');
  await expect(simulate.node('Meter 1')).toBeHidden();
  await simulate.step('frame');
  await expect(simulate.events).toHaveAccessibleName(/Master to Clock 2/);
  await expect(simulate.text).toHaveValue(/# Mine[^]*kind = "clock"\naddress = 2/);
});

test('forms set the protocol and the line, or say why not', async ({ app, page, simulate }) => {
  await simulate.showTab('Scenario');
  await page.getByText('Protocol and line').click();
  await app.select('Protocol').selectOption('amasp');
  await app.select('Baud rate').selectOption('19200');
  await app.select('Format').selectOption('8O2');
  await expect(simulate.bus).toContainText('AMASP · 19200 8O2 · RS-485');
  await expect(simulate.text).toHaveValue(/protocol = "amasp"/);

  await app.select('Wiring').selectOption('point-to-point');
  await expect(page.getByText('joins the master to one node only')).toBeVisible();
  await expect(app.select('Wiring')).toHaveValue('rs485');
});

test('a frame from the builder is sent and answered', async ({ app, page, simulate }) => {
  await simulate.write(ONE_READ);
  await simulate.playToRest();
  await simulate.showTab('Send');
  await app.select('Message').selectOption({ label: 'Read holding registers' });
  await page.getByRole('textbox', { name: 'Address' }).fill('500');
  await app.press('Send request');
  await expect(app.row(3)).toContainText('from 500');
  await expect(app.row(4)).toContainText(/illegal data address/i);
});

const WEATHER = `definition = '''
name = "weather"

[frame]
start = "AA"
length = { at = 1 }

[[message]]
name = "reading"
role = "request"
fields = [{ name = "temperature", type = "i16", scale = 0.1 }]
'''

[[node]]

[[request]]
message = "reading"
fields.temperature = "21.5"
`;

test("frames of a scenario's own definition are sent, and open in the builder", async ({
  app,
  page,
  simulate,
}) => {
  const temperature = page.getByRole('textbox', { name: 'Temperature' });
  await simulate.write(WEATHER);
  await simulate.playToRest();
  await simulate.showTab('Send');
  await temperature.fill('-4');
  await app.press('Send request');
  await expect(app.row(2)).toContainText('FF D8');

  await app.row(1).click();
  await app.press('Open in builder');
  const builder = page.getByRole('region', { name: 'Builder' });
  await expect(builder.getByRole('combobox', { name: 'Protocol' })).toHaveValue('weather');
  await expect(temperature).toHaveValue('21.5');
});

test('a scenario is saved, opened, and survives a reload', async ({ app, page, simulate }) => {
  await simulate.write(ONE_READ);
  expect(await simulate.download('Save file')).toBe(ONE_READ);

  const other = ONE_READ.replace('One read', '<i>Theirs</i>');
  await app.openBytes('theirs.toml', Buffer.from(other.replaceAll('\n', '\r\n'), 'utf16le'));
  await expect(page.getByRole('heading', { name: '<i>Theirs</i>' })).toBeVisible();
  await page.reload();
  await expect(simulate.text).toHaveValue(other);
  await app.expectRows(2);

  await app.openBytes('picture.png', Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'));
  await expect(page.getByText('picture.png was not opened: it is not text.')).toBeVisible();
  await app.openBytes('long.toml', Buffer.alloc(300_000, '#'));
  await expect(page.getByText('it is larger than 250 kB')).toBeVisible();
  await expect(simulate.text).toHaveValue(other);
});

test("no scenario of the user's is lost by opening another", async ({ app, page, simulate }) => {
  const back = page.getByRole('button', { name: 'Back to your scenario' });
  await simulate.openBuiltIn('A small plant: brace');
  await expect(back).toBeHidden();

  const second = ONE_READ.replace('One read', 'Second');
  for (const text of [ONE_READ, second]) {
    await simulate.write(text);
    await simulate.openBuiltIn('A small plant: ADROIT');
  }
  await page.reload();
  await back.click();
  await expect(simulate.text).toHaveValue(second);
  await app.press('Set aside (1)');
  await page.getByRole('button', { name: /^One read/ }).click();
  await expect(simulate.text).toHaveValue(ONE_READ);
  await app.press('Set aside (1)');
  await app.press('Delete Second');
  await expect(back).toBeHidden();

  await expect(page.getByRole('button', { name: 'Undo' })).toBeFocused();
  await app.press('Undo');
  await page.reload();
  await back.click();
  await expect(simulate.text).toHaveValue(second);
});

test('nor by another tab', async ({ app, context, page, simulate }) => {
  await simulate.write(ONE_READ);
  const other = await context.newPage();
  await other.goto(page.url());
  await other.getByRole('textbox', { name: 'Scenario text' }).fill('protocol = "amasp"');
  await expect(page.getByRole('button', { name: 'Set aside (1)' })).toBeVisible();
  await other.close();
  await page.reload();
  await app.press('Back to your scenario');
  await expect(simulate.text).toHaveValue(ONE_READ);
});

test('a stored scenario that cannot be read is reported and kept', async ({ page, simulate }) => {
  const text = '{"version":99,"value":"from the future"}';
  await store(page, 'scenario', text);
  await page.reload();
  await expect(simulate.bus.getByRole('alert')).toContainText('is from a newer wirebench');
  await expect(simulate.counter('Frames')).toHaveText('6');
  expect(await stored(page, 'scenario')).toBe(text);
});

test('a lesson sets the scenario aside, and flips in it leave nothing more', async ({
  app,
  page,
  simulate,
}) => {
  await simulate.write(ONE_READ);
  await simulate.showTab('Lessons');
  await page.getByRole('link', { name: /A character on the wire/ }).click();
  await expect(simulate.bus).not.toContainText('10000 8E1');
  await simulate.step('character');
  await simulate.bit('Character 1, data bit 0').click();
  await expect(simulate.event('1 bit flipped')).toBeVisible();
  await app.press('Back to your scenario');
  await expect(simulate.text).toHaveValue(ONE_READ);
  await expect(page.getByRole('button', { name: /^Set aside/ })).toBeHidden();
});
