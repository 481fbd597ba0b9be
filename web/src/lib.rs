//! The wirebench app. The page draws; a worker holds the capture and does all the decoding.

mod adapters;
mod api;
mod app;
mod axis;
mod benchmark;
mod build;
mod checksum;
mod client;
mod crash;
mod decode;
mod define;
mod download;
mod export;
mod find;
mod host;
mod keys;
mod lessons;
mod live;
mod outlet;
mod route;
mod share;
mod simulate;
mod storage;
mod text_decoder;
mod text_file;
mod turns;
mod update;
mod verify;
mod widgets;
mod words;
mod worker;
mod workspace;

/// Draws the app into the page or, inside a worker, answers the page's requests.
pub fn start() {
    console_error_panic_hook::set_once();
    text_decoder::lend();
    match web_sys::window() {
        Some(_) => wasm_bindgen_futures::spawn_local(async {
            storage::open().await;
            leptos::mount::mount_to_body(app::App);
        }),
        None => worker::serve(),
    }
}
