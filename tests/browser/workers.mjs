// Reaches into the app's workers. Their script is a blob, which no route can intercept.

/** Has each worker run `source` before the app's code. Call this before `page.goto`. */
export function runInWorkers(page, source) {
  return page.addInitScript((source) => {
    const { createObjectURL } = URL;
    URL.createObjectURL = (blob) => {
      const { type } = blob;
      return createObjectURL(
        type === 'text/javascript' ? new Blob([source, blob], { type }) : blob,
      );
    };
  }, source);
}

/** Workers hear nothing from the page, until the function that this returns is called. */
export async function holdBackWorkers(page) {
  const original = await page.evaluateHandle(() => Worker.prototype.postMessage);
  await page.evaluate(() => void (Worker.prototype.postMessage = () => {}));
  return () => original.evaluate((post) => void (Worker.prototype.postMessage = post));
}

/** Ends a worker's work as a panic does. */
export function crash(worker) {
  return worker.evaluate(() => {
    self.onmessage = null;
    Promise.reject(new WebAssembly.RuntimeError('a test crashed this worker'));
  });
}
