// AMASP, AB485 and brace in both roles, against peers that share no code with ours.
import { expect, test } from './live.mjs';

const hex = (text) => Buffer.from(text).toString('hex').toUpperCase();
const timeout = 20;

async function start(live, mode, protocol) {
  await live.become(mode, protocol);
  await live.inMenu('Options', () => live.set('Time-out', mode === 'Master' ? 20_000 : 300));
  await live.connect();
}

async function answerAs(live, ids) {
  await live.set('Ids to stand in for', ids);
  await live.press('Start answering');
  await expect(live.page.getByRole('button', { name: 'Stop answering' })).toBeVisible();
}

async function addRule(live, request, answer, data) {
  const rules = live.tools.getByRole('table', { name: 'Rules' }).locator('tbody tr');
  const before = await rules.count();
  await live.press('Add a rule');
  await expect(rules).toHaveCount(before + 1);
  await live.set("Rule's request", request, rules.first());
  await rules.first().getByRole('combobox').selectOption(answer);
  await live.set("Rule's bytes or code", data, rules.first());
}

test('our AMASP master asks under every check, and answers an interrupt', async ({
  wired: live,
}) => {
  const slave = await live.peer('amasp_peer.py', 'slave');
  await start(live, 'Master', 'amasp');
  for (const eca of [0, 1, 2, 3, 4, 5]) {
    const outcome = await live.request('request', { eca, device: 15, payload: hex('abc') });
    expect(outcome).toMatch(/Reply after .*"cba"/);
    expect(slave.heard.at(-1)).toMatchObject({ eca, payload: hex('abc') });
  }
  expect(await live.request('request', { payload: hex('FAIL') })).toContain('✕ Error 66');

  const answer = await slave.ask({ interrupt: 7, timeout });
  expect(answer).toMatchObject({ kind: 'error', device: 15, code: 0 });
  await expect(live.interrupts.getByRole('listitem')).toHaveText([/device 15, interrupt 7/]);
});

test('our AMASP slave answers by rule, and repeats an interrupt until it is answered', async ({
  wired: live,
}) => {
  const master = await live.peer('amasp_peer.py', 'master');
  await start(live, 'Slave', 'amasp');
  await addRule(live, 'text:LED', 'data', 'text:on');
  await addRule(live, 'FF', 'error', '0x42');
  await answerAs(live, '15');

  const ask = (request, eca) => master.ask({ request, eca, timeout });
  for (const eca of [0, 1, 2, 3, 4, 5]) {
    expect(await ask(hex('LED?'), eca)).toMatchObject({ eca, payload: hex('on') });
  }
  expect(await ask('FF01', 5)).toMatchObject({ kind: 'error', code: 0x42 });
  expect(await ask('0D0A213F', 5)).toMatchObject({ kind: 'response', payload: '0D0A213F' });

  await master.ask({ ignore: 1 });
  await live.set('Interrupt code', 9);
  await live.press('Raise');
  await expect(live.interrupts).toContainText('device 15, interrupt 9, acknowledged');
  expect(master.heard.slice(0, 2)).toMatchObject([
    { code: 9, acknowledged: false },
    { code: 9, acknowledged: true },
  ]);
});

for (const [options, flags] of [
  [{}, []],
  [{ bcc: 'whole', width: '2' }, ['--bcc', 'whole', '--width', '2']],
]) {
  const choose = async (live) => {
    for (const [key, value] of Object.entries(options)) {
      await live.inMenu('Options', () => live.select(key).selectOption(value));
    }
  };

  test(`our AB485 master views and edits a memory ${flags.join(' ')}`, async ({ wired: live }) => {
    const slave = await live.peer('ab485_peer.py', 'slave', ...flags);
    await start(live, 'Master', 'ab485');
    await choose(live);
    await live.press('Memory');
    await live.set('Device', 5);
    await live.set('From', '0x1230');
    await live.press('Read');
    await expect(live.item(0x1234)).toHaveValue('46');

    await live.set(`Address ${0x1234}`, 'AA');
    await live.set(`Address ${0x1235}`, '155');
    await expect(live.tools).toContainText('An item takes 0 to FF');
    await live.set(`Address ${0x1235}`, '55');
    expect(slave.heard.map((request) => request.kind)).toEqual(['read']);
    await live.press('dec');
    await expect(live.item(0x1235)).toHaveValue('85');
    await live.press('Write 2 changes');
    await expect(live.item(0x1234)).not.toHaveClass(/edited/);
    expect(await slave.ask({ get: 0x1233, count: 4 })).toEqual({ data: '45AA5548' });
  });

  test(`our AB485 slave is read and written ${flags.join(' ')}`, async ({ wired: live }) => {
    const master = await live.peer('ab485_peer.py', 'master', ...flags);
    await start(live, 'Slave', 'ab485');
    await choose(live);
    await answerAs(live, '5');
    await live.press('Memory');
    await live.set('Device', 5);
    await live.set('Address 2', '7E');
    await expect(live.item(2)).not.toHaveClass(/edited/);

    const written = await master.ask({ write: 3, data: 'AA55', timeout });
    expect(written).toEqual({ kind: 'write-answer', id: 5 });
    await expect(live.item(4)).toHaveValue('55');
    expect(await master.ask({ read: 1, count: 4, timeout })).toMatchObject({ data: '007EAA55' });
    expect(await master.ask({ read: 0xffff, count: 2, timeout: 0.5 })).toEqual({ timeout: true });
  });
}

test('our brace peer sends, hears, and answers by rule', async ({ wired: live }) => {
  const peer = await live.peer('brace_peer.py', 9);
  await start(live, 'Master', 'brace');
  const frame = { destination: 9, source: 4, data: hex(':{}') };
  expect(await live.request('frame', frame)).toContain('Sent');
  await expect.poll(() => peer.heard).toEqual([{ from: 4, data: hex(':{}') }]);
  await peer.ask({ to: 4, data: hex('Hello') });
  await expect(live.row(2)).toContainText('"Hello"');

  await live.press('Slave');
  await addRule(live, 'text:ping', 'data', 'text:pong');
  await answerAs(live, '4');
  await peer.ask({ to: 5, data: hex('ping') });
  await peer.ask({ to: 4, data: hex('ping') });
  await expect.poll(() => peer.heard.slice(1)).toEqual([{ from: 4, data: hex('pong') }]);
});
