import browser from '../browser/playwright.config.mjs';

// Each test keeps a processor busy with its emulator.
export default { ...browser, workers: 1, timeout: 180_000 };
