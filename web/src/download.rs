//! Saving a file.

use gloo_timers::callback::Timeout;
use js_sys::Array;
use leptos::prelude::document;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, HtmlElement, Url};

/// Long enough for any browser to have started on the file.
const URL_LIFE_MS: u32 = 60_000;
const REFUSED: &str = "The browser would not save the file.";

/// Has the browser save `text` under `name`. An error is a sentence.
pub fn download(name: &str, text: &str) -> Result<(), &'static str> {
    download_blob(name, &text_blob(text))
}

pub fn text_blob(text: &str) -> Blob {
    Blob::new_with_str_sequence(&Array::of1(&text.into())).unwrap_throw()
}

pub fn download_blob(name: &str, blob: &Blob) -> Result<(), &'static str> {
    click_link(name, blob).map_err(|_| REFUSED)
}

fn click_link(name: &str, blob: &Blob) -> Result<(), JsValue> {
    let url = Url::create_object_url_with_blob(blob)?;
    let link: HtmlElement = document().create_element("a")?.unchecked_into();
    link.set_attribute("href", &url)?;
    link.set_attribute("download", name)?;
    link.click();
    Timeout::new(URL_LIFE_MS, move || _ = Url::revoke_object_url(&url)).forget();
    Ok(())
}
