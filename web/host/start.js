// Starts the app's one WebAssembly module, in the page and in each worker. scripts/package.mjs
// puts this file into the page, after wasm-bindgen's.
/* global wasm_bindgen, keepOffline */
/* exported isServed, startWorker */

// The page holds all that a worker needs. So a new worker runs the page's own version of the
// app, needs no network, and inherits the content security policy.
let workerScript;
let compiled;

function isServed() {
  return Boolean(document.querySelector('link[rel="manifest"]'));
}

function startWorker() {
  const worker = new Worker(workerScript);
  worker.postMessage(compiled);
  return worker;
}

/** The module is a file beside the page or, in the single file, gzipped base64 inside it. */
async function readModule({ dataset, textContent }) {
  if (dataset.src) {
    const response = await fetch(dataset.src);
    if (!response.ok) throw new Error(`${dataset.src} is missing (${response.status})`);
    return response.body;
  }
  const text = atob(textContent);
  const bytes = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
  return new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'));
}

async function startInPage() {
  const script = new Blob([document.currentScript.textContent], { type: 'text/javascript' });
  workerScript = URL.createObjectURL(script);
  const source = document.getElementById('module');
  const notice = document.getElementById('loading');
  try {
    // Not every host knows this type, and compiling while it loads requires it.
    const headers = { 'content-type': 'application/wasm' };
    const response = new Response(await readModule(source), { headers });
    compiled = await WebAssembly.compileStreaming(response);
    await wasm_bindgen({ module_or_path: compiled });
  } catch (error) {
    notice.setAttribute('role', 'alert');
    notice.textContent = `wirebench could not start: ${adviceFor(error)} (${error.message})`;
    return;
  }
  notice.remove();
  source.remove();
  if (isServed()) keepOffline();
}

function adviceFor(error) {
  if (!globalThis.WebAssembly || error instanceof WebAssembly.CompileError) {
    return 'it needs a browser from 2023 or later, with WebAssembly turned on.';
  }
  if (location.protocol === 'file:') return 'without a server, open wirebench.html.';
  return 'check the connection, and reload the page.';
}

function startInWorker() {
  // The module then replaces this handler, before the first request is delivered.
  self.onmessage = ({ data }) => wasm_bindgen.initSync({ module: data });
  // A panic in a task only rejects a promise, and the page would never hear of it.
  self.onunhandledrejection = ({ reason }) => {
    if (reason instanceof WebAssembly.RuntimeError) reportError(reason);
  };
}

if (globalThis.document) startInPage();
else startInWorker();
