import { execFileSync } from 'node:child_process';
import { defineConfig } from '@playwright/test';

export default defineConfig({
  outputDir: '../../test-results',
  reporter: 'list',
  forbidOnly: true,
  fullyParallel: true,
  workers: 2,
  timeout: 90_000,
  globalTimeout: 30 * 60_000,
  expect: { timeout: 30_000 },
  use: {
    viewport: { width: 1440, height: 760 },
    permissions: ['clipboard-read', 'clipboard-write'],
    // Each test would else store the whole app. package.spec.mjs allows it.
    serviceWorkers: 'block',
    launchOptions: {
      executablePath: process.env.CHROMIUM ?? execFileSync('which', ['chromium']).toString().trim(),
      args: ['--disable-gpu', '--disable-quic'],
    },
  },
});
