// What a pseudo-terminal cannot do, through a scripted port: errors, control lines, baud rates.
import { Live, READ, REPLY, bytes, expect, test } from './live.mjs';

const EXCHANGE = Buffer.concat([READ, REPLY]);

for (const [name, words] of [
  ['ParityError', 'Parity error'],
  ['FramingError', 'Framing error'],
  ['BreakError', 'Break'],
  ['BufferOverrunError', 'Overrun'],
  ['UnknownError', 'Read error'],
]) {
  test(`a ${name} shows in the list, and reading goes on`, async ({ scripted: live }) => {
    await live.connect();
    await live.port.feed(READ);
    await live.port.failRead(name);
    await expect(live.row(2)).toContainText(words);
    await live.port.feed(REPLY);
    await live.expectRows(3);
    await expect(live.status).toContainText('2 frames · 1 line error');

    await live.row(1).click();
    await live.press('answered by frame 2');
    await expect(live.row(3)).toHaveAttribute('aria-selected', 'true');
    expect(await live.port.opens()).toHaveLength(1);
  });
}

test('a port whose every read fails is given up, with the capture kept', async ({
  scripted: live,
}) => {
  await live.connect();
  await live.port.feed(EXCHANGE);
  await expect(async () => {
    await live.port.failRead('UnknownError');
    await expect(live.connection).toContainText('Every read of the port failed', { timeout: 50 });
  }).toPass({ intervals: [0] });
  expect(await live.port.isOpen()).toBe(false);
  await expect(live.row(2)).toContainText('17142, 59769');
});

test('a failed open gives the checklist, and the next try works', async ({ scripted: live }) => {
  await live.port.failOpen('NetworkError');
  await live.press('Connect');
  await expect(live.connection.getByRole('listitem')).toContainText([/Another program/, /dialout/]);
  await live.port.failOpen(null);
  await live.connect();
  await expect(live.connection.getByRole('listitem')).toHaveCount(0);
  await live.press('Disconnect');
  await expect.poll(() => live.port.isOpen()).toBe(false);
});

test('every line setting reaches the port, and is remembered', async ({ scripted: live }) => {
  const lastOpen = async () => (await live.port.opens()).at(-1);
  await live.connect();
  await live.port.feed(EXCHANGE);
  await live.expectRows(2);

  await live.set('Baud rate', 'fast');
  await expect(live.connection).toContainText(/A whole number from 1 .* It stays 9600/);
  await live.set('Baud rate', 250_000);
  await live.select('Data bits').selectOption('7 bits');
  await live.select('Parity').selectOption('odd');
  await live.select('Stop bits').selectOption('2 stop');
  await live.inMenu('Adapter', () => live.tick('Hardware flow control'));
  const all = {
    baudRate: 250_000,
    dataBits: 7,
    parity: 'odd',
    stopBits: 2,
    flowControl: 'hardware',
  };
  await expect.poll(lastOpen).toMatchObject(all);
  await live.expectRows(2);

  await live.become('Master', 'modbus-ascii');
  await live.press('Presets');
  await live.press('19200 7E1');
  await expect.poll(lastOpen).toMatchObject({ baudRate: 19200, parity: 'even', stopBits: 1 });

  await live.page.reload();
  await live.connect();
  expect(await lastOpen()).toMatchObject({ baudRate: 19200, flowControl: 'hardware' });
  await expect(live.tools).toContainText('Listening sends nothing');
  await expect(live.select('Protocol')).toHaveValue('');
});

test('RTS drops at once; DTR, RTS and break are the user’s; the inputs show', async ({
  scripted: live,
}) => {
  const signals = () => live.port.signals();
  await live.port.setInputs({ clearToSend: true });
  await live.connect();
  await expect.poll(signals).toEqual([{ requestToSend: false }, { dataTerminalReady: true }]);

  await live.press('Adapter');
  await expect(live.connection).toContainText('CTS on · DSR off');
  await live.page.getByRole('checkbox', { name: /^DTR/ }).uncheck();
  await expect.poll(signals).toContainEqual({ dataTerminalReady: false });
  await live.tick(/^RTS/);
  await expect.poll(signals).toContainEqual({ requestToSend: true });
  await live.press('Send a break');
  await expect
    .poll(async () => (await signals()).slice(-2))
    .toEqual([{ break: true }, { break: false }]);
});

