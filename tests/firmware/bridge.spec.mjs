// The page on an ADROIT bus, through the bridge's sketch.
import { DAMAGED, bePatient, expect, hex, test } from './bench.mjs';

const [BUTTON, LEVEL, LED, SWAP, FETCH] = [0x01, 0x02, 0x03, 0x10, 0x11];
const [DONE, WRONG_SUM, PARITY_ERROR, TIME_OUT] = [0xf0, 0xf1, 0xf2, 0xf3];

const sum = (values) => values.reduce((total, value) => total + value) % 256;
const summed = (values) => [...values, sum(values)];

/** Follows the page's advice to the bridge, with a module for each of `{ model, address }`. */
async function startBus(live, workshop, mode, ...modules) {
  await live.become(mode, 'adroit');
  await expect(live.connection).toContainText('TX1 (pin 18)');
  const programs = [await workshop.buildDownload('mega', live, 'Download the sketch')];
  for (const { model, address } of modules) {
    programs.push(await workshop.build(model, 'adroit_module', { ADDRESS: address }));
  }
  await live.press('Use the bridge');
  if (mode !== 'Listen') await bePatient(live);
  const emulator = await workshop.start(live.cable.farEnd, ...programs);
  await live.connect();
  await expect(live.connection).toContainText('Connected to the 9-bit bridge');
  return emulator;
}

test('every kind of packet is exchanged, and the other module stays silent', async ({
  wired: live,
  workshop,
}) => {
  const modules = [
    { model: 'mega', address: 5 },
    { model: 'uno', address: 6 },
  ];
  const { boards, bus, run } = await startBus(live, workshop, 'Master', ...modules);
  const [bridge, five, six] = boards;
  expect(bus).toEqual([]);
  await five.press(true);
  await five.setA0(5000);

  const exchanges = [
    ['short', { command: BUTTON }, [0x145, BUTTON], [0x45, 1]],
    ['short', { command: LEVEL }, [0x145, LEVEL], [0x85, 0x03, 0xff]],
    ['short-1', { command: LED, payload: '01' }, [0x185, LED, 1], [0x45, 0]],
    ['command', { command: SWAP, payload: 'AB' }, [0x105, SWAP, 2, 0xab, 0xbd], [0x05, 1, 1]],
    ['short', { command: FETCH }, [0x145, FETCH], [0x05, 2, 0xab, 0xad]],
    ['short', { command: 0x7f }, [0x145, 0x7f], [0xc5]],
  ];
  for (const [message, fields, command, response] of exchanges) {
    bus.length = 0;
    const outcome = await live.request(message, { address: 5, ...fields });
    expect(outcome).toMatch(response[0] === 0xc5 ? /✕ .*know/i : /✓ Reply after/);
    await expect.poll(five.sent).toEqual([...response, DONE]);
    expect(bridge.sent()).toEqual(command);
    expect(six.sent()).toEqual([]);
    await live.expectRows(2);
    expect((await live.frames()).map((frame) => frame.ok)).toEqual([true, true]);
  }
  expect([await five.isLit(), await six.isLit()]).toEqual([true, false]);
  expect(new Set(bus.map((it) => `${it.baud} ${it.shape}`))).toEqual(new Set(['38461 9E1']));

  bus.length = 0;
  expect(await live.request('broadcast', { command: LED, payload: '01' })).toContain('Sent');
  await expect.poll(six.isLit).toBe(true);
  await run(20);
  expect([five.sent(), six.sent()]).toEqual([[], []]);

  // Its silence was not deafness.
  expect(await live.request('short', { address: 6, command: BUTTON })).toContain('✓');
  await expect.poll(six.sent).toEqual([0x46, 0, DONE]);
  expect(five.sent()).toEqual([]);
});

