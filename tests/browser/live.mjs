// Gives tests the Live page: `wired` to a pseudo-terminal, or `scripted` for what those cannot do.
import { chromium } from '@playwright/test';
import { App, test as base, expect, watchForFaults } from './app.mjs';
import { openFarEnd } from './rig/far-end.mjs';
import { startPeer } from './rig/peer.mjs';
import { launch } from './rig/rig.mjs';
import { scriptPort } from './rig/scripted-port.mjs';

export const bytes = (hex) => Buffer.from(hex.replaceAll(' ', ''), 'hex');

export const READ = bytes('01 03 00 6B 00 02 B5 D7');
export const REPLY = bytes('01 03 04 42 F6 E9 79 80 0B');

export class Live extends App {
  constructor(page) {
    super(page);
    this.connection = page.getByRole('region', { name: 'Connection' });
    this.tools = page.getByRole('region', { name: 'Tools' });
    this.traffic = page.getByRole('region', { name: 'Traffic' });
    this.interrupts = page.getByRole('region', { name: 'Interrupts' });
    this.form = page.getByRole('form', { name: 'Request' });
    this.sendBox = page.getByRole('textbox', { name: 'Bytes to send' });
  }

  async start(address) {
    await this.page.goto(`${address}#/live`);
    await expect(this.page.getByRole('button', { name: 'Try it without hardware' })).toBeEnabled();
  }

  async connect() {
    // With no adapter in sight, the button would open the browser's chooser.
    await this.page.waitForFunction(async () => (await navigator.serial.getPorts()).length > 0);
    await this.press('Connect');
    await this.expectConnected();
  }

  async expectConnected() {
    await expect(this.connection).toContainText('Connected to');
  }

  async become(mode, protocol) {
    await this.select('Protocol').selectOption(protocol);
    await this.press(mode);
  }

  /** Types into a box and leaves it. */
  async set(name, value, within = this.page) {
    const box = within.getByRole('textbox', { name, exact: true });
    await box.fill(String(value));
    await box.press('Tab');
  }

  async tick(name) {
    await this.page.getByRole('checkbox', { name }).check();
  }

  async inMenu(name, act) {
    await this.press(name);
    await act();
    await this.page.keyboard.press('Escape');
  }

  async sendHex(hex) {
    await this.sendBox.fill(hex);
    await this.sendBox.press('Enter');
  }

  /** Clears the list, sends a request from the form, and returns how the exchange ended. */
  async request(message, fields = {}) {
    await this.clear();
    await this.select('Message').selectOption(message);
    await expect(this.form.locator('.message-form')).toHaveAttribute('data-message', message);
    for (const [name, value] of Object.entries(fields)) {
      await this.form.locator(`#input-${name}`).fill(String(value));
    }
    await this.press('Send request');
    await expect(this.row(1)).toBeVisible();
    const outcome = this.form.locator('.outcome:is(.good, .bad)');
    return outcome.textContent();
  }

  watchRow(name) {
    return this.tools.getByRole('rowgroup', { name, exact: true });
  }

  async importRows(csv) {
    await this.press('Watch');
    const chooser = this.page.waitForEvent('filechooser');
    await this.press('Import CSV');
    const file = { name: 'map.csv', mimeType: 'text/csv', buffer: Buffer.from(csv) };
    await (await chooser).setFiles(file);
  }

  item(address) {
    return this.tools.getByRole('textbox', { name: `Address ${address}`, exact: true });
  }

  /** The bytes of the list's rows, from the top. */
  async listed() {
    await this.grid.press('Home');
    return (await this.frames()).map((frame) => frame.hex);
  }
}

class Wired extends Live {
  constructor(page, rig) {
    super(page);
    this.rig = rig;
    this.ends = [];
  }

  async plug(name) {
    this.cable = await this.rig.plug(name);
    return this.cable;
  }

  farEnd(cable = this.cable) {
    const end = openFarEnd(cable.farEnd);
    this.ends.push(() => end.close());
    return end;
  }

  async peer(script, ...args) {
    const peer = await startPeer(script, [this.cable.farEnd, ...args]);
    this.ends.push(() => peer.stop());
    return peer;
  }
}

export const test = base.extend({
  adapters: [['ttyUSB0'], { option: true }],

  wired: async ({ address, adapters, viewport }, use) => {
    const rig = await launch(chromium, address, adapters, { viewport });
    const live = new Wired(await rig.context.newPage(), rig);
    const faults = watchForFaults(live.page, address);
    try {
      await live.plug();
      await live.start(address);
      await use(live);
    } finally {
      await Promise.all(live.ends.map((end) => end()));
      await rig.close();
    }
    expect(faults).toEqual([]);
  },

  scripted: async ({ page, address }, use) => {
    const faults = watchForFaults(page, address);
    const live = new Live(page);
    live.port = await scriptPort(page);
    await live.start(address);
    await use(live);
    expect(faults).toEqual([]);
  },
});

export { expect };
