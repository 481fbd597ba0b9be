// What outlasts a reload, a killed tab, a crashed worker, a full store and a second tab.
import { App, watchForFaults } from './app.mjs';
import { Captures, bookmark, saved, spaced } from './captures.mjs';
import { Live, READ, REPLY, expect, test } from './live.mjs';
import { scriptPort } from './rig/scripted-port.mjs';
import { fillStore, store, stored, storedRecording } from './stored.mjs';
import { crash } from './workers.mjs';

const EXCHANGE = Buffer.concat([READ, REPLY]);
const OTHER = '01 83 02 C0 F1';

async function record(live, exchanges) {
  const before = Number(await live.grid.getAttribute('aria-rowcount')) - 1;
  await live.port.feed(Buffer.concat(Array(exchanges).fill(EXCHANGE)));
  await live.expectRows(before + 2 * exchanges);
}

/** Waits until the recording in the database has this many exchanges. */
async function expectStored(page, exchanges) {
  const count = async () =>
    (await storedRecording(page)).toString('hex').split(REPLY.toString('hex'));
  await expect.poll(count).toHaveLength(exchanges + 1);
}

async function openTab(context, address) {
  const page = await context.newPage();
  await page.goto(address);
  return new Live(page);
}

test('a reload brings back the paste with its choices, and a file', async ({ app, page }) => {
  const text = ':0103006B00028F\r\n:0203006B00028E\r\n';
  await app.paste(text);
  await app.select('Addresses').selectOption({ label: 'from 1' });
  await page.reload();
  await expect(app.box).toHaveValue(text.replaceAll('\r', ''));
  await expect(app.row(2)).toContainText('from 108');
  await expect(app.row(2)).toContainText('0D 0A');

  await app.openBytes('bus.bin', EXCHANGE);
  await expect(app.row(2)).toContainText('17142');
  await expect.poll(async () => (await stored(page, 'shown.decode')) ?? '').toContain('"value":"');
  await page.reload();
  await expect(app.input).toContainText('bus.bin, 17 bytes');
  await expect(app.row(2)).toContainText('17142');
});

test('earlier captures are listed, named, opened and deleted', async ({ app, page }) => {
  await app.paste(spaced(EXCHANGE));
  await app.expectRows(2);
  await page.keyboard.press('ControlOrMeta+A');
  await app.paste(OTHER);
  await app.expectRows(1);
  const captures = await new Captures(app).show();
  await expect(captures.entries).toHaveText([/1 frame · 1 refused/, /Modbus RTU · 2 frames/]);
  await captures.entries.last().getByRole('textbox').fill('<i>boiler</i>');
  await captures.pressIn('2 frames', 'Open');
  await expect(app.box).toHaveValue(spaced(EXCHANGE));

  await captures.show();
  await captures.pressIn('1 frame', 'Delete');
  await expect(captures.entries).toHaveCount(2);
  await captures.pressIn('1 frame', 'Delete for good');
  await expect(captures.entries).toHaveCount(1);
  await page.reload();
  await captures.show();
  await expect(captures.entries.getByRole('textbox')).toHaveValue('<i>boiler</i>');
});

test('a recording outlasts its tab, a new paste and Clear', async ({ scripted: live, address }) => {
  await live.connect();
  await record(live, 3);
  await live.port.failRead('FramingError');
  await live.expectRows(7);
  await record(live, 1);
  await live.goTo('Decode');
  await live.paste(OTHER);
  await expectStored(live.page, 4);
  const context = live.page.context();
  await live.page.close({ runBeforeUnload: false });

  const again = await openTab(context, `${address}#/live`);
  await again.expectRows(9);
  await expect(again.row(7)).toContainText('Framing error');
  await expect(again.connection).toContainText('Connecting starts a new recording');
  await again.row(1).click();
  await expect(again.inspector).toContainText(`At ${new Date().getFullYear()}-`);
  await again.clear();
  await (await new Captures(again).show()).pressIn('Recorded', 'Open');
  await expect(again.input).toContainText('read as a recording');
  await again.expectRows(9);
  await expect(again.row(7)).toContainText('Framing error');
});

test('a bookmark made before its recording is first stored stays', async ({ scripted: live }) => {
  const holdBack = () => {
    // Arrays carry the recording, and answer no request.
    const [post, held] = [self.postMessage.bind(self), []];
    self.postMessage = (it) => (Array.isArray(it) ? held.push(it) : post(it));
    self.release = () => {
      self.postMessage = post;
      held.forEach((it) => post(it));
    };
  };
  await expect.poll(() => live.page.workers()).toHaveLength(2);
  const workers = live.page.workers();
  for (const worker of workers) await worker.evaluate(holdBack);
  await live.connect();
  await record(live, 1);
  await bookmark(live, 2, 'early');
  expect(await storedRecording(live.page)).toHaveLength(0);
  for (const worker of workers) await worker.evaluate(() => self.release());
  await expectStored(live.page, 1);
  await live.page.reload();
  await expect(live.row(2)).toHaveClass(/bookmarked/);
});