test('nothing is sent while a board restarts', async ({ scripted: live }) => {
  await live.inMenu('Adapter', () => live.set('Wait after opening', 60_000));
  await live.press('Connect');
  await expect(live.connection).toContainText('Waiting for the board');
  await live.sendHex('01');
  await live.port.feed(EXCHANGE);
  await live.expectRows(2);
  expect(await live.port.written()).toHaveLength(0);
});

test('with echo removal, a write is not answered by its own echo', async ({ scripted: live }) => {
  await live.port.echo(true);
  await live.become('Master', 'modbus-rtu');
  await live.inMenu('Adapter', () => live.tick('Remove the echo'));
  await live.connect();
  expect(await live.request('write-single-register', { address: 1, value: 3 })).toContain(
    'No reply',
  );
  await live.expectRows(1);
  expect(await live.port.written()).toEqual(bytes('01 06 00 01 00 03 98 0B'));
});

test('an unknown baud rate and parity are found by listening alone', async ({ scripted: live }) => {
  await live.port.talk({ baudRate: 19200, parity: 'odd', dataBits: 8 }, EXCHANGE);
  await live.connect();
  await live.press('Find the baud rate');
  await expect(live.connection).toContainText('Found valid frames at 19200 8O1');
  await expect(live.select('Parity')).toHaveValue('odd');
  await expect(live.grid).toContainText('Read 2 holding registers from 107');
  expect(await live.port.written()).toHaveLength(0);
});

test('a cancelled search goes back to the settings from before', async ({ scripted: live }) => {
  const lastOpen = async () => (await live.port.opens()).at(-1);
  await live.connect();
  await live.press('Find the baud rate');
  await expect.poll(lastOpen).toMatchObject({ parity: 'even' });
  await live.press('Cancel');
  await expect.poll(lastOpen).toMatchObject({ baudRate: 9600, parity: 'none' });
  await expect.poll(() => live.port.isOpen()).toBe(true);
  await live.port.feed(EXCHANGE);
  await live.expectRows(2);
});

test('the demo needs no hardware, and nothing of it reaches an adapter', async ({
  scripted: live,
}) => {
  await live.become('Master', 'modbus-rtu');
  await live.importRows('name,address\nMine,3');
  await expect(live.watchRow('Mine')).toBeVisible();

  await live.press('Try it without hardware');
  await expect(live.watchRow('Voltage').locator('td.value')).toHaveText(/^2\d\d/);
  await live.select('Protocol').selectOption('adroit');
  await expect(live.form).toBeVisible();
  expect(await live.request('short', { address: 5, command: 1 })).toContain('48 65 6C 6C');
  await expect(live.row(1)).toContainText('145 001');
  await live.select('Protocol').selectOption('ab485');
  await expect(live.watchRow('Voltage').locator('td.value')).toHaveText(/^2\d\d/);

  await live.connect();
  await live.port.feed(EXCHANGE);
  await live.expectRows(2);
  await expect(live.select('Protocol')).toContainText('Modbus RTU, detected');
  await live.row(1).click();
  await live.press('Open in builder');
  await expect(live.page.locator('#input-address')).toHaveValue('107');

  await live.goTo('Live');
  await live.press('Master');
  await expect(live.watchRow('Mine')).toBeVisible();
  await live.select('Protocol').selectOption('adroit');
  await expect(live.connection).toContainText('9-bit characters');
  expect(await live.port.written()).toHaveLength(0);
});

test('without Web Serial the page says why, and the demo still works', async ({ app }) => {
  await app.page.evaluate(() => delete Navigator.prototype.serial);
  await app.goTo('Live');
  await expect(app.page.getByRole('alert').first()).toContainText('no Web Serial');
  await expect(app.page.getByRole('button', { name: 'Connect' })).toBeDisabled();
  await app.press('Try it without hardware');
  await expect(app.grid).toContainText('Read 2 holding registers');
});

test('two tabs share the watch table, and a deleted row can be had back', async ({
  app,
  address,
}) => {
  const [one, other] = [new Live(app.page), new Live(await app.page.context().newPage())];
  for (const [tab, name] of [
    [one, 'A'],
    [other, 'B'],
  ]) {
    await tab.start(address);
    await tab.become('Master', 'modbus-rtu');
    await tab.importRows(`name,address\n${name},0`);
    await expect(tab.watchRow(name)).toBeVisible();
  }
  await expect(one.watchRow('B')).toBeVisible();
  await one.watchRow('A').getByRole('button', { name: 'Delete the row' }).click();
  await expect(other.watchRow('A')).toBeHidden();
  await one.press('Undo the deletion');
  await expect(other.watchRow('A')).toBeVisible();
});
