import js from '@eslint/js';
import globals from 'globals';

export default [
  { ignores: ['dist/', 'target/', 'test-results/'] },
  js.configs.recommended,
  // The tests run in Node, and hand functions to the browser.
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  // These are joined into one script, whose functions the module calls.
  { files: ['web/host/*.js'], languageOptions: { sourceType: 'script' } },
];
