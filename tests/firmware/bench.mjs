// Gives tests the Live page, and emulated boards to put at the far end of its cable.
import { mkdir } from 'node:fs/promises';
import { test as base, expect } from '../browser/live.mjs';
import { startEmulator } from './emulator.mjs';
import { compile, copySketch } from './sketch.mjs';

/** Added to a character, it arrives with a wrong parity bit. */
export const DAMAGED = 0x200;

export const hex = (content) => Buffer.from(content).toString('hex').toUpperCase();

/** Emulated time is slower than the page's by any factor, so the page must never give up first. */
export async function bePatient(live) {
  await live.inMenu('Options', async () => {
    await live.set('Time-out', 30_000);
    await live.set('Adapter delay', 5000);
  });
}

export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from here.
  workshop: async ({}, use, { outputDir }) => {
    const emulators = [];
    await mkdir(outputDir, { recursive: true });
    await use({
      async build(model, name, constants) {
        return compile(model, await copySketch(outputDir, name, constants));
      },

      /** Builds the file that a button of the page saves. */
      async buildDownload(model, live, button) {
        const started = live.page.waitForEvent('download');
        await live.press(button);
        const download = await started;
        const path = `${outputDir}/${download.suggestedFilename()}`;
        await download.saveAs(path);
        return compile(model, path);
      },

      async start(terminal, ...programs) {
        emulators.push(await startEmulator(terminal, programs));
        return emulators.at(-1);
      },
    });
    await Promise.all(emulators.map((emulator) => emulator.stop()));
  },
});

export { expect };
