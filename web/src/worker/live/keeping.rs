//! Hands the recording to the page, which keeps it, and takes a kept one back.

use std::io::Read;

use gloo_timers::callback::Timeout;
use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use wirebench_live::{Replay, Session};

use super::Live;
use crate::worker::blobs::BlobReader;
use crate::worker::present::sentence;
use crate::worker::scope;

/// Bytes wait this long for more. It is well under the second that a killed tab may lose.
const GATHER_MS: u32 = 400;

/// The next bytes of each recording's file, by its number.
#[derive(Default)]
pub struct Unkept(Vec<(u32, Vec<u8>)>);

impl Live {
    /// The page's own timers all but stop in a hidden tab, so it is sent them unasked.
    pub(super) fn gather_recording(&self, session: &mut Session) {
        let Some((number, bytes)) = session.poll_journal() else { return };
        let unkept = &mut self.unkept.borrow_mut().0;
        match unkept.last_mut() {
            Some((last, earlier)) if *last == number => earlier.extend(bytes),
            Some(_) => unkept.push((number, bytes)),
            None => {
                unkept.push((number, bytes));
                let live = self.clone();
                Timeout::new(GATHER_MS, move || live.hand_over_recording()).forget();
            }
        }
    }

    pub(super) fn hand_over_recording(&self) {
        for (number, bytes) in self.unkept.take().0 {
            let message = Array::of2(&number.into(), &Uint8Array::from(&bytes[..]));
            scope().post_message(&message).unwrap_throw();
        }
    }

    pub(super) fn restore(&self, file: JsValue, goes_on: bool) -> Result<Option<u32>, String> {
        // Reading takes a while, during which a port would not be served.
        if !self.state.borrow().session.can_restore() {
            return Ok(None);
        }
        let (mut file, mut replay) = (BlobReader::new(file.into()), Replay::default());
        let mut buffer = vec![0; 1 << 20];
        loop {
            match file.read(&mut buffer).map_err(|error| sentence(&error))? {
                0 => return Ok(Some(self.with(|it| it.session.restore(replay, goes_on)))),
                len => replay.feed(&buffer[..len]).map_err(|error| sentence(&error))?,
            }
        }
    }
}
