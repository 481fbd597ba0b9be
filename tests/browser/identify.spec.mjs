// The Identify tool: its examples, the marks on the frames, and handing over to the calculator.
import { createHash } from 'node:crypto';
import { expect, test as base } from './app.mjs';

class Identify {
  constructor(app) {
    this.app = app;
    this.box = app.page.getByRole('textbox', { name: 'Frames, one a line' });
    this.input = app.page.getByRole('region', { name: 'Frames to identify' });
    this.frames = app.page.getByRole('region', { name: 'Marked frames' }).getByRole('listitem');
    this.panel = app.page.getByRole('region', { name: 'Candidates' });
    this.candidates = this.panel.getByRole('listitem');
  }

  async example(name) {
    await this.app.press('Examples');
    await this.app.press(name);
  }

  async expectBest(name) {
    await expect(this.candidates.first().getByRole('radio', { name, exact: true })).toBeChecked();
  }

  async expectMarks(index, covered, check) {
    const frame = this.frames.nth(index);
    await expect(frame.getByTitle('covered', { exact: true })).toHaveText(covered);
    await expect(frame.getByTitle('check', { exact: true })).toHaveText(check);
  }
}

const test = base.extend({
  identify: async ({ app }, use) => {
    await app.goTo('Checksum');
    await app.press('Identify');
    const identify = new Identify(app);
    await identify.expectBest('CRC-16/KERMIT');
    await use(identify);
  },
});

/** Eight lines of hex that look random, and are the same in every run. */
function noise(bytes) {
  const line = (_, index) =>
    createHash('shake128', { outputLength: bytes + index })
      .update(String(index))
      .digest('hex');
  return Array.from({ length: 8 }, line).join('\n');
}

test('it opens with an example, marked, and names the damaged frame', async ({ identify }) => {
  await expect(identify.input).toContainText('8 frames, read as hex bytes');
  await identify.expectMarks(0, '02 01 10', 'E1 BC');
  await expect(identify.frames.first().getByTitle('not covered')).toHaveText(['AA 55', '0D']);
  await expect(identify.frames.filter({ hasText: 'fits' })).toHaveCount(7);
  await expect(identify.frames.nth(3)).toContainText('holds 0xF333, should be');
  await expect(identify.candidates.first()).toContainText('low byte first');
  await expect(identify.candidates.first()).toContainText('damaged: frame 4 (line 4)');
});

test('text frames are marked as text', async ({ identify }) => {
  await identify.example('NMEA sentences');
  await identify.expectBest('XOR-8');
  await identify.expectMarks(3, 'GPHDT,268.9,T', '30');
  await expect(identify.candidates.first()).toContainText('fits all 8 frames');

  await identify.example('Modbus ASCII');
  await identify.expectBest('LRC-8');
  await expect(identify.candidates.first()).toContainText('the bytes that the digits spell');
});

test('a paste replaces the example, and survives another', async ({ app, identify }) => {
  const pasted = '01 03 00 6B 00 02 B5 D7\n01 83 02 C0 F1';
  await app.page.evaluate((text) => navigator.clipboard.writeText(text), pasted);
  await identify.box.press('ControlOrMeta+V');
  await identify.expectBest('CRC-16/MODBUS');
  await expect(identify.box).toHaveValue(pasted);

  await identify.example('NMEA sentences');
  await app.press('Back to your frames');
  await expect(identify.box).toHaveValue(pasted);
});

test('a file of frames opens, and one that is not text changes nothing', async ({ identify }) => {
  const open = (name, buffer) =>
    identify.input.locator('[type=file]').setInputFiles({ name, buffer, mimeType: 'text/plain' });
  const frames = '01 03 00 6B 00 02 B5 D7\n01 83 02 C0 F1';
  await open('frames.txt', Buffer.from(`\uFEFF${frames}`, 'utf16le'));
  await identify.expectBest('CRC-16/MODBUS');

  await open('frames.bin', Buffer.from('0103006B0002B5D7018302C0F1', 'hex'));
  await expect(identify.input.getByRole('alert')).toHaveText(/frames.bin .* not text/);
  await expect(identify.box).toHaveValue(frames);
});

test('choosing a rival moves the marks', async ({ identify }) => {
  const lines = ['011020CF', '0133447711', '01A50258', '01070809E7', '01F0C14E', '015A0B0C0D81'];
  await identify.box.fill(lines.join('\n'));
  await identify.expectBest('LRC-8');
  await expect(identify.panel).toContainText('More than one check fits');
  await identify.expectMarks(0, '01 10 20', 'CF');
  await identify.panel.getByRole('radio', { name: 'SUM-8/ONES-COMPLEMENT' }).check();
  await identify.expectMarks(0, '10 20', 'CF');
});

test('random frames yield none, and an empty box says what to do', async ({ app, identify }) => {
  await identify.box.fill(noise(10));
  await expect(identify.panel.getByRole('status')).toHaveText('none');
  await expect(identify.panel).toContainText('fits better than chance');
  await expect(identify.frames).toHaveCount(8);

  await app.press('Clear');
  await expect(identify.panel).toContainText('The input has no frames');
  await expect(identify.frames).toHaveCount(0);
});

test('a solved CRC opens in the calculator with its first frame', async ({ app, identify }) => {
  await identify.example('A CRC that is in no catalogue');
  await identify.expectBest('unknown CRC-16');
  await expect(identify.candidates.first()).toContainText('poly=0x2F15 init=0xFFFF');
  await app.press('Open in calculator');

  await expect(app.page.getByRole('textbox', { name: 'Data' })).toHaveValue('20 03 A5 6D 3C');
  const chosen = app.page.getByRole('region', { name: 'Chosen check' });
  await expect(chosen).toContainText('F33B');
  await expect(chosen.getByRole('textbox', { name: 'Polynomial' })).toHaveValue('2F15');

  await app.press('Identify');
  await identify.expectBest('unknown CRC-16');
});

test('a long search can be cancelled, and the tool works afterwards', async ({ identify }) => {
  // Clicked from inside the page, so that the search cannot end while the click is on its way.
  await identify.panel.evaluate((panel) => {
    const observer = new MutationObserver(() => {
      const cancel = panel.querySelector('.busy button');
      if (cancel) observer.disconnect();
      cancel?.click();
    });
    observer.observe(panel, { childList: true });
  });
  await identify.box.fill(noise(4000));
  await expect(identify.panel.getByRole('alert')).toContainText('The search was cancelled');

  await identify.example('Modbus ASCII');
  await identify.expectBest('LRC-8');
});
