// Listening through Chromium's own Web Serial: recordings, unplugging, and the views of the traffic.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { READ, REPLY, bytes, expect, test } from './live.mjs';
import { CORPUS, RECORDINGS } from './corpus.mjs';

const hex = (buffer) => buffer.toString('hex').toUpperCase();

/** Waits until the page has counted this many bytes, so that each piece is a read of its own. */
const expectBytes = (live, count) =>
  live.page.waitForFunction(
    (count) => document.querySelector('main > footer').textContent.startsWith(`${count} byte`),
    count,
  );

for (const name of RECORDINGS) {
  test(`${name} in arbitrary pieces gives exactly its frames, and nothing is sent`, async ({
    wired: live,
  }) => {
    test.skip(!CORPUS, 'WIREBENCH_CORPUS is not set');
    const { frames } = JSON.parse(readFileSync(join(CORPUS, 'captures', `${name}.json`)));
    const all = bytes(frames.map((frame) => frame.hex).join(''));
    const bus = live.farEnd();
    await live.connect();

    let seed = all.length;
    for (let at = 0; at < all.length;) {
      seed = (seed * 48271) % 0x7fffffff;
      const end = Math.min(all.length, at + 1 + (seed % Math.ceil(all.length / 20)));
      await bus.write(all.subarray(at, end));
      await expectBytes(live, (at = end));
    }
    await live.expectRows(frames.length);
    await expect(live.select('Protocol')).toContainText('Modbus RTU, detected');
    expect(await live.listed()).toEqual(frames.map((frame) => frame.hex));
    expect(bus.received()).toHaveLength(0);
  });
}

test('unplugging in mid-frame, 20 times over, loses nothing and resumes by itself', async ({
  wired: live,
}) => {
  test.slow();
  await live.connect();
  let total = 0;
  for (let round = 0; round < 20; round++) {
    const cut = Buffer.concat([READ, REPLY, READ.subarray(0, 1 + (round % 7))]);
    await live.farEnd().write(cut);
    await expectBytes(live, (total += cut.length));
    await live.cable.unplug();
    await expect(live.connection).toContainText('The adapter was unplugged');
    await live.plug();
    await live.expectConnected();
  }

  const device = live.farEnd();
  await live.sendHex(hex(READ));
  await expect.poll(() => device.received()).toEqual(READ);
  await device.write(REPLY);
  await expect(live.traffic).toContainText('Reply after');
  await live.grid.press('Home');
  const whole = (await live.frames()).filter((frame) => frame.ok).map((frame) => frame.hex);
  expect(whole).toEqual(Array(21).fill([READ, REPLY].map(hex)).flat());
});

test.describe('with two adapters of one model', () => {
  test.use({ adapters: [['ttyUSB0', 'ttyUSB1'], { scope: 'test' }] });

  test('the twin is not taken for the one that was unplugged', async ({ wired: live }) => {
    await live.connect();
    const own = live.cable;
    const twinCable = await live.plug('ttyUSB1');
    const twin = live.farEnd(twinCable);
    await live.page.waitForFunction(async () => (await navigator.serial.getPorts()).length === 2);
    await live.farEnd(own).write(READ);
    await twin.write(REPLY);
    // By the time the request is overdue, the page has long seen the twin.
    await expect(live.row(1)).toContainText('no reply');

    await own.unplug();
    await expect(live.connection).toContainText('The adapter was unplugged');
    await live.farEnd(await live.plug('ttyUSB0')).write(READ);
    await live.expectRows(2);
    expect(await live.listed()).toEqual([READ, READ].map(hex));

    // Once both are gone, either could be the first to come back.
    await Promise.all([live.cable.unplug(), twinCable.unplug()]);
    await live.page.waitForFunction(async () => (await navigator.serial.getPorts()).length === 0);
    await live.farEnd(await live.plug('ttyUSB1')).write(REPLY);
    await live.page.waitForFunction(async () => (await navigator.serial.getPorts()).length === 1);
    await expect(live.row(2)).toContainText('no reply');
    await expect(live.connection).toContainText('The adapter was unplugged');
  });
});

test('the list follows until the user scrolls up, and End resumes', async ({ wired: live }) => {
  const bus = live.farEnd();
  const talk = () => bus.write(Buffer.concat(Array(50).fill([READ, REPLY]).flat()));
  await live.connect();
  await talk();
  await expect(live.row(100)).toBeInViewport();

  await live.grid.hover();
  await live.page.mouse.wheel(0, -5000);
  await expect(live.row(1)).toBeInViewport();
  await talk();
  await live.expectRows(200);
  await expect(live.row(1)).toBeInViewport();
  await live.row(2).click();
  await expect(live.inspector).toContainText('17142, 59769');

  await live.grid.press('End');
  await talk();
  await expect(live.row(300)).toBeInViewport();

  await live.press('Pause');
  await talk();
  await expect(live.status).toContainText('400 frames');
  await live.expectRows(300);
  await live.press('Resume');
  await expect(live.row(400)).toBeInViewport();
  await live.clear();
});

test('a text device shows in the raw views, and the send box has a history', async ({
  wired: live,
}) => {
  const device = live.farEnd();
  await live.connect();
  await device.write('<i>ready</i>\r\n');
  await live.press('Text');
  const raw = live.page.getByRole('log', { name: 'Raw bytes' });
  await expect(raw).toHaveText('rx  <i>ready</i>');

  await live.sendHex('41 5');
  await expect(live.traffic).toContainText('“5” has an odd number of digits');
  await expect(live.sendBox).toHaveValue('41 5');
  await live.sendHex('41 54');
  await live.press('as text');
  await live.select('Line end').selectOption('CR LF');
  await live.sendHex(String.raw`I\x00`);
  await live.sendBox.press('ArrowUp');
  await live.sendBox.press('ArrowUp');
  await expect(live.sendBox).toHaveValue('41 54');
  await live.sendBox.press('Enter');
  await expect.poll(() => device.received().toString()).toBe('ATI\0\r\nAT');

  await live.press('Hex');
  await expect(raw).toContainText('tx  49 00 0D 0A');
  await live.press('Adapter');
  await expect(live.connection).toContainText('This port has no control lines');
});
