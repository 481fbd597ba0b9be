// Gives each test the app, opened and ready.
import { test as base, expect } from '@playwright/test';
import { serve } from './serve.mjs';

export class App {
  constructor(page) {
    this.page = page;
    this.box = page.getByRole('textbox', { name: 'Paste a capture' });
    this.grid = page.getByRole('grid', { name: 'Frames' });
    this.inspector = page.getByRole('region', { name: 'Inspector' });
    this.values = page.getByRole('region', { name: 'Selected bytes' });
    this.input = page.getByRole('region', { name: 'Input' });
    this.status = page.getByRole('status');
  }

  /** The row of the list with this number, from 1. */
  row(number) {
    return this.grid.locator(`[aria-rowindex="${number + 1}"]`);
  }

  field(text) {
    return this.inspector.getByRole('treeitem').filter({ hasText: text });
  }

  select(name) {
    return this.page.getByRole('combobox', { name, exact: true });
  }

  async press(name) {
    await this.page.getByRole('button', { name, exact: true }).click();
  }

  /** Follows a link of the top bar. */
  async goTo(name) {
    const link = this.page.getByRole('navigation').getByRole('link', { name });
    await link.click();
    await expect(link).toHaveAttribute('aria-current', 'page');
  }

  async expectRows(count) {
    await expect(this.grid).toHaveAttribute('aria-rowcount', String(count + 1));
  }

  /** Pastes through the clipboard, as a person does. */
  async paste(text) {
    await this.page.evaluate((text) => navigator.clipboard.writeText(text), text);
    await this.box.focus();
    await this.page.keyboard.press('ControlOrMeta+V');
  }

  /** Opens a path, or `{ name, mimeType, buffer }`. */
  async open(file) {
    const chooser = this.page.waitForEvent('filechooser');
    await this.press('Open file');
    await (await chooser).setFiles(file);
  }

  async openBytes(name, buffer) {
    await this.open({ name, mimeType: 'application/octet-stream', buffer });
  }

  async clear() {
    await this.press('Clear');
    await this.expectRows(0);
  }

  /** Scrolls through the list, and returns its frames in the form of the fixtures. */
  async frames() {
    const count = Number(await this.grid.getAttribute('aria-rowcount')) - 1;
    const frames = [];
    for (let number = 1; number <= count; number++) {
      const frame = await this.row(number).evaluate((row) => {
        row.scrollIntoView();
        const text = (selector) => row.querySelector(selector).textContent;
        const ok = !row.classList.contains('damaged');
        const hex = text('.bytes').replaceAll(' ', '');
        return text('.number') && { hex, ok, dir: text('small') || null };
      });
      if (frame) frames.push(frame);
    }
    return frames;
  }
}

/** Every test also checks that nothing throws, and that nothing is asked of another site. */
export function watchForFaults(page, address) {
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('request', (request) => {
    // A blob is in the page's own memory.
    const isOwn = [address, 'blob:'].some((start) => request.url().startsWith(start));
    if (!isOwn) faults.push(request.url());
  });
  return faults;
}

export const test = base.extend({
  address: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from here.
    async ({}, use) => {
      const server = await serve();
      await use(server.address);
      server.close();
    },
    { scope: 'worker' },
  ],

  app: async ({ page, address }, use) => {
    const faults = watchForFaults(page, address);
    await page.goto(address);
    const app = new App(page);
    await expect(app.row(1)).toBeVisible();
    await use(app);
    expect(faults).toEqual([]);
  },
});

export { expect };
