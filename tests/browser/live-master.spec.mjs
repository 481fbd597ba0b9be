// Our Modbus master, through Chromium's own Web Serial, against pymodbus's server.
import { readFile } from 'node:fs/promises';
import { bytes, expect, test } from './live.mjs';

const text = (words) => Buffer.from(words).toString('hex');

// Each request, with the PDU that this server is known to answer it with.
const EXCHANGES = [
  ['read-coils', { address: 0, quantity: 10 }, '01 02 4902'],
  ['read-discrete-inputs', { address: 0, quantity: 10 }, '02 02 6300'],
  ['read-holding-registers', { address: 0, quantity: 2 }, '03 04 03E8 03E9'],
  ['read-input-registers', { address: 0, quantity: 2 }, '04 04 7918 7919'],
  ['write-single-coil', { address: 1 }, '05 0001 FF00'],
  ['write-single-register', { address: 5, value: '0x1234' }, '06 0005 1234'],
  ['read-exception-status', {}, '07 00'],
  ['diagnostics', { sub_function: 0, data: 'A537' }, '08 0000 A537'],
  ['get-comm-event-counter', {}, '0B 0000 0000'],
  ['get-comm-event-log', {}, '0C 06 0000 0000 0000'],
  ['write-multiple-coils', { address: 16, values: '1,1,0,1' }, '0F 0010 0004'],
  ['write-multiple-registers', { address: 10, values: '10,258' }, '10 000A 0002'],
  ['report-server-id', {}, `11 19 ${text('Example Works-EW-200-1.2')} FF`],
  ['read-file-record', { records: '4,1,10' }, `14 16 15 06 ${text('SERVER DUMMY RECORD.')}`],
  ['write-file-record', { records: '4,7,0x6AF,0x4BE' }, '15 0B 06 0004 0007 0002 06AF 04BE'],
  ['mask-write-register', { address: 4, and_mask: '0xF2', or_mask: '0x25' }, '16 0004 00F2 0025'],
  [
    'read-write-multiple-registers',
    { read_address: 0, read_quantity: 2, write_address: 20, values: 77 },
    '17 04 03E8 03E9',
  ],
  ['read-fifo-queue', { address: 0 }, '18 000A 0004 0000 0001 0002 0003'],
  [
    'read-device-identification',
    { read_code: 4, object_id: 1 },
    `2B 0E 04 83 00 00 01 01 06 ${text('EW-200')}`,
  ],
];

const PDU_OF = {
  rtu: (frame) => frame.subarray(1, -2),
  ascii: (frame) => bytes(frame.toString().slice(3, -4)),
};

async function start(live, framing = 'rtu', ...args) {
  const server = await live.peer('modbus_server.py', framing, ...args);
  await live.become('Master', `modbus-${framing}`);
  // Only the tests of time-outs should meet one, however busy the computer is.
  await live.inMenu('Options', () => live.set('Time-out', 20_000));
  await live.connect();
  return server;
}

const held = async (server, get, address, count = 1) =>
  (await server.ask({ get, address, count })).values;

for (const framing of ['rtu', 'ascii']) {
  test(`${framing}: every function gets its reply, and writes reach the server`, async ({
    wired: live,
  }) => {
    const server = await start(live, framing);
    for (const [message, fields, pdu] of EXCHANGES) {
      expect(await live.request(message, fields), message).toContain('Reply after');
      await live.expectRows(2);
      const reply = bytes(await live.row(2).locator('.bytes').textContent());
      expect(PDU_OF[framing](reply), message).toEqual(bytes(pdu));
      await expect(live.row(2).locator('.reply')).toContainText('ms');
    }
    expect(await held(server, 'coils', 0, 3)).toEqual([1, 1, 0]);
    expect(await held(server, 'coils', 16, 4)).toEqual([1, 1, 0, 1]);
    expect(await held(server, 'holding', 4, 2)).toEqual([(1004 & 0xf2) | (0x25 & ~0xf2), 0x1234]);
    expect(await held(server, 'holding', 10, 2)).toEqual([10, 258]);
    expect(await held(server, 'holding', 20)).toEqual([77]);
  });

  test(`${framing}: exceptions, a broadcast, and a time-out with retries`, async ({
    wired: live,
  }) => {
    const server = await start(live, framing);
    const read = (fields) => live.request('read-holding-registers', fields);
    expect(await read({ address: 199, quantity: 2 })).toContain('Exception 2');
    const uneven = { address: 0, values: 1, quantity: 2 };
    expect(await live.request('write-multiple-registers', uneven)).toContain('Exception 3');

    const broadcast = { device: 0, address: 7, value: 9 };
    expect(await live.request('write-single-register', broadcast)).toContain('no reply is due');
    await expect.poll(() => held(server, 'holding', 7)).toEqual([9]);

    await live.inMenu('Options', async () => {
      await live.set('Time-out', 200);
      await live.set('Retries', 2);
    });
    expect(await read({ device: 9, address: 0, quantity: 1 })).toContain('No reply');
    await live.expectRows(3);
    await expect(live.row(3)).toContainText('retry');
    await expect(live.row(3)).toContainText('no reply');
    await expect.poll(() => server.heard.filter(({ device }) => device === 9).length).toBe(3);
  });
}

