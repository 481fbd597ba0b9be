// Every page and tool, with real content. The steps are plain data, so that any browser can follow
// them: press a button by its name, or wait for a text.

const press = (name) => ({ press: name });
const see = (text) => ({ see: text });

const EXAMPLE = [see('Frame 2')];
const DEMO = [press('Try it without hardware'), see('holding register')];
const BUS = [see('holding register')];

export const SCENES = {
  decode: ['#/decode', ...EXAMPLE],
  definition: [
    '#/decode',
    ...EXAMPLE,
    press('Your formats'),
    press('Write a definition'),
    see('Save file'),
  ],
  statistics: ['#/decode', ...EXAMPLE, press('Statistics'), see('median')],
  chart: ['#/decode', ...EXAMPLE, press('Chart'), see('Click one')],
  registers: ['#/decode', ...EXAMPLE, press('Registers'), see('input[0]')],
  bookmarks: ['#/decode', ...EXAMPLE, press('Bookmark'), see('Remove')],
  share: ['#/decode', ...EXAMPLE, press('Share'), see('Copy link')],
  captures: ['#/live', ...DEMO, press('Captures')],
  live: ['#/live', see('Try it without hardware')],
  demo: ['#/live', ...DEMO],
  memory: ['#/live', ...DEMO, press('Memory')],
  slave: ['#/live', press('Slave')],
  build: ['#/build', see('CRC'), press('Keep')],
  calculate: ['#/checksum', see('0xD7B5')],
  identify: ['#/checksum', press('Identify'), see('damaged: frame 4')],
  misses: ['#/checksum', press('Misses'), see('The check is last')],
  simulate: ['#/simulate', ...BUS],
  scenario: ['#/simulate', ...BUS, press('Scenario'), see('Built-in')],
  send: ['#/simulate', ...BUS, press('Send'), see('Device')],
  lesson: ['#/simulate/character', see('Run and see')],
  verify: ['#/verify', see('All 6 claims hold')],
  counterexample: ['#/verify/no-timeout', see('Show in Simulate')],
  benchmark: ['#/benchmark', press('Run benchmark'), see('Measured in this browser')],
};

/** In the page. Does a step if it can, and returns whether it could. */
function tryStep({ press, see }) {
  if (see) return document.querySelector('main')?.innerText.includes(see) ?? false;
  const isIt = (it) => it.innerText.trim() === press && it.checkVisibility() && !it.disabled;
  const button = [...document.querySelectorAll('button')].find(isIt);
  button?.click();
  return Boolean(button);
}

/** `page` is Playwright's or Puppeteer's. */
export async function stage(page, address, scene) {
  const [hash, ...steps] = SCENES[scene];
  await page.goto(address + hash);
  for (const step of steps) {
    const deadline = Date.now() + 80_000;
    while (!(await page.evaluate(tryStep, step))) {
      if (Date.now() > deadline) throw new Error(`${scene} is stuck at ${JSON.stringify(step)}`);
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
  }
}
