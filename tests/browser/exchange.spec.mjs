// Exports, workspace files and links, and the samples of each stored format.
import { readFileSync, readdirSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { Captures, bookmark, filterOf, meterLog, saved, showSide } from './captures.mjs';
import { Live, READ, REPLY, expect, test } from './live.mjs';
import { store, storeBytes } from './stored.mjs';

const SAMPLES = new URL('../formats/', import.meta.url);
const VERSIONS = readdirSync(SAMPLES).filter((name) => /^\d+$/.test(name));
const sample = (version, name) => readFileSync(new URL(`${version}/${name}`, SAMPLES));

const DEFINITION = `version = 1
name = "pump"
title = "My pump"

[frame]
start = "AA"
size = 4

[check]
algorithm = "SUM-8"

[[message]]
name = "speed"
fields = [{ name = "rpm", type = "u16" }]
`;
const SCENARIO = `title = "My bus"
protocol = "modbus-rtu"

[[node]]
kind = "meter"

[[request]]
read = "voltage"
`;

const pack = (plain) => `1.${deflateSync(plain).toString('base64url')}`;

const text = (page, name) => page.getByRole('textbox', { name, exact: true });

async function define(app, source) {
  await app.press('Your formats');
  await app.press('Write a definition');
  await text(app.page, 'Definition text').fill(source);
}

async function writeScenario(app) {
  await app.goTo('Simulate');
  await app.page.getByRole('group', { name: 'Guide' }).getByText('Scenario').click();
  await text(app.page, 'Scenario text').fill(SCENARIO);
}

/** Makes something of every kind that is kept. */
async function fillWorkspace(live) {
  const { page } = live;
  await live.select('Parity').selectOption({ label: 'odd' });
  await live.connect();
  await live.sendHex(READ.toString('hex'));
  await live.expectRows(1);
  await live.port.feed(REPLY);
  await live.port.failRead('ParityError');
  await live.expectRows(3);
  await bookmark(live, 3, 'the pump started');
  await live.become('Master', 'modbus-rtu');
  await live.importRows('name,device,area,address\nFlow,1,holding,107\n');
  await expect(live.watchRow('Flow')).toBeVisible();

  await live.goTo('Decode');
  await live.box.fill(meterLog(3));
  await define(live, DEFINITION);
  await live.press('Close');
  await live.select('Protocol').selectOption('modbus-rtu');
  await live.expectRows(12);
  await bookmark(live, 2, 'größer');
  await filterOf(live).fill('device == 1');

  await live.goTo('Build');
  await text(page, 'Name').fill('My frame');
  await live.press('Keep');
  await expect(page.getByRole('listitem', { name: 'My frame' })).toBeVisible();
  await writeScenario(live);
  await page.evaluate(() => (location.hash = '#/simulate/character'));
  await live.press('Back to your scenario');
  await live.goTo('Verify');
  await text(page, 'Scenario').fill(SCENARIO.replace('My bus', 'To verify'));
}

/** Finds all of that. */
async function expectWorkspace(live) {
  const { page } = live;
  await live.goTo('Decode');
  await expect(live.box).toHaveValue(meterLog(3));
  await live.expectRows(6);
  await expect((await showSide(live, 'Bookmarks')).getByRole('textbox')).toHaveValue('größer');
  await expect(live.select('Protocol')).toContainText('My pump');

  await live.goTo('Live');
  await expect(live.select('Parity').locator(':checked')).toHaveText('odd');
  await live.expectRows(3);
  await expect(live.row(1)).toContainText('tx');
  await expect(live.row(2)).toContainText(/rx.*17142, 59769.* ms/);
  await expect(live.row(3)).toContainText('Parity error');
  await expect(live.row(3)).toHaveClass(/bookmarked/);
  await live.become('Master', 'modbus-rtu');
  await live.press('Watch');
  await expect(live.watchRow('Flow')).toHaveCount(1);

  await live.goTo('Build');
  await expect(page.getByRole('listitem', { name: 'My frame' })).toHaveCount(1);
  await live.goTo('Simulate');
  await page.getByRole('group', { name: 'Guide' }).getByText('Scenario').click();
  await expect(text(page, 'Scenario text')).toHaveValue(SCENARIO);
}

async function freshBrowser(browser, address) {
  const page = await (await browser.newContext()).newPage();
  const app = new Live(page);
  await page.goto(address);
  await expect(app.row(1)).toBeVisible();
  return app;
}

test('an export holds the rows that match, and opens again', async ({ app }) => {
  await app.box.fill(meterLog(40));
  await filterOf(app).fill('device == 2 and n > 150');
  await app.expectRows(6);
  const frames = await app.frames();
  const files = [];
  for (const title of ['CSV, for a spreadsheet', 'JSON Lines', 'pcapng, for Wireshark']) {
    await app.press('Export');
    files.push(await saved(app, title));
  }
  expect(files.map((file) => file.name)).toEqual(['Paste.csv', 'Paste.jsonl', 'Paste.pcapng']);
  for (const { name, buffer } of files) {
    await app.clear();
    await app.openBytes(name, buffer);
    await app.expectRows(6);
    expect(await app.frames(), name).toEqual(frames);
  }
});

test('a workspace opens whole in another browser, and adds to what is there', async ({
  scripted: live,
  browser,
  address,
}, info) => {
  await fillWorkspace(live);
  await new Captures(live).show();
  const { buffer } = await saved(live, 'Save workspace');
  await info.attach('workspace.wirebench', { body: buffer });

  const other = await freshBrowser(browser, address);
  await other.box.fill('01 83 02 C0 F1');
  const captures = await new Captures(other).show();
  for (let round = 0; round < 2; round++) {
    await expect(await captures.openWorkspace(buffer)).toContainText('with 2 captures');
    await expect(captures.entries).toHaveCount(3);
  }
  await captures.close();
  await expectWorkspace(other);
});

test('a workspace that is cut off or newer is refused, and changes nothing', async ({ app }) => {
  const whole = sample(1, 'workspace.wirebench');
  const changed = (from, to) => Buffer.from(whole.toString('latin1').replace(from, to), 'latin1');
  const captures = await new Captures(app).show();
  for (const [buffer, reason] of [
    [whole.subarray(0, -1), 'cut off'],
    [changed('workspace 1', 'workspace 2'), 'from a newer wirebench (format 2)'],
    [changed('{"version":1,"value":{"name"', '{"version":2,"value":{"name"'), 'is from a newer'],
    [Buffer.from('01 03'), 'no workspace file'],
  ]) {
    await expect(await captures.openWorkspace(buffer)).toContainText(reason);
    await expect(captures.entries).toHaveCount(0);
  }
});

for (const version of VERSIONS) {
  test(`the workspace file of format ${version} opens`, async ({ app }) => {
    await app.openBytes('dropped.bin', sample(version, 'workspace.wirebench'));
    const captures = new Captures(app);
    await expect(captures.entries).toHaveCount(2);
    await captures.close();
    await expectWorkspace(new Live(app.page));
  });

  test(`the database of format ${version} opens`, async ({ app: { page } }) => {
    const { texts, parts } = JSON.parse(sample(version, 'database.json'));
    for (const [key, text] of Object.entries(texts)) await store(page, key, text);
    for (const [id, hex] of Object.entries(parts))
      await storeBytes(page, id, Buffer.from(hex, 'hex'));
    await page.evaluate(() => sessionStorage.clear());
    await page.reload();
    await expectWorkspace(new Live(page));
  });

  test(`the links of format ${version} open`, ({ app, address }) =>
    expectLinks(new Live(app.page), JSON.parse(sample(version, 'links.json')), address));
}

async function share(app, within = app.page) {
  await within.getByRole('button', { name: 'Share' }).click();
  const link = await text(app.page, 'Link').inputValue();
  await app.page.keyboard.press('Escape');
  return new URL(link).hash;
}

async function expectLinks(app, links, address) {
  const { page } = app;
  await page.goto(address + links.paste);
  await app.expectRows(1);
  await expect(app.row(1)).toContainText('1500');
  await expect(filterOf(app)).toHaveValue('rpm > 1000');
  await expect(page).toHaveURL(/#\/decode$/);
  await page.goto(address + links.definition);
  await expect(text(page, 'Definition text')).toHaveValue(/My pump/);
  await page.goto(address + links.frame);
  await expect(page.getByRole('group', { name: 'Frame bytes' })).toHaveText(/^07 01 /);
  await page.goto(address + links.scenario);
  await page.getByRole('group', { name: 'Guide' }).getByText('Scenario').click();
  await expect(text(page, 'Scenario text')).toHaveValue(SCENARIO);
}

test('links carry their things, and overwrite and send nothing', async ({
  scripted: live,
  browser,
  address,
}, info) => {
  const app = await freshBrowser(browser, address);
  await app.box.fill('AA 05 DC 8B\nAA 00 64 0E');
  await define(app, DEFINITION);
  await filterOf(app).fill('rpm > 1000');
  await app.expectRows(1);
  const links = { paste: await share(app, app.input) };
  links.definition = await share(app, app.page.getByRole('region', { name: 'Definition' }));
  await app.goTo('Build');
  await text(app.page, 'Device').fill('7');
  await expect(app.page.getByRole('group', { name: 'Frame bytes' })).toHaveText(/^07 01 /);
  links.frame = await share(app);
  await writeScenario(app);
  links.scenario = await share(app);
  await info.attach('links.json', { body: JSON.stringify(links, null, 2) });

  // This user has a paste, another definition of that name, a scenario and an open port.
  await live.connect();
  await live.goTo('Decode');
  await live.box.fill('01 83 02 C0 F1');
  await define(live, DEFINITION.replace('My pump', 'Older pump').replace('"AA"', '"BB"'));
  await writeScenario(live);
  await text(live.page, 'Scenario text').fill(SCENARIO.replace('My bus', 'Older bus'));
  await expectLinks(live, links, address);
  await live.press('Back to your scenario');
  await expect(text(live.page, 'Scenario text')).toHaveValue(/Older bus/);
  await live.goTo('Decode');
  await expect(live.select('Protocol').getByRole('option', { name: /pump$/ })).toHaveCount(2);
  await expect((await new Captures(live).show()).entries).toHaveCount(2);
  expect(await live.port.written()).toHaveLength(0);
  expect(await live.port.opens()).toHaveLength(1);
});

test('a student on a phone follows a link to a broken bus, and sees its fault', async ({
  page,
  address,
}) => {
  const broken = `about = "Who is silent?"\n${SCENARIO}\n[[fault]]\nkind = "dead"\nnode = "Meter 1"\n`;
  await page.setViewportSize({ width: 390, height: 800 });
  await page.goto(`${address}#/simulate?share=${pack(`${broken.length} scenario\n${broken}`)}`);
  const bus = page.getByRole('region', { name: 'Bus' });
  await expect(bus.getByText('Who is silent?')).toBeInViewport();
  await expect(bus.getByRole('button', { name: 'Play' })).toBeInViewport();
  await expect(page.getByRole('grid', { name: 'Frames' })).toContainText('no reply');
});

test('a link says if it works on this computer only, and plain http serves a class', async ({
  page,
  address,
}) => {
  const classroom = 'http://classroom.test/';
  await page.context().route(`${classroom}**`, async (route) => {
    const url = route.request().url().replace(classroom, address);
    await route.fulfill({ response: await route.fetch({ url }) });
  });
  for (const [start, warnings] of [
    [address, 1],
    [classroom, 0],
  ]) {
    await page.goto(`${start}#/simulate?share=${pack(`${SCENARIO.length} scenario\n${SCENARIO}`)}`);
    await expect(page.getByRole('grid', { name: 'Frames' })).toContainText('Read');
    await page.getByRole('button', { name: 'Share' }).click();
    await expect(text(page, 'Link')).toHaveValue(new RegExp(`^${start}`));
    await expect(page.getByText('works on this computer only')).toHaveCount(warnings);
  }
});

test('a link that is cut, newer or too large says so', async ({ app, page, address }) => {
  await app.box.fill('01 83 02 C0 F1');
  for (const [packed, reason] of [
    [pack('5 paste\n01 03').slice(0, -4), 'cut it short'],
    ['2.AAAA', 'from a newer wirebench'],
    [pack(`9000000 paste\n${'0'.repeat(9_000_000)}`), 'more than the 256 KiB'],
    [pack('1 port\nx'), 'nothing to open'],
  ]) {
    await page.goto(`${address}#/decode?share=${packed}`);
    await expect(page.getByRole('alert')).toContainText(reason);
    await expect(app.box).toHaveValue('01 83 02 C0 F1');
  }
});
