//! The wirebench app. The page draws; a worker holds the capture and does all the decoding.

mod adapters;
mod api;
mod app;
mod axis;
mod benchmark;
mod build;
mod checksum;
mod client;
mod decode;
mod define;
mod download;
mod lessons;
mod live;
mod outlet;
mod route;
mod simulate;
mod storage;
mod text_file;
mod turns;
mod verify;
mod widgets;
mod worker;

/// Draws the app into the page.
pub fn start_app() {
    console_error_panic_hook::set_once();
    leptos::mount::mount_to_body(app::App);
}

/// Answers the page's requests, inside a worker.
pub fn start_worker() {
    console_error_panic_hook::set_once();
    worker::serve();
}
