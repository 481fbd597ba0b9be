//! What the scripts in `web/host` do for the app.

use wasm_bindgen::prelude::*;
use web_sys::Worker;

#[wasm_bindgen]
extern "C" {
    /// Another instance of this module. It can be sent requests at once.
    #[wasm_bindgen(catch, js_name = startWorker)]
    pub fn start_worker() -> Result<Worker, JsValue>;

    /// The function is called whenever a newer version is found to be waiting.
    #[wasm_bindgen(js_name = onUpdateReady)]
    pub fn on_update_ready(callback: JsValue);

    /// Reloads this tab with the newer version.
    #[wasm_bindgen(js_name = startUpdate)]
    pub fn start_update();

    /// Whether this is the app of a host, and not the single file.
    #[wasm_bindgen(js_name = isServed)]
    pub fn is_served() -> bool;
}
