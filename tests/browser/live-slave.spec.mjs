// Our Modbus slave, through Chromium's own Web Serial, asked by mbpoll and by pymodbus.
import { bytes, expect, test } from './live.mjs';
import { mbpoll } from './rig/peer.mjs';

async function standIn(live, ids, protocol = 'modbus-rtu') {
  await live.become('Slave', protocol);
  await live.set('Ids to stand in for', ids);
  await live.set('Last address', 99);
  await live.connect();
}

async function answer(live) {
  await live.press('Start answering');
  await expect(live.page.getByRole('button', { name: 'Stop answering' })).toBeVisible();
}

async function store(live, device, area, items) {
  await live.press('Memory');
  await live.set('Device', device);
  await live.select('Area').selectOption(area);
  for (const [address, value] of Object.entries(items)) {
    await live.set(`Address ${address}`, value);
    await expect(live.item(address)).not.toHaveClass(/edited/);
    await expect(live.item(address)).toHaveValue(String(value));
  }
}

test('mbpoll reads and writes each device of a MultiSlave', async ({ wired: live }) => {
  const run = async (flags, ...values) => {
    const fixed = '-m rtu -b 9600 -P none -0 -1 -q -o 10';
    const { output } = await mbpoll([
      ...`${fixed} ${flags}`.split(' '),
      live.cable.farEnd,
      ...values,
    ]);
    return output;
  };
  const read = async (flags) => [...(await run(flags)).matchAll(/\]:\s+(\S+)/g)].map((it) => it[1]);

  await standIn(live, '3, 7');
  await store(live, 3, 'input', { 1: 11 });
  await store(live, 7, 'input', { 1: 22 });
  await store(live, 7, 'discrete', { 2: 1 });
  expect(await run('-a 3 -t 3 -r 0 -o 0.3')).toContain('timed out');
  await answer(live);

  expect(await read('-a 3,7 -t 3 -r 0 -c 2')).toEqual(['0', '11', '0', '22']);
  expect(await read('-a 7 -t 1 -r 1 -c 3')).toEqual(['0', '1', '0']);
  expect(await run('-a 7 -t 0 -r 4', 1, 0, 1)).toContain('Written 3');
  expect(await read('-a 3,7 -t 0 -r 6')).toEqual(['0', '1']);
  expect(await run('-a 7 -t 4:float -B -r 8', 123.456)).toContain('Written 1');
  await live.select('Area').selectOption('holding');
  await expect(live.item(8)).toHaveValue(String(0x42f6));
  await expect(live.item(9)).toHaveValue(String(0xe979));

  expect(await run('-a 3 -t 4 -r 99 -c 2')).toContain('Illegal data address');
  expect(await run('-a 4 -t 4 -r 0 -o 0.3')).toContain('timed out');

  await live.press('Devices');
  await live.tick('Share one set of data');
  await expect.poll(() => read('-a 3,7 -t 3 -r 1')).toEqual(['11', '11']);
});

for (const framing of ['rtu', 'ascii']) {
  test(`${framing}: pymodbus's client gets every function from a MultiSlave`, async ({
    wired: live,
  }) => {
    await standIn(live, '1-2', `modbus-${framing}`);
    await store(live, 1, 'input', { 0: 5 });
    await store(live, 1, 'discrete', { 1: 1 });
    await answer(live);
    const client = await live.peer('modbus_client.py', framing, '--timeout', 20);
    const eight = (...on) => [0, 1, 2, 3, 4, 5, 6, 7].map((bit) => on.includes(bit));
    const record = { file: 4, record: 7 };
    const calls = [
      ['write_coil', { address: 0, value: true }, { address: 0 }],
      ['write_coils', { address: 2, values: [true, true] }, { count: 2 }],
      ['read_coils', { address: 0, count: 8 }, { bits: eight(0, 2, 3) }],
      ['read_discrete_inputs', { address: 0, count: 8 }, { bits: eight(1) }],
      ['read_exception_status', {}, { status: 0b1101 }],
      ['write_register', { address: 4, value: 0x12 }, { registers: [0x12] }],
      ['write_registers', { address: 0, values: [2, 30, 40] }, { count: 3 }],
      ['mask_write_register', { address: 4, and_mask: 0xf2, or_mask: 0x25 }, { or_mask: 0x25 }],
      ['read_holding_registers', { address: 2, count: 3 }, { registers: [40, 0, 0x17] }],
      ['read_holding_registers', { address: 2, count: 1, device_id: 2 }, { registers: [0] }],
      ['read_input_registers', { address: 0, count: 1 }, { registers: [5] }],
      [
        'readwrite_registers',
        { read_address: 1, read_count: 2, write_address: 2, values: [41] },
        { registers: [30, 41] },
      ],
      ['read_fifo_queue', { address: 0 }, { values: [30, 41] }],
      ['write_file_record', { records: [{ ...record, data: '06AF' }] }, { records: ['06AF'] }],
      ['read_file_record', { records: [{ ...record, count: 2 }] }, { records: ['06AF0000'] }],
      ['diag_query_data', { msg: 'A537' }, { message: 'A537' }],
      ['diag_get_comm_event_counter', {}, { count: 15 }],
      ['diag_get_comm_event_log', {}, { event_count: 15, message_count: 18 }],
      ['report_device_id', {}, { identifier: expect.stringMatching(/^01FF/) }],
      ['read_device_information', { read_code: 1 }, { information: { 0: 'wirebench' } }],
      ['read_holding_registers', { address: 99, count: 2 }, { exception: 2 }],
      ['write_register', { address: 9, value: 8, device_id: 0 }, { sent: true }],
      ['read_holding_registers', { address: 9, count: 1, device_id: 2 }, { registers: [8] }],
    ];
    for (const [call, args, expected] of calls) {
      expect(await client.ask({ call, args }), call).toMatchObject(expected);
    }
    await expect(live.status).toContainText(`${2 * calls.length - 1} frames · 1 refused`);
  });
}

test("a SuperSlave's broadcast changes an unmodified pymodbus server", async ({ wired: live }) => {
  await standIn(live, '5');
  await live.tick('SuperSlave');
  await store(live, 5, 'holding', { 4: 111, 5: 222 });
  await answer(live);

  // The test is the master. The server has a cable of its own, and hears all that is on the bus.
  const master = live.farEnd();
  const spare = await live.plug('spare');
  const server = await live.peer('modbus_server.py', 'rtu');
  const toServer = live.farEnd({ farEnd: spare.nearEnd });
  // Device 5 may broadcast within 1500 ms: its registers 4 and 5, to everyone's 20 and 21.
  const superRequest = bytes('05 41 05DC 0004 0002 0014 D1B9');
  await Promise.all([master.write(superRequest), toServer.write(superRequest)]);
  await expect.poll(() => master.received().length).toBe(13);
  await toServer.write(master.received());

  await expect
    .poll(() => server.ask({ get: 'holding', address: 19, count: 4 }))
    .toEqual({ values: [1019, 111, 222, 1022] });
  await live.expectRows(2);
  expect(master.received()).toHaveLength(13);
  await expect(live.row(2).locator('.reply')).toContainText('ms');
});
