// Every page in Firefox, served and as the single file. Playwright drives only its own build of
// Firefox, so Puppeteer drives the system's.
import { execFileSync } from 'node:child_process';
import puppeteer from 'puppeteer-core';
import { expect, test } from './app.mjs';
import { SCENES, stage } from './scenes.mjs';
import { DIST } from './serve.mjs';

const findFirefox = () =>
  execFileSync('sh', ['-c', 'command -v firefox-esr || command -v firefox']);

const FORMS = { served: Object.keys(SCENES), single: ['decode', 'demo', 'simulate'] };

for (const [form, scenes] of Object.entries(FORMS)) {
  test(`the ${form} app works in Firefox`, async ({ address }) => {
    test.slow();
    const executablePath = process.env.FIREFOX ?? findFirefox().toString().trim();
    const browser = await puppeteer.launch({ browser: 'firefox', executablePath });
    try {
      const page = await browser.newPage();
      const faults = [];
      page.on('pageerror', (error) => faults.push(error.message));
      const start = form === 'served' ? address : new URL('wirebench.html', DIST).href;
      for (const scene of scenes) {
        await page.goto('about:blank');
        await stage(page, start, scene);
      }
      expect(faults).toEqual([]);
    } finally {
      await browser.close();
    }
  });
}
