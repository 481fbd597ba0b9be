//! A stored value is JSON: `{"version": 1, "value": …}`.

use js_sys::{JSON, Object, Reflect};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::*;

/// Words to follow a value's name.
pub type Unreadable = &'static str;

const DAMAGED: Unreadable = "cannot be read";

pub fn seal(version: u32, value: &impl Serialize) -> String {
    wrap(version, &value.serialize(&Serializer::json_compatible()).unwrap_throw())
}

fn wrap(version: u32, value: &JsValue) -> String {
    let envelope = Object::new();
    Reflect::set(&envelope, &"version".into(), &version.into()).unwrap_throw();
    Reflect::set(&envelope, &"value".into(), value).unwrap_throw();
    JSON::stringify(&envelope).unwrap_throw().into()
}

/// Values of an older `version` are read too, so `T` must still accept them.
pub fn unseal<T: DeserializeOwned>(version: u32, text: &str) -> Result<T, Unreadable> {
    serde_wasm_bindgen::from_value(unwrap(version, text)?).map_err(|_| DAMAGED)
}

fn unwrap(version: u32, text: &str) -> Result<JsValue, Unreadable> {
    let envelope = JSON::parse(text).map_err(|_| DAMAGED)?;
    let part = |name: &str| Reflect::get(&envelope, &name.into()).map_err(|_| DAMAGED);
    if part("version")?.as_f64().ok_or(DAMAGED)? > version.into() {
        return Err("is from a newer wirebench");
    }
    part("value")
}