test('a bookmark in the example stays when that is edited', async ({ app, page }) => {
  await bookmark(app, 2, 'mine');
  await app.box.press('Control+End');
  await page.keyboard.type(' ');
  const captures = await new Captures(app).show();
  await expect(captures.entries).toHaveCount(1);
  await captures.close();
  await expect(page.getByRole('textbox', { name: 'Note' })).toHaveValue('mine');
});

test('a recording is stored while the timers of its page stand still', async ({
  scripted: live,
}) => {
  await live.connect();
  // As in a tab that has been hidden for long.
  await live.page.evaluate(() => {
    for (let timer = setTimeout(() => {}); timer > 0; timer--) clearInterval(timer);
  });
  await live.port.feed(EXCHANGE);
  await expectStored(live.page, 1);
});

test('after a crash of its worker, the recording is back and goes on', async ({
  page,
  address,
}) => {
  const live = new Live(page);
  live.port = await scriptPort(page);
  await live.start(address);
  await live.connect();
  await record(live, 2);
  await expectStored(page, 2);
  await live.press('Disconnect');
  await expect.poll(() => live.port.isOpen()).toBe(false);
  await crash(page.workers().at(-1));
  await expect(page.getByRole('alert')).toContainText('has been restarted');
  await live.connect();
  await live.expectRows(4);
  await record(live, 1);
  await expectStored(page, 3);
  await page.reload();
  await live.expectRows(6);
  await expect((await new Captures(live).show()).entries).toHaveCount(1);
});

test('a full store is reported, recording goes on, and nothing is lost once there is room', async ({
  scripted: live,
}) => {
  const { page } = live;
  await live.connect();
  await record(live, 1);
  await expectStored(page, 1);
  const makeRoom = await fillStore(page);
  await record(live, 1);
  await expect(page.getByRole('alert')).toContainText('its storage is full');
  await record(live, 1);
  await live.press('Export');
  const { buffer } = await saved(live, 'Raw bytes');
  expect(buffer).toEqual(Buffer.concat([EXCHANGE, EXCHANGE, EXCHANGE]));

  await makeRoom();
  await page.evaluate(() => {
    const later = Date.now() + 60_000;
    Date.now = () => later;
  });
  await record(live, 1);
  await expectStored(page, 4);
  await page.reload();
  await live.expectRows(8);
});

test('without storage the app works, says so, and can save a file', async ({ page, address }) => {
  await page.addInitScript(() => {
    IDBFactory.prototype.open = () => {
      throw new DOMException('no', 'SecurityError');
    };
  });
  const [app, faults] = [new App(page), watchForFaults(page, address)];
  await page.goto(address);
  await expect(app.row(1)).toBeVisible();
  await expect(page.getByRole('alert')).toHaveCount(0);
  await app.box.fill(OTHER);
  await app.expectRows(1);
  await expect(page.getByRole('alert')).toContainText('turned off');
  await new Captures(app).show();
  expect((await saved(app, 'Save workspace')).buffer.toString()).toContain(OTHER);
  expect(faults).toEqual([]);
});

test('two tabs that edit one paste each keep their own', async ({ app, context, address }) => {
  await app.box.fill(OTHER);
  await expect.poll(() => stored(app.page, 'shown.decode')).toBeDefined();
  const other = await openTab(context, address);
  await expect(other.box).toHaveValue(OTHER);
  await other.box.fill(spaced(READ));
  await app.box.fill(spaced(REPLY));
  await expect((await new Captures(app).show()).entries).toHaveCount(2);
  for (const [tab, bytes] of [
    [app, REPLY],
    [other, READ],
  ]) {
    await tab.page.reload();
    await expect(tab.box).toHaveValue(spaced(bytes));
  }
});

test('a capture from a newer version is named as such, and left alone', async ({ app, page }) => {
  const text = '{"version":2,"value":{}}';
  await store(page, 'capture/1', text);
  await store(page, 'shown.decode', '{"version":1,"value":"1"}');
  await page.evaluate(() => sessionStorage.clear());
  await page.reload();
  await expect(app.input).toContainText('an example');
  const captures = await new Captures(app).show();
  await expect(captures.entries).toContainText('This capture is from a newer wirebench');
  await expect(captures.entries.getByRole('button', { name: 'Open' })).toBeDisabled();
  expect(await stored(page, 'capture/1')).toBe(text);
});
