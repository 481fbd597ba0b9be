// A maker's first hour: an unknown device, from its baud rate to a command.
import { expect, test } from './live.mjs';

function sentence(body) {
  const sum = [...Buffer.from(body)].reduce((sum, byte) => sum ^ byte);
  return `$${body}*${sum.toString(16).toUpperCase().padStart(2, '0')}\r\n`;
}

/** Goes from a connected port at the wrong rate to the builder, in the device's format. */
async function workOut(live, { line, frame }) {
  await live.press('Find the baud rate');
  await expect(live.connection).toContainText(`the bytes look right at ${line}`);
  await expect(live.connection).toContainText('No protocol fits');
  await live.press('Work out this protocol');
  await expect(live.page.getByRole('region', { name: 'Definition' })).toContainText('Worked out');
  await expect(live.grid).toContainText(frame);
  await live.port.talk(null);
  await live.goTo('Build');
  await live.select('Protocol').selectOption('inferred');
}

test('an unknown device gives up its line and its format, and takes a command', async ({
  scripted: live,
}) => {
  const readings = Array.from({ length: 60 }, (_, at) => `TANK,${(at * at * 37) % 1009},${at % 7}`);
  await live.port.talk({ baudRate: 19200 }, readings.map(sentence).join(''));
  await live.connect();
  await workOut(live, { line: '19200 8N1', frame: 'TANK' });

  const form = live.page.getByRole('region', { name: 'Builder' });
  await form.getByRole('button', { name: 'Text' }).click();
  await form.getByRole('textbox', { name: 'Data' }).fill('PUMP,1');
  await live.press('Send');
  await expect.poll(async () => String(await live.port.written())).toBe(sentence('PUMP,1'));
});

function packet(kind, data) {
  const body = [kind, data.length, ...data];
  return Buffer.from([0x55, 0xaa, ...body, body.reduce((sum, byte) => sum + byte) % 256]);
}

test('so does a binary one, after a spell at the wrong rate', async ({ scripted: live }) => {
  const reading = (at) =>
    [at, 90, (at * 37) % 256, 0, (at * at) % 97, 3].slice(0, 2 + (at % 3) * 2);
  const packets = Array.from({ length: 60 }, (_, at) => packet(1 + (at % 3), reading(at)));
  await live.port.talk({ baudRate: 38400 }, Buffer.concat(packets));
  await live.connect();
  await expect(live.row(1)).toBeVisible();
  await workOut(live, { line: '38400 8N1', frame: '55 AA 02 04' });

  await live.set('Type', 9);
  await live.set('Counter', 0);
  await live.set('Data', '01');
  await live.press('Send');
  await expect.poll(() => live.port.written()).toEqual(packet(9, [0, 90, 1]));
});
