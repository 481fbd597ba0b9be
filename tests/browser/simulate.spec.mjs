// Watching a simulated bus: time, the pictures, and the selection that links them.
import { ONE_READ, expect, test } from './simulate.mjs';

test('a newcomer finds a bus that has been running', async ({ app, simulate }) => {
  await expect(simulate.bus).toContainText('Modbus RTU · 9600 8E1 · RS-485');
  await expect(simulate.node('Meter 1')).toContainText('voltage 230.0 V');
  await expect(simulate.events.first()).toHaveAccessibleName(
    '0.0 ms, Master to Meter 1: Read 3 holding registers from 0',
  );
  await app.expectRows(6);
  await expect(app.inspector.getByRole('heading')).toHaveText('Frame 6');
  await expect(simulate.counter('Bytes')).toHaveText('50');
  await expect(simulate.counter('Useful')).toHaveText('20%');
  await expect(simulate.counter('Delay')).toHaveText('23 ms');
});

test('it steps by bit, character and frame, and rewinds', async ({ app, simulate }) => {
  await simulate.write(ONE_READ);
  await expect(simulate.sequence).toContainText('Nothing has been sent yet');
  await simulate.step('bit', 3);
  await expect(simulate.clock).toHaveText('0.300 ms');
  await expect(simulate.waveform.locator('.bit')).toHaveText(['S', '1', '0']);
  await expect(simulate.node('Master')).toContainText('waiting, sending');

  await simulate.step('character');
  await expect(simulate.clock).toHaveText('1.100 ms');
  await expect(simulate.waveform.locator('.block')).toHaveText(['01 Device']);
  await expect(simulate.node('Meter 1')).toContainText(/receiving.*woken 1×/);
  await app.expectRows(0);

  await simulate.step('frame');
  await expect(simulate.clock).toHaveText('8.800 ms');
  await expect(app.row(1)).toContainText('01 03 00 00 00 01 84 0A');
  await expect(app.row(1)).not.toContainText('no reply');
  await simulate.rewind();
  await app.expectRows(0);
  await expect(simulate.counter('Bytes')).toHaveText('0');
});

test('single keys step, play and rewind, except while typing', async ({ page, simulate }) => {
  await simulate.write(ONE_READ);
  for (const [key, time] of [
    ['b', '0.100 ms'],
    ['c', '1.100 ms'],
    ['f', '8.800 ms'],
    ['r', '0.000 ms'],
  ]) {
    await page.keyboard.press(key);
    await expect(simulate.clock).toHaveText(time);
  }
  await simulate.text.press('ControlOrMeta+End');
  await page.keyboard.type('# bcf');
  await expect(simulate.text).toHaveValue(`${ONE_READ}# bcf`);
  await expect(simulate.clock).toHaveText('0.000 ms');

  await simulate.sequence.press('p');
  await expect(simulate.bus.getByText('at rest')).toBeVisible();
});

test('it plays until it is paused, and the list keeps to the newest frame', async ({
  app,
  page,
  simulate,
}) => {
  await simulate.setSpeed('10×');
  await app.press('Play');
  await expect(simulate.counter('Frames')).toHaveText(/\d{3}/);
  await app.press('Pause');
  await simulate.step('frame');
  const newest = app.grid.getByRole('row', { selected: true });
  await expect(async () => {
    const frames = await simulate.counter('Frames').textContent();
    await expect(newest.locator('.number')).toHaveText(frames, { timeout: 500 });
  }).toPass();
  await expect(newest).toBeInViewport();

  await app.press('Play');
  await app.goTo('Decode');
  await app.goTo('Simulate');
  await expect(page.getByRole('button', { name: 'Play', exact: true })).toBeVisible();
});

test('the diagram, the list, the waveform and the inspector share a selection', async ({
  app,
  simulate,
}) => {
  const selected = simulate.waveform.locator('.block.selected');
  await simulate.event('Read 3 holding registers').click();
  await expect(app.row(1)).toHaveAttribute('aria-selected', 'true');
  await expect(app.inspector.getByRole('heading')).toHaveText('Frame 1');
  await simulate.waveform.getByTitle('03 Function').click();
  await expect(app.field('Function')).toHaveAttribute('aria-selected', 'true');
  await expect(selected).toHaveText(['03 Function']);

  await app.row(3).click();
  await expect(simulate.event('Write 500')).toHaveAttribute('aria-selected', 'true');
  await app.field('CRC').click();
  await expect(selected).toHaveText(['88 CRC', '3F CRC']);

  await simulate.sequence.press('ArrowDown');
  await expect(app.inspector.getByRole('heading')).toHaveText('Frame 4');
  await app.press('Follow');
  await expect(app.inspector.getByRole('heading')).toHaveText('Frame 6');
});

