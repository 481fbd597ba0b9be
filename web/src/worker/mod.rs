//! The worker: it owns the input and its analysis, and answers the page's requests in order.

mod build;
mod present;
mod session;
mod shown;

use serde::Serialize;
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

use crate::api::Request;
use session::Session;

pub fn serve() {
    let mut session = Session::default();
    let on_message = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        // Throwing here reaches the page as the worker's error event.
        match serde_wasm_bindgen::from_value(event.data()).unwrap_throw() {
            Request::Decode { input, choices } => post(&session.decode(input, &choices)),
            Request::Rows(range) => post(&session.rows(range)),
            Request::Inspect { row } => post(&session.inspect(row)),
            Request::Interpret { row, bytes, width } => post(&session.interpret(row, bytes, width)),
            Request::Locate { offset } => post(&session.locate(offset)),
            Request::Build { draft, requests_only } => post(&build::built(&draft, requests_only)),
            Request::InterpretBuilt { draft, bytes, width } => {
                post(&build::interpret(&draft, bytes, width))
            }
        }
    });
    scope().set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
    post(&present::catalogue());
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn post(answer: &impl Serialize) {
    scope().post_message(&serde_wasm_bindgen::to_value(answer).unwrap_throw()).unwrap_throw();
}
