//! Hands the recording out to be kept, and takes a kept one back.

use super::Session;
use crate::Replay;

impl Session {
    /// The next bytes of a recording's file, and its number. A new number starts a new file.
    ///
    /// Take them after every call that gives the session bytes or time: a command may end the
    /// recording.
    pub fn poll_journal(&mut self) -> Option<(u32, Vec<u8>)> {
        let bytes = self.recording.journal.take()?;
        Some((self.number_recording(), bytes))
    }

    /// That of the recording that is shown, unless it is empty.
    pub fn recording_number(&self) -> Option<u32> {
        self.recording.journal.number
    }

    /// Whether there is neither a port nor a recording.
    pub fn can_restore(&self) -> bool {
        self.ready_at.is_none() && self.recording_number().is_none()
    }

    /// Shows a kept recording, if [`Self::can_restore`]. Returns its number.
    ///
    /// The next connection adds to it if it `goes_on`, and else starts another.
    pub fn restore(&mut self, replay: Replay, goes_on: bool) -> u32 {
        let revision = self.recording.revision;
        self.recording = replay.finish(goes_on);
        self.recording.revision = revision;
        // `configure` has accepted these settings.
        self.recording.decode_as(&self.settings, &self.library).ok();
        self.number_recording()
    }

    fn number_recording(&mut self) -> u32 {
        *self.recording.journal.number.get_or_insert_with(|| {
            self.numbered += 1;
            self.numbered
        })
    }
}
