// The demo device, set up and questioned through the page as a student would.
import { mbpoll } from '../browser/rig/peer.mjs';
import { joinTerminals } from '../browser/rig/rig.mjs';
import { bePatient, expect, hex, test } from './bench.mjs';

/** Downloads the sketch for a protocol, runs it, and connects with the page's own set-up. */
async function startDevice(live, workshop, model, title) {
  await live.press('Arduino');
  await live.select('Demo device').selectOption(title);
  const program = await workshop.buildDownload(model, live, 'Demo device sketch');
  await live.press('Set up for it');
  await live.page.keyboard.press('Escape');
  await bePatient(live);
  const emulator = await workshop.start(live.cable.farEnd, program);
  await live.connect();
  return { emulator, board: emulator.boards[0] };
}

const reading = (live, name) => live.watchRow(name).locator('td.value');

async function writeRow(live, name, value) {
  const box = live.watchRow(name).getByRole('textbox', { name: 'New value' });
  await box.fill(String(value));
  await box.press('Enter');
  await expect(reading(live, name)).toHaveText(String(value));
}

for (const model of ['uno', 'mega']) {
  test(`AMASP, ${model}: the LED under each check, and the button's interrupt`, async ({
    wired: live,
    workshop,
  }) => {
    const { emulator, board } = await startDevice(live, workshop, model, 'AMASP');
    const ask = (device, text, eca = 5) =>
      live.request('request', { eca, device, payload: hex(text) });

    for (const eca of [0, 1, 2, 3, 4, 5]) {
      const state = eca % 2 === 0 ? '1' : '0';
      expect(await ask(1, state, eca)).toMatch(new RegExp(`Reply after .*"${state}"`));
      expect(await board.isLit()).toBe(state === '1');
    }
    await board.setA0(5000);
    expect(await ask(3, '?')).toContain('"1023"');
    expect(await ask(4, 'W\x01\x00\r\n!?')).toContain('"OK"');
    expect(await board.eeprom(0x100, 4)).toEqual([...Buffer.from('\r\n!?')]);
    expect(await ask(9, '?')).toMatch(/✕ .*unknown device/i);

    await live.clear();
    await board.press(true);
    await expect(live.interrupts).toContainText('device 2, interrupt 1, acknowledged');
    // This request follows the acknowledgement, so by its reply the board has had that.
    expect(await ask(2, '?')).toContain('"1"');
    const count = await live.interrupts.getByRole('listitem').count();
    // Unacknowledged, it would be raised again after 500 ms.
    await emulator.run(600);
    expect(await ask(2, '?')).toContain('"1"');
    await expect(live.interrupts.getByRole('listitem')).toHaveCount(count);
  });
}

test('AB485: a write is read back from the EEPROM', async ({ wired: live, workshop }) => {
  const { board } = await startDevice(live, workshop, 'uno', 'AB485');
  await writeRow(live, 'LED', 1);
  expect(await board.isLit()).toBe(true);
  await board.setA0(5000);
  await live.press('Read once');
  await expect(reading(live, 'A0')).toHaveText('1023');

  await live.press('Request');
  const place = { id: 1, address: 0x3fc };
  expect(await live.request('write', { ...place, data: 'AA557201' })).toContain('Reply after');
  expect(await board.eeprom(0x3fb, 5)).toEqual([0xff, 0xaa, 0x55, 0x72, 0x01]);
  expect(await live.request('read', { ...place, count: 4 })).toContain('AA 55 72 01');
});

test('Modbus: the ready watch table shows and sets the board', async ({
  wired: live,
  workshop,
}) => {
  const { board } = await startDevice(live, workshop, 'mega', 'Modbus RTU');
  await board.setA0(5000);
  await board.press(true);
  await live.press('Read once');
  await expect(reading(live, 'Button')).toHaveText(/^(1|on)$/);
  await expect(reading(live, 'A0')).toHaveText('1023');
  await writeRow(live, 'EEPROM', 0x1234);
  expect(await board.eeprom(0, 2)).toEqual([0x12, 0x34]);
  await writeRow(live, 'LED', 1);
  expect(await board.isLit()).toBe(true);
});

test('brace: the LED, and what is not understood', async ({ wired: live, workshop }) => {
  const { board } = await startDevice(live, workshop, 'uno', 'brace');
  const send = (text) => live.request('frame', { destination: 1, source: 9, data: hex(text) });
  await send('L1');
  await expect(live.row(2)).toContainText('3A 7B 09 01 08 31 31 7D');
  expect(await board.isLit()).toBe(true);
  await send('X');
  await expect(live.row(2)).toContainText('3A 7B 09 01 08 21 21 7D');
});

test('mbpoll reads and writes the Modbus build', async ({ workshop }, { outputDir }) => {
  const program = await workshop.build('uno', 'demo_device', { PROTOCOL: 'MODBUS_RTU' });
  const [nearEnd, farEnd] = [`${outputDir}/near`, `${outputDir}/far`];
  const cut = await joinTerminals(nearEnd, farEnd);
  const run = async (flags, ...values) => {
    const fixed = '-m rtu -b 9600 -P none -a 1 -0 -1 -q -o 10';
    return (await mbpoll([...`${fixed} ${flags}`.split(' '), nearEnd, ...values])).output;
  };
  const read = async (flags) =>
    [...(await run(flags)).matchAll(/\]:\s+(\d+)/g)].map((it) => +it[1]);

  try {
    const [board] = (await workshop.start(farEnd, program)).boards;
    await board.setA0(2500);
    expect(await read('-t 3 -r 0')).toEqual([511]);
    expect(await read('-t 1 -r 0')).toEqual([0]);
    await board.press(true);
    expect(await read('-t 1 -r 0')).toEqual([1]);

    await run('-t 0 -r 0', 1);
    expect(await board.isLit()).toBe(true);
    expect(await read('-t 0 -r 0')).toEqual([1]);
    await run('-t 4 -r 510', 258, 772);
    expect(await board.eeprom(1020, 4)).toEqual([1, 2, 3, 4]);
    expect(await read('-t 4 -r 510 -c 2')).toEqual([258, 772]);
    expect(await run('-t 4 -r 511 -c 2')).toContain('Illegal data address');
  } finally {
    await cut();
  }
});
