//! Messages cross between the page and a worker as postcard's bytes, whose code is a fraction of
//! what JavaScript objects need.
//!
//! The bytes do not describe themselves. So a message must be unpacked as the very type that was
//! packed, and no type in it may use serde's `skip_serializing_if`, `flatten`, `tag` or `untagged`.

use js_sys::Uint8Array;
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

pub fn pack(message: &impl Serialize) -> JsValue {
    let bytes = postcard::to_allocvec(message).ok().expect_throw("a message cannot be packed");
    Uint8Array::from(bytes.as_slice()).into()
}

/// It throws at a message of another type, which is a bug.
pub fn unpack<T: DeserializeOwned>(message: &JsValue) -> T {
    let bytes = message.unchecked_ref::<Uint8Array>().to_vec();
    match postcard::take_from_bytes(&bytes) {
        Ok((value, [])) => value,
        _ => wasm_bindgen::throw_str("a message is not of the type that was expected"),
    }
}
