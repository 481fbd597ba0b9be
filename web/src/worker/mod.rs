//! The worker: it owns a paste and its analysis, or a port and its capture, and answers the page's
//! requests in order. Each page has one of its own, so that a long decode never holds up a port.

mod benchmark;
mod build;
mod checksum;
mod identify;
mod lessons;
mod live;
mod present;
mod session;
mod shown;
mod simulate;
mod verify;

use serde::Serialize;
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

use crate::api::Request;
use checksum::Checksums;
use live::Live;
use session::Session;

pub fn serve() {
    let (mut session, mut live) = (Session::default(), None::<Live>);
    let mut checksums = Checksums::default();
    let (mut simulator, mut verifier) =
        (simulate::Simulator::default(), verify::Verifier::default());
    let on_message = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        // Throwing here reaches the page as the worker's error event.
        match (serde_wasm_bindgen::from_value(event.data()).unwrap_throw(), &live) {
            (Request::Live(request), _) => live.get_or_insert_default().answer(request),
            (Request::Checksum(request), _) => checksums.answer(request),
            (Request::Identify { text, reading }, _) => {
                post(&identify::findings(text, reading.as_deref()))
            }
            (Request::Rows(range), Some(live)) => post(&live.rows(range)),
            (Request::Inspect { row }, Some(live)) => post(&live.inspect(row)),
            (Request::Interpret { row, bytes, width }, Some(live)) => {
                post(&live.interpret(row, bytes, width))
            }
            (Request::Decode { input, choices }, _) => post(&session.decode(input, &choices)),
            (Request::Rows(range), None) => post(&session.rows(range)),
            (Request::Inspect { row }, None) => post(&session.inspect(row)),
            (Request::Interpret { row, bytes, width }, None) => {
                post(&session.interpret(row, bytes, width))
            }
            (Request::Benchmark(step), _) => post(&benchmark::measure(&step)),
            (Request::Simulate(request), _) => simulator.answer(request),
            (Request::Lesson(request), _) => lessons::answer(request, simulator.player()),
            (Request::Verify(request), _) => verifier.answer(request),
            (Request::Locate { offset }, _) => post(&session.locate(offset)),
            (Request::Build { draft, requests_only }, _) => {
                post(&build::built(&draft, requests_only))
            }
            (Request::InterpretBuilt { draft, bytes, width }, _) => {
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
