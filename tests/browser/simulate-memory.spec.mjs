// A long run with the drawing on.
import { expect, test } from './simulate.mjs';

const MEBIBYTE = 1 << 20;
/** The run keeps about 1,700 of these frames, so the first stage is well past filling it. */
const STAGES = [20_000, 200_000];

/** In bytes for each WebAssembly memory, and in nodes, attached or not, for the page. */
async function measure(page) {
  const session = await page.context().newCDPSession(page);
  await session.send('HeapProfiler.collectGarbage');
  const { nodes } = await session.send('Memory.getDOMCounters');
  const workers = page.workers().map((worker) => {
    return worker.evaluate('wasm_bindgen.initSync().memory.buffer.byteLength');
  });
  const app = await page.evaluate('wasm_bindgen.initSync().memory.buffer.byteLength');
  return { nodes, app, workers: (await Promise.all(workers)).reduce((sum, it) => sum + it) };
}

test('memory stays bounded while a full bus runs and is drawn', async ({ app, page, simulate }) => {
  test.slow();
  await simulate.openBuiltIn('A full bus: 247 Modbus meters');
  await app.press('On the wire');
  await simulate.setSpeed('100×');
  const sizes = [];
  for (const frames of STAGES) {
    await app.press('Play');
    const sent = async () => Number(await simulate.counter('Frames').textContent());
    await expect.poll(sent, { timeout: 200_000 }).toBeGreaterThan(frames);
    await app.press('Pause');
    sizes.push(await measure(page));
  }

  const [early, late] = sizes;
  // Keeping every character would take 250 MiB more.
  expect(late.workers - early.workers).toBeLessThan(2 * MEBIBYTE);
  expect(late.app - early.app).toBeLessThan(MEBIBYTE);
  expect(late.nodes).toBeLessThan(early.nodes * 1.2);
  expect(Number(await app.grid.getAttribute('aria-rowcount'))).toBeLessThan(2000);

  // What is left still has the numbers that it was sent with.
  await app.grid.press('Home');
  await expect(app.inspector.getByRole('heading')).toHaveText(/^Frame \d{6}$/);
  await expect(simulate.sequence.getByRole('option', { selected: true })).toBeInViewport();
});
