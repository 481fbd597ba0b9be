// Each SIMD kernel against its textbook loop, built as the app builds it.
import { expect, test } from '@playwright/test';
import { openKernels } from './kernels.mjs';

const CHECKS = ['xor8', 'sum8', 'sum16', 'lrc8', 'lrc16', 'fletcher16', 'crc16_modbus', 'crc32'];
const SEED = 2;

test('every kernel agrees with its textbook loop', async ({ page }) => {
  await openKernels(page);
  expect(await page.evaluate(() => globalThis.kernels.shipped.checks())).toEqual(CHECKS);
  for (const check of CHECKS) {
    await test.step(check, async () => {
      // This throws at the first input on which the two differ.
      const agreed = await page.evaluate(
        ([check, seed]) => globalThis.kernels.shipped.compare_with_textbook(check, seed),
        [check, SEED],
      );
      expect(agreed).toBeGreaterThan(10_000);
    });
  }
});