test('200 bytes cross each way at once, and none is lost', async ({ wired: live, workshop }) => {
  const { boards, bus } = await startBus(live, workshop, 'Master', { model: 'uno', address: 5 });
  const [bridge, module] = boards;
  const first = Array.from({ length: 200 }, (_, i) => i);
  const second = first.map((value) => 255 - value);
  const swap = (block) =>
    live.request('command', { address: 5, command: SWAP, payload: hex(block) });
  const response = (block) => [0x05, ...summed([201, ...block]), DONE];

  /** The page's own record of the response, which it writes with three digits a character. */
  async function expectShown(block) {
    await live.traffic.getByRole('button', { name: 'Hex', exact: true }).click();
    const raw = live.traffic.getByRole('log', { name: 'Raw bytes' });
    const digits = response(block).map((value) => `0${hex([value])}`);
    async function shown() {
      const lines = (await raw.textContent()).matchAll(/^rx {2}(\w{3}(?: \w{3})*)/gm);
      return [...lines].flatMap((line) => line[1].split(' '));
    }
    await expect.poll(shown).toEqual(digits);
    await live.press('Frames');
  }

  expect(await swap(first)).toContain('✓');
  await expect.poll(() => module.sent().at(-1)).toBe(DONE);
  bus.length = 0;
  expect(await swap(second)).toContain('✓');
  await expect.poll(module.sent).toEqual(response(first));
  expect(bridge.sent()).toEqual([0x105, ...summed([SWAP, 201, ...second])]);
  await expectShown(first);

  const commandEnd = bus.findLastIndex((it) => it.board === 0);
  const answeredMeanwhile = bus.slice(0, commandEnd).filter((it) => it.board === 1);
  expect(answeredMeanwhile.length).toBeGreaterThan(195);

  expect(await live.request('short', { address: 5, command: FETCH })).toContain('✓');
  await expectShown(second);
  await expect(live.status).not.toContainText('line error');
});

test('the page stands in for a module', async ({ wired: live, workshop }) => {
  const { boards, bus, run } = await startBus(live, workshop, 'Slave');
  const [bridge] = boards;
  await live.set('Ids to stand in for', '5');
  await live.press('Start answering');
  await expect(live.page.getByRole('button', { name: 'Stop answering' })).toBeVisible();

  // For another module, though its payload looks like a command for this one.
  await bridge.receive([0x106, ...summed([SWAP, 3, 0x45, 0x01])]);
  await live.expectRows(1);
  await run(20);
  expect(bus).toEqual([]);

  await bridge.receive([0x105, ...summed([SWAP, 4, 1, 2, 3])]);
  await expect.poll(bridge.sent).toEqual([0x05, ...summed([4, 1, 2, 3]), DONE]);
});

test('listening shows ninth bits and line errors, and sends nothing', async ({
  wired: live,
  workshop,
}) => {
  const { boards, bus, run } = await startBus(live, workshop, 'Listen');
  const [bridge] = boards;
  await bridge.receive([0x185, LED, 0xff]);
  await expect(live.row(1)).toContainText('185 003 0FF');
  await bridge.receive([DAMAGED + 0x145]);
  await expect(live.grid).toContainText('Parity error');
  await bridge.receiveBurst(3);
  await bridge.receive([0x145]);
  await expect(live.grid).toContainText('Overrun');
  await run(20);
  expect(bus).toEqual([]);
});

test('the line is set, and a lost byte or a full queue is reported', async ({
  wired: live,
  workshop,
}) => {
  const { boards, bus, loseUsbByteAfter } = await startBus(live, workshop, 'Listen');
  const [bridge] = boards;
  await live.set('Baud rate', 9600);
  await live.select('Parity').selectOption('odd');
  await live.select('Stop bits').selectOption('2 stop');
  await live.sendHex('7E');
  await expect.poll(() => bus).toEqual([{ board: 0, value: 0x7e, baud: 9615, shape: '9O2' }]);

  for (const lost of [2, 3]) {
    bus.length = 0;
    await live.clear();
    await loseUsbByteAfter(lost);
    await live.sendHex('11 22 F3');
    await expect(live.grid).toContainText('Link error');
    await expect.poll(bridge.sent).toEqual([0x11, 0xf3]);
  }

  await live.sendHex('55'.repeat(1400));
  await expect(live.grid).toContainText('Bridge overrun');
});

test('a module reports a wrong sum, a parity error and a pause', async ({
  wired: live,
  workshop,
}) => {
  const { boards, bus, run } = await startBus(live, workshop, 'Listen', {
    model: 'uno',
    address: 5,
  });
  const module = boards[1];
  for (const [rest, end] of [
    [[0xab, 0x00], WRONG_SUM],
    [[DAMAGED + 0xab], PARITY_ERROR],
    [[0xab], TIME_OUT],
  ]) {
    bus.length = 0;
    await module.receive([0x105, SWAP, 2, ...rest]);
    await run(120);
    // The block stays empty.
    expect(module.sent()).toEqual([0x05, 1, 1, end]);
  }
});

test('a port that is no bridge is sent nothing', async ({ wired: live }) => {
  const bus = live.farEnd();
  await live.become('Master', 'adroit');
  await live.press('Use the bridge');
  await live.press('Connect');
  await expect(live.connection).toContainText('Nothing is sent until the bridge says hello');
  await live.sendHex('01');
  await expect(live.connection).toContainText('the bridge has not said hello');
  await live.press('Disconnect');
  await expect(live.connection).toContainText('Not connected');
  expect(bus.received()).toHaveLength(0);
});
