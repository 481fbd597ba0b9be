// Makes Modbus logs, and drives the filter and the Captures dialog.
import { readFile } from 'node:fs/promises';
import { expect } from './app.mjs';

/** The bytes of an RTU frame, with its CRC. */
export function rtu(...bytes) {
  let crc = 0xffff;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xa001 : crc >> 1;
  }
  return Buffer.from([...bytes, crc & 0xff, crc >> 8]);
}

export const spaced = (bytes) => bytes.toString('hex').toUpperCase().match(/../g).join(' ');

/**
 * Each second, devices 1 and 2 are read. Device 1's register 107 counts the rounds, but is 9999
 * once. Device 2's reply is damaged in every 40th round, and slow in round 77.
 */
export function meterLog(rounds = 100) {
  const lines = [];
  const add = (millis, way, bytes) => {
    const time = new Date(36_000_000 + millis).toISOString().slice(11, 23);
    lines.push(`${time} ${way}: ${spaced(bytes)}`);
  };
  for (let round = 1; round <= rounds; round++) {
    const [start, value] = [1000 * round, round === 60 ? 9999 : round];
    add(start, 'TX', rtu(1, 3, 0, 107, 0, 1));
    add(start + 20, 'RX', rtu(1, 3, 2, value >> 8, value & 0xff));
    add(start + 500, 'TX', rtu(2, 4, 0, 0, 0, 1));
    const reply = rtu(2, 4, 2, 0, 7);
    if (round % 40 === 0) reply[4] ^= 0x10;
    add(start + (round === 77 ? 700 : 530), 'RX', reply);
  }
  return lines.join('\n');
}

export const filterOf = (app) => app.page.getByRole('combobox', { name: 'Filter' });

export const selectedRow = (app) => app.grid.locator('[aria-selected="true"]');

export async function showSide(app, name) {
  await app.page.getByRole('group', { name: 'Side view' }).getByRole('button', { name }).click();
  return app.page.getByRole('region', { name, exact: true });
}

export async function bookmark(app, row, note) {
  await app.row(row).click();
  await app.page.keyboard.press('b');
  await expect(app.page.getByRole('textbox', { name: 'Note' }).last()).toBeFocused();
  await app.page.keyboard.type(note);
}

/** The name and bytes of the file that pressing a button saves. */
export async function saved(app, button) {
  const downloading = app.page.waitForEvent('download');
  await app.press(button);
  const download = await downloading;
  return { name: download.suggestedFilename(), buffer: await readFile(await download.path()) };
}

export class Captures {
  constructor(app) {
    this.app = app;
    this.dialog = app.page.getByRole('dialog', { name: 'Captures' });
    this.entries = this.dialog.getByRole('listitem');
  }

  async show() {
    await this.app.press('Captures');
    return this;
  }

  close() {
    return this.dialog.getByRole('button', { name: 'Close' }).click();
  }

  pressIn(text, name) {
    return this.entries.filter({ hasText: text }).getByRole('button', { name }).click();
  }

  async openWorkspace(buffer) {
    const chooser = this.app.page.waitForEvent('filechooser');
    await this.app.press('Open workspace');
    await (await chooser).setFiles({ name: 'w.wirebench', mimeType: 'text/plain', buffer });
    return this.dialog.getByRole('alert');
  }
}