test('pressing the button lights the LED', async ({ simulate }) => {
  const node = simulate.node('Button 2');
  await expect(node).toContainText('LED off');
  await simulate.setSpeed('1×');
  await node.getByRole('button', { name: 'Press' }).click();
  await expect(node).toContainText('LED on');
  await expect(simulate.event('led is now on')).toBeAttached();
  await expect(simulate.counter('Reaction')).toHaveText(/ms/);
});

test("a node's state diagram lights the state that it is in", async ({ simulate }) => {
  await simulate.write(ONE_READ);
  await simulate.node('Meter 1').getByRole('button').click();
  await expect(simulate.state).toHaveText('idle');
  await simulate.step('character');
  await expect(simulate.state).toHaveText('receiving');
  await simulate.step('frame');
  await expect(simulate.state).toHaveText('replying');
});

test('the waveform zooms out to frames, in to words, and is dragged', async ({
  app,
  page,
  simulate,
}) => {
  const blocks = simulate.waveform.locator('.block');
  for (let times = 0; times < 6; times++) await app.press('Zoom out');
  await expect(blocks).toHaveCount(6);
  await simulate.waveform.getByTitle('2 Meter 1').click();
  await expect(app.inspector.getByRole('heading')).toHaveText('Frame 2');
  for (let times = 0; times < 7; times++) await app.press('Zoom in');
  await expect(simulate.waveform).toHaveAttribute('data-labels', 'words');

  await simulate.waveform.press('Home');
  const { x, y } = await simulate.bit('Character 1, the stop bit').boundingBox();
  await page.mouse.move(x + 10, y + 20);
  await page.mouse.down();
  await page.mouse.move(x - 330, y + 20, { steps: 4 });
  await page.mouse.up();
  await expect(simulate.bit('Character 3, the start bit')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Faults', exact: true })).toBeVisible();
});

test('full duplex has two lanes, ninth bits, and slaves that sleep', async ({ app, simulate }) => {
  await simulate.openBuiltIn('A small plant: ADROIT');
  await app.row(1).click();
  const lanes = simulate.waveform.locator('.lane');
  await expect(lanes).toHaveText([/from the master.*NPT.*141 Address/, /to the master.*NPT/]);
  await expect(simulate.node('Button 2')).toContainText(/asleep.*woken 3×/);
});

test('any of 247 slaves can be given a lane', async ({ app, simulate }) => {
  await simulate.openBuiltIn('A full bus: 247 Modbus meters');
  await expect(simulate.bus).toContainText('247 others');
  await expect(simulate.event('Master to Meter 3')).toBeVisible();
  await simulate.bus.getByTitle('Meter 200', { exact: true }).click();
  await expect(simulate.node('Meter 200')).toContainText('woken 57×');
  await app.select('Node').selectOption('Meter 2');
  await expect(simulate.node('Meter 2')).toContainText('woken 46×');
});

test('the waveform is exported as VCD', async ({ simulate }) => {
  await simulate.write(ONE_READ);
  await simulate.step('character');
  await expect(simulate.clock).toHaveText('1.100 ms');
  const dump = await simulate.download('Export VCD');
  expect(dump).toContain('$timescale 1 us $end');
  expect(dump).toContain('#1100\n0a\n#1200\n1a\n#1300\n0a\n#2000\n1a\n');
});

test('a pasted or built frame can be seen as a waveform', async ({ app, page }) => {
  const waveform = page.getByRole('application', { name: "The frame's waveform" });
  const letters = () => waveform.locator('.bit').allTextContents();
  await app.box.fill('01 03 00 00 00 01 84 0A');
  await app.expectRows(1);
  await app.press('On the wire');
  await expect.poll(async () => (await letters()).join('')).toMatch(/^S10000000PTS11000000PT/);
  await app.select('Character format').selectOption('8N2');
  await expect.poll(async () => (await letters()).join('')).toMatch(/^S10000000TTS11000000TT/);
  await app.field('CRC').click();
  await expect(waveform.locator('.block.selected').first()).toHaveText('84 CRC');

  await app.goTo('Build');
  await app.select('Protocol').selectOption('adroit');
  await app.press('On the wire');
  await expect(waveform.getByTitle('Character 1, the ninth bit: 1')).toHaveText('N');
});

test('nothing is wider than a phone', async ({ page, simulate }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  for (const tab of ['Scenario', 'Send']) {
    await simulate.showTab(tab);
    await simulate.openFaults();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    await expect(page.getByRole('button', { name: 'Add fault' })).toBeVisible();
  }
});
