// Gives each test the Simulate page, as a newcomer finds it.
import { readFile } from 'node:fs/promises';
import { test as base, expect } from './app.mjs';

/** At 10000 baud, a bit takes 0.1 ms. The request is 01 03 00 00 00 01 84 0A. */
export const ONE_READ = `title = "One read"
protocol = "modbus-rtu" # Mine.

[line]
baud = 10000
format = "8E1"

[master]
timeout = "50 ms"
retries = 1

[[node]]
kind = "meter"

[[request]]
read = "voltage"
`;

export class Simulate {
  constructor(app) {
    const { page } = app;
    this.app = app;
    this.page = page;
    this.clock = page.getByRole('timer', { name: 'Time' });
    this.bus = page.getByRole('region', { name: 'Bus' });
    this.sequence = page.getByRole('listbox', { name: 'Sequence' });
    this.events = this.sequence.getByRole('option');
    this.waveform = page.getByRole('application', { name: 'Waveform', exact: true });
    this.state = page.getByRole('list', { name: 'States' }).locator('[aria-current]');
    this.text = page.getByRole('textbox', { name: 'Scenario text' });
    this.faults = page.getByRole('list', { name: 'Faults' }).getByRole('listitem');
  }

  node(name) {
    return this.bus.getByRole('group', { name, exact: true });
  }

  event(text) {
    return this.events.filter({ hasText: text }).first();
  }

  counter(name) {
    const term = this.page.getByText(name, { exact: true });
    const counters = this.page.getByRole('group', { name: 'Counters' });
    return counters.locator('dl > div').filter({ has: term }).locator('dd');
  }

  /** Such as "Character 2, data bit 0". */
  bit(name) {
    return this.waveform.locator(`[title^="${name}:"]`).first();
  }

  async showTab(name) {
    const tabs = this.page.getByRole('group', { name: 'Guide' });
    await tabs.getByRole('button', { name }).click();
  }

  /** Types a scenario, and rewinds it. */
  async write(text) {
    await this.showTab('Scenario');
    await this.text.fill(text);
    await this.rewind();
  }

  async openBuiltIn(title) {
    await this.showTab('Scenario');
    await this.app.press('Built-in');
    await this.app.press(title);
    await expect(this.page.getByRole('heading', { name: title })).toBeVisible();
  }

  async rewind() {
    await this.app.press('Rewind');
    await expect(this.clock).toHaveText('0.000 ms');
  }

  async step(by, times = 1) {
    await this.app.select('Step by').selectOption(by);
    for (let done = 0; done < times; done++) await this.app.press('Step');
  }

  async setSpeed(title) {
    await this.page.getByRole('button', { name: /^Speed/ }).click();
    await this.app.press(title);
  }

  /** Plays a scenario that comes to an end. */
  async playToRest() {
    await this.setSpeed('100×');
    await this.app.press('Play');
    await expect(this.bus.getByText('at rest')).toBeVisible();
    await expect(this.page.getByRole('button', { name: 'Play', exact: true })).toBeVisible();
  }

  async openFaults() {
    const button = this.page.getByRole('button', { name: /^Faults/ });
    if ((await button.getAttribute('aria-expanded')) === 'false') await button.click();
  }

  /** Presses a button, and returns the text of the file that it saves. */
  async download(button) {
    const download = this.page.waitForEvent('download');
    await this.app.press(button);
    return readFile(await (await download).path(), 'utf8');
  }
}

export const test = base.extend({
  simulate: async ({ app }, use) => {
    await app.goTo('Simulate');
    const simulate = new Simulate(app);
    await expect(simulate.counter('Frames')).toHaveText('6');
    await use(simulate);
  },
});

export { expect };
