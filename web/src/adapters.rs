//! The ports that the user has granted, as both the page and its worker see them.

use js_sys::Reflect;
use wasm_bindgen::prelude::*;
use web_sys::{DomException, Serial, SerialPort};

/// `navigator.serial`, which only some browsers have, and only on a secure page.
pub fn serial() -> Option<Serial> {
    let navigator = Reflect::get(&js_sys::global(), &"navigator".into()).ok()?;
    let serial = Reflect::get(&navigator, &"serial".into()).ok()?;
    serial.is_object().then(|| serial.unchecked_into())
}

/// Those that are plugged in.
pub async fn granted() -> Vec<SerialPort> {
    let Some(serial) = serial() else { return Vec::new() };
    serial.get_ports().await.map(|ports| ports.to_vec()).unwrap_or_default()
}

pub async fn granted_of(wanted: Option<(u16, u16)>) -> Vec<SerialPort> {
    granted().await.into_iter().filter(|port| model(port) == wanted).collect()
}

/// Its USB vendor and product, which is all that a port tells of itself.
pub fn model(port: &SerialPort) -> Option<(u16, u16)> {
    let info = port.get_info();
    info.get_usb_vendor_id().zip(info.get_usb_product_id())
}

/// Only an exception's name is stable, never its message.
pub fn error_name(error: &JsValue) -> String {
    error.dyn_ref().map(DomException::name).unwrap_or_default()
}