test('the watch table imports, polls, plots, writes on request, and exports', async ({
  wired: live,
}) => {
  const server = await start(live);
  await server.ask({ set: 'holding', address: 30, values: [0xe979, 0x42f6] });
  const csv =
    'name,device,area,address,type,order,scale,unit\n' +
    '<b>Flow</b>,1,holding,30,float32,CDAB,1,m³/h\n' +
    'Level,1,holding,2,int16,ABCD,0.1,cm\n' +
    'Pump,1,coil,3,uint16,ABCD,1,\n' +
    'Gone,1,input,500,uint16,ABCD,1,\n' +
    'Odd,1,holding,0,real,ABCD,1,\n';
  await live.importRows(csv);
  await expect(live.watchRow('Odd')).toContainText('The type is not one of uint16');
  expect(server.heard).toEqual([]);

  await live.set('Polling period', 100);
  await live.press('Start polling');
  const value = (name) => live.watchRow(name).locator('td.value');
  await expect(value('<b>Flow</b>')).toHaveText('123.456');
  await expect(value('Level')).toHaveText('100.2');
  await expect(value('Pump')).toHaveText('1');
  await expect(live.watchRow('Gone')).toContainText('Exception 2');

  const level = live.watchRow('Level');
  await level.getByRole('checkbox', { name: 'Plot' }).check();
  await live.set('New value', '-2.5', level);
  await server.ask({ set: 'holding', address: 2, values: [7] });
  await expect(value('Level')).toHaveText('0.7');
  expect(server.heard.every((request) => request.function <= 4)).toBe(true);
  await level.getByRole('button', { name: 'Write' }).click();
  await expect(value('Level')).toHaveText('-2.5');
  expect(await held(server, 'holding', 2)).toEqual([0x10000 - 25]);
  await expect(live.page.getByRole('region', { name: 'Plot' })).toContainText('-2.5 to 100.2 cm');

  const download = live.page.waitForEvent('download');
  await live.press('Export CSV');
  expect(await readFile(await (await download).path(), 'utf8')).toBe(`\uFEFF${csv}`);
});

test('a scan finds the ids by reads alone, and can be cancelled', async ({ wired: live }) => {
  const server = await start(live, 'rtu', '--ids', '2,4');
  await live.press('Scan');
  await live.set('Ids to scan', '1-4');
  await live.set('Wait for each', 1500);
  await live.press('Start the scan');
  await expect(live.tools).toContainText('4 of 4 asked, 2 found');
  await expect(live.tools.getByRole('listitem')).toHaveText([/Device 2/, /Device 4/]);

  await live.set('Ids to scan', '');
  await live.press('Start the scan');
  await expect(live.tools.getByRole('progressbar')).toHaveAttribute('max', '247');
  await live.press('Cancel');
  await expect(live.tools.getByRole('progressbar')).toBeHidden();
  expect(new Set(server.heard.map((request) => request.function))).toEqual(new Set([3]));
});

// A hidden tab slows the page's timers. A page that stands still altogether is the harder case.
test('polling goes on from another page, and while the page stands still', async ({
  wired: live,
}) => {
  const server = await start(live);
  await live.importRows('name,address\nA,0');
  await live.set('Polling period', 20);
  await live.press('Start polling');
  const morePolls = async () => {
    const before = server.heard.length;
    await expect.poll(() => server.heard.length).toBeGreaterThan(before + 20);
  };

  await live.goTo('Decode');
  await morePolls();
  const dialog = live.page.waitForEvent('dialog');
  const blocked = live.page.evaluate(() => alert('This stops the main thread.'));
  await dialog;
  await morePolls();
  await (await dialog).dismiss();
  await blocked;

  await live.goTo('Live');
  await expect(live.watchRow('A').locator('td.value')).toHaveText('1000');
  await expect(live.status).not.toContainText('unanswered');
});

test('the Build page sends a frame, a sequence, and a sequence again and again', async ({
  wired: live,
}) => {
  const server = await start(live);
  const functions = () => server.heard.map((request) => request.function);
  await live.goTo('Build');
  for (const message of ['read-holding-registers', 'read-input-registers']) {
    await live.select('Message').selectOption(message);
    await live.press('Keep');
  }
  const saved = live.page.getByRole('region', { name: 'Saved frames' }).getByRole('listitem');
  await saved.nth(1).getByRole('button', { name: 'Send' }).click();
  await expect(live.status).toContainText(/Reply after .*: 31000/);

  await live.press('Send ticked');
  await expect.poll(functions).toEqual([4, 3, 4]);

  await live.set('The period in ms', 50);
  await live.tick('Repeat every');
  await live.press('Send ticked');
  await expect.poll(() => functions().slice(3, 9)).toEqual([3, 4, 3, 4, 3, 4]);
  const stop = live.page.getByRole('button', { name: 'Stop' });
  await stop.click();
  await expect(stop).toBeHidden();

  await live.press('Send ticked');
  await expect(stop).toBeVisible();
  await saved.first().getByRole('button', { name: 'Delete' }).click();
  await expect(stop).toBeHidden();
});
