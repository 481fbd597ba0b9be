// Breaking a simulated bus.
import { ONE_READ, expect, test } from './simulate.mjs';

/** Sends the request, and shows its start. */
async function sendRequest(simulate, scenario = ONE_READ) {
  await simulate.write(scenario);
  await simulate.step('frame');
  await simulate.app.expectRows(1);
  await simulate.waveform.press('Home');
}

test('a click flips a bit, and another puts it back', async ({ app, simulate }) => {
  await sendRequest(simulate);
  await simulate.bit('Character 2, data bit 2').click();
  await expect(simulate.waveform.locator('.block.wrong')).toHaveText('07 ✕ parity error');
  await expect(simulate.event('1 bit flipped')).toBeVisible();
  await expect(app.row(1)).toContainText('01 07 00');
  await expect(simulate.text).toHaveValue(
    /# Mine[^]*kind = "flip"\nframe = 1\ncharacter = 2\nbit = 2/,
  );

  await simulate.playToRest();
  await expect(simulate.events).toContainText([
    '1 bit flipped',
    'parity error',
    'time-out: tries again',
    /after 50 ms.*Read 1 holding register/,
    '2300',
  ]);
  await expect(simulate.counter('Retries')).toHaveText('1');

  await simulate.waveform.press('Home');
  await simulate.bit('Character 2, data bit 2').click();
  await expect(simulate.counter('Retries')).toHaveText('0');
  await expect(simulate.text).toHaveValue(ONE_READ);
});

test('two bits flipped by keyboard get past the parity', async ({ app, page, simulate }) => {
  await sendRequest(simulate);
  await expect(simulate.bit('Character 1, the start bit')).toBeVisible();
  await page.keyboard.press('ArrowRight');
  for (const [bit, errors] of [
    [0, '1'],
    [1, '0'],
  ]) {
    await page.keyboard.press('ArrowRight');
    await expect(simulate.waveform).toContainText(`Character 1, data bit ${bit}`);
    await page.keyboard.press('Enter');
    await expect(simulate.counter('Line errors')).toHaveText(errors);
  }
  await expect(app.row(1)).toContainText(/Wrong CRC.*02 03 00/);
});

test('an error that no check catches is counted', async ({ simulate }) => {
  const flips = [0, 1].map(
    (bit) => `{ kind = "flip", frame = 2, character = ${6 + bit}, bit = 0 }`,
  );
  await simulate.write(`protocol = "brace"
node = [{ kind = "meter" }]
request = [{ read = "voltage" }]
fault = [${flips}]`);
  await simulate.playToRest();
  await expect(simulate.event('unnoticed: took a damaged frame as right')).toBeVisible();
  await expect(simulate.counter('Unnoticed errors')).toHaveText('1');
});

const FAULTS = [
  ['A flipped bit', 'Flip a bit', '1 bit flipped'],
  ['Random noise', 'Noise flips', 'flipped', { Rate: '0.05' }],
  ['Bursts of noise', 'A burst of 12 bits', 'bits flipped', { Every: '' }],
  ['A lost byte', 'Lose a character', '1 byte lost'],
  ['A lost frame', 'Lose the first frame', 'lost: Read'],
  ['A pause in mid-frame', 'Pause for 10 ms', 'paused: Read'],
  ['A slow slave', 'Meter 1 answers after 200 ms', 'time-out: tries again'],
  ['A dead slave', 'Meter 1 is dead', 'time-out: gives up'],
  ['Two slaves on one address', 'Node 2 answers to address 1', 'collision', {}, '[[node]]'],
  ['A cut wire', 'The wire is cut before Meter 1', 'wire cut'],
];

for (const [title, listed, effect, inputs = {}, more = ''] of FAULTS) {
  test(`a fault is added, seen and removed: ${title}`, async ({ app, page, simulate }) => {
    await simulate.write(ONE_READ + more);
    await simulate.openFaults();
    await app.select('Fault').selectOption(title);
    for (const [name, text] of Object.entries(inputs)) {
      await page.getByRole('textbox', { name }).fill(text);
    }
    await app.press('Add fault');
    await expect(simulate.faults).toContainText([listed]);
    await page.keyboard.press('Escape');
    await simulate.setSpeed('1×');
    await app.press('Play');
    await expect(simulate.event(effect)).toBeAttached();

    await simulate.openFaults();
    await app.press('Remove');
    await expect(simulate.faults).toHaveCount(0);
    await expect(simulate.event(effect)).not.toBeAttached();
  });
}

test('a fault that is ended keeps its past', async ({ app, page, simulate }) => {
  await simulate.write(ONE_READ);
  await simulate.openFaults();
  await app.select('Fault').selectOption('A dead slave');
  await app.press('Add fault');
  await expect(simulate.node('Meter 1')).toContainText('dead');
  await simulate.step('frame');
  await simulate.openFaults();
  await app.press('End');
  await expect(simulate.faults).toContainText(['until 8.8 ms']);
  await page.keyboard.press('Escape');
  await simulate.playToRest();
  await expect(simulate.events).toContainText(['Read', 'tries again', 'Read', '2300']);
});

test('a wrong value is explained, and changes nothing', async ({ app, page, simulate }) => {
  await simulate.write(ONE_READ);
  await simulate.openFaults();
  await page.getByRole('textbox', { name: 'Chance' }).fill('often');
  await app.press('Add fault');
  await expect(simulate.bus.getByRole('alert')).toContainText(
    '`chance` takes a number from 0 to 1',
  );
  await expect(simulate.text).toHaveValue(ONE_READ);
});
