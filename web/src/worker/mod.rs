//! The worker: it owns a paste and its analysis, or a port and its capture, and answers the page's
//! requests in order. Each page has one of its own, so that a long decode never holds up a port.

mod benchmark;
mod blobs;
mod build;
mod checksum;
mod figures;
mod find;
mod identify;
mod infer;
mod lessons;
mod library;
mod live;
mod present;
mod session;
mod shown;
mod simulate;
mod verify;

use std::ops::Range;

use js_sys::{Array, Date};
use serde::Serialize;
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

use crate::api::{Inspection, Request, Row, Values, pack, unpack};
use checksum::Checksums;
use live::Live;
use session::Session;

/// What the frame list and the inspector show.
trait Listed {
    fn rows(&self, range: Range<usize>) -> Vec<Row>;
    fn inspect(&self, row: usize) -> Option<Inspection>;
    fn interpret(&self, row: usize, bytes: Range<usize>, width: Option<usize>) -> Values;
}

/// A moment's work on a long job, after which other requests and the port get their turn.
struct Stint {
    ends_ms: f64,
}

impl Stint {
    fn begin() -> Self {
        Self { ends_ms: Date::now() + 12.0 }
    }

    fn is_over(&self) -> bool {
        Date::now() >= self.ends_ms
    }
}

pub fn serve() {
    let (mut session, mut live) = (Session::default(), None::<Live>);
    let (mut checksums, mut inferrer) = (Checksums::default(), infer::Inferrer::default());
    let (mut simulator, mut verifier) =
        (simulate::Simulator::default(), verify::Verifier::default());
    let mut searcher = find::Searcher::default();
    let on_message = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        let listed: &dyn Listed = match (&live, &simulator.run) {
            (Some(live), _) => live,
            (_, Some(run)) => run,
            _ => &session,
        };
        // The request, and then whatever `Client::ask_with` has sent beside it.
        let message: Array = event.data().unchecked_into();
        let attachment = message.get(1);
        match unpack(&message.get(0)) {
            Request::Live(request) => {
                live.get_or_insert_with(Live::new).answer(request, attachment)
            }
            Request::Define(kept) => {
                let receptions = library::define(kept);
                live.iter().for_each(Live::follow_library);
                searcher.forget();
                post(&(present::catalogue(), receptions));
            }
            Request::Infer(request) => post(&inferrer.answer(request, attachment)),
            Request::Checksum(request) => checksums.answer(request),
            Request::Identify { text, reading } => {
                post(&identify::findings(text, reading.as_deref()))
            }
            Request::Decode { input, choices } => {
                post(&session.decode(input, attachment, &choices))
            }
            Request::Load => post(&session.load()),
            Request::Export { input, choices, filter, format } => {
                match Session::export(input, attachment, &choices, &filter, format) {
                    Ok(file) => scope().post_message(&file).unwrap_throw(),
                    Err(why) => post(&why),
                }
            }
            Request::Find(request) => match &live {
                Some(live) => live.searched(|searched| searcher.answer(request, Some(searched))),
                None => searcher.answer(request, session.searched()),
            },
            Request::Rows(lines) => post(&searcher.rows(listed, lines)),
            Request::Inspect { row } => post(&listed.inspect(row)),
            Request::Interpret { row, bytes, width } => post(&listed.interpret(row, bytes, width)),
            Request::Benchmark(step) => post(&benchmark::measure(&step)),
            Request::Simulate(request) => simulator.answer(request),
            Request::Lesson(request) => lessons::answer(request),
            Request::Verify(request) => verifier.answer(request),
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
    scope().post_message(&pack(answer)).unwrap_throw();
}
