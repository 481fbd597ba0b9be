//! A device's counters and event log, and the functions that reach them: 8, 11 and 12.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::compose::big_endian;
use super::functions::DIAGNOSTICS;
use super::server::Exception::{Failure, IllegalFunction, IllegalValue};
use super::server::Reply;
use crate::codec::read_number;

const LONGEST_LOG: usize = 64;

// The events of the log, and their flags.
const RESTARTED: u8 = 0x00;
const ENTERED_LISTEN_ONLY: u8 = 0x04;
const RECEIVED: u8 = 0x80;
const RECEIVED_BROADCAST: u8 = 0x40;
const SENT: u8 = 0x40;
const SENT_EXCEPTION: u8 = 0x01;
const SENT_FAILURE: u8 = 0x02;
const WHILE_LISTENING_ONLY: u8 = 0x20;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Diagnostics {
    pub listens_only: bool,
    counters: Counters,
    /// The newest first.
    log: VecDeque<u8>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Counters {
    frames: u16,
    damaged: u16,
    exceptions: u16,
    requests: u16,
    unanswered: u16,
    completed: u16,
}

fn count(counter: &mut u16) {
    *counter = counter.wrapping_add(1);
}

impl Diagnostics {
    pub fn note_frames(&mut self, count: u64) {
        self.counters.frames = self.counters.frames.wrapping_add(count as u16);
    }

    pub fn note_damage(&mut self) {
        count(&mut self.counters.damaged);
    }

    pub fn note_request(&mut self, is_broadcast: bool) {
        count(&mut self.counters.requests);
        self.log_flagged(if is_broadcast { RECEIVED | RECEIVED_BROADCAST } else { RECEIVED });
    }

    /// `result` is `None` for a request that was not carried out.
    pub fn note_result(&mut self, request: &[u8], result: Option<&Reply>, is_mute: bool) {
        // Reading or clearing the count does not add to it.
        let is_uncounted = matches!(request, [11] | [DIAGNOSTICS, 0, 1 | 10, ..]);
        match result {
            Some(Ok(_)) if is_uncounted => {}
            Some(Ok(_)) => count(&mut self.counters.completed),
            Some(Err(_)) => count(&mut self.counters.exceptions),
            None => {}
        }
        if is_mute && !is_uncounted {
            count(&mut self.counters.unanswered);
        }
        self.log_flagged(match result {
            Some(Err(Failure)) => SENT | SENT_FAILURE,
            Some(Err(_)) => SENT | SENT_EXCEPTION,
            _ => SENT,
        });
    }

    pub fn serve(&mut self, pdu: &[u8], delimiter: &mut u8) -> Reply {
        const READY: u16 = 0;
        let Counters { completed, frames, .. } = self.counters;
        match pdu {
            [DIAGNOSTICS, ..] => self.diagnose(pdu, delimiter),
            [11] => Ok([&[11], &big_endian(&[READY, completed])[..]].concat()),
            [12] => {
                let counts = big_endian(&[READY, completed, frames]);
                let head = [12, (counts.len() + self.log.len()) as u8];
                Ok(head.into_iter().chain(counts).chain(self.log.iter().copied()).collect())
            }
            _ => Err(IllegalValue),
        }
    }

    fn diagnose(&mut self, pdu: &[u8], delimiter: &mut u8) -> Reply {
        let sub_function = read_number(pdu, 1, 2).ok_or(IllegalValue)?;
        let Counters { frames, damaged, exceptions, requests, unanswered, .. } = self.counters;
        let report = |value| Ok([&pdu[..3], &big_endian(&[value])].concat());
        match (sub_function, &pdu[3..]) {
            (0, _) | (20, [0, 0]) => {}
            (1, [clears_log @ (0 | 0xFF), 0]) => self.restart(*clears_log != 0),
            (3, [character, 0]) => *delimiter = *character,
            (4, [0, 0]) => {
                self.listens_only = true;
                self.log(ENTERED_LISTEN_ONLY);
            }
            (10, [0, 0]) => self.counters = Counters::default(),
            (11, [0, 0]) => return report(frames),
            (12, [0, 0]) => return report(damaged),
            (13, [0, 0]) => return report(exceptions),
            (14, [0, 0]) => return report(requests),
            (15, [0, 0]) => return report(unanswered),
            // The diagnostic register, NAKs, busy replies and overruns: this device has none.
            (2 | 16..=18, [0, 0]) => return report(0),
            (1..=4 | 10..=18 | 20, _) => return Err(IllegalValue),
            _ => return Err(IllegalFunction),
        }
        Ok(Vec::from(pdu))
    }

    fn restart(&mut self, clears_log: bool) {
        (self.listens_only, self.counters) = Default::default();
        if clears_log {
            self.log.clear();
        }
        self.log(RESTARTED);
    }

    fn log_flagged(&mut self, event: u8) {
        self.log(if self.listens_only { event | WHILE_LISTENING_ONLY } else { event });
    }

    fn log(&mut self, event: u8) {
        self.log.truncate(LONGEST_LOG - 1);
        self.log.push_front(event);
    }
}
