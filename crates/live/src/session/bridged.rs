//! A session whose port is the 9-bit bridge.

use std::time::Duration;

use super::Session;
use crate::bridge::{BRIDGE_RATES, Bridge, Heard};
use crate::recording::Recording;
use crate::{Line, PortSettings};

/// Whether the bridge can have the line that is asked of it.
pub fn check_line(port: &PortSettings) -> Result<(), String> {
    let can_have = |line: Line| {
        BRIDGE_RATES.contains(&line.baud) && line.data_bits == 9 && matches!(line.stop_bits, 1 | 2)
    };
    if port.bridge.is_none_or(can_have) {
        return Ok(());
    }
    let (slowest, fastest) = BRIDGE_RATES.into_inner();
    Err(format!("the bridge takes 9 data bits, at {slowest} to {fastest} baud"))
}

impl Session {
    /// Takes the open adapter for a bridge or a plain one, as the settings say.
    pub(super) fn restart_bridge(&mut self) {
        if self.ready_at.is_none() || self.is_demo() {
            return;
        }
        self.bridge = self.settings.port.bridge.map(Bridge::new);
        if self.recording.is_nine_bit != self.has_ninth_bit() {
            self.change_width();
        }
    }

    /// A capture's characters are all of one width, so each width has a recording of its own.
    fn change_width(&mut self) {
        let is_nine_bit = self.has_ninth_bit();
        let kept = self.other_width.take().filter(|it| it.is_nine_bit == is_nine_bit);
        let next = kept.unwrap_or_else(|| Recording::new(is_nine_bit));
        let mut last = std::mem::replace(&mut self.recording, next);
        last.interrupt();
        self.recording.revision = last.revision;
        // `configure` has accepted these settings.
        self.recording.decode_as(&self.settings, &self.library).ok();
        self.other_width = Some(last);
    }

    /// Follows the settings from `before`.
    pub(super) fn set_up_bridge(&mut self, now: Duration, before: Option<Line>) {
        let wanted = self.settings.port.bridge;
        if wanted == before || self.is_demo() {
            return;
        }
        if wanted.is_some() != before.is_some() {
            self.stop("The bridge was turned on or off");
            self.restart_bridge();
        } else if let Some((bridge, line)) = self.bridge.as_mut().zip(wanted) {
            bridge.want(line);
        }
        self.note_readiness(now);
    }

    pub(super) fn hear_bridge(&mut self, now: Duration, bytes: &[u8]) {
        let Some(bridge) = &mut self.bridge else { return };
        let heard = bridge.handle_bytes(bytes);
        self.note_readiness(now);
        for part in heard {
            match part {
                Heard::Characters(wire) => self.hear(now, wire.chars()),
                Heard::Fault(fault) => self.handle_fault(now, fault),
            }
        }
        self.drive(now);
    }
}
