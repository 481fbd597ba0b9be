//! Takes out what a two-wire adapter hears of its own sending: exactly those bytes, once.

use std::collections::VecDeque;
use std::time::Duration;

#[derive(Default)]
pub struct Echo {
    /// What was sent, each with the time after which it can no longer come back.
    expected: VecDeque<(Vec<u8>, Duration)>,
    /// How many bytes of the first have come. They are held, since a reply can start the same way.
    matched: usize,
}

impl Echo {
    pub fn expect(&mut self, bytes: &[u8], until: Duration) {
        if !bytes.is_empty() {
            self.expected.push_back((bytes.into(), until));
        }
    }

    pub fn deadline(&self) -> Option<Duration> {
        self.expected.front().map(|(_, until)| *until)
    }

    /// The bytes that are no echo.
    pub fn filter(&mut self, bytes: &[u8]) -> Vec<u8> {
        let mut passed = Vec::with_capacity(bytes.len());
        for &byte in bytes {
            let Some((sent, _)) = self.expected.front() else {
                passed.push(byte);
                continue;
            };
            if sent[self.matched] != byte {
                // Keep the longest end of what has come that still starts the echo.
                let held = [&sent[..self.matched], &[byte]].concat();
                let cut = (1..=held.len()).find(|&cut| sent.starts_with(&held[cut..]));
                let (released, kept) = held.split_at(cut.unwrap_or(held.len()));
                passed.extend(released);
                self.matched = kept.len();
            } else if self.matched + 1 < sent.len() {
                self.matched += 1;
            } else {
                self.expected.pop_front();
                self.matched = 0;
            }
        }
        passed
    }

    /// Gives up on echoes that are overdue, and returns the bytes that were held for them.
    pub fn expire(&mut self, now: Duration) -> Vec<u8> {
        let mut released = Vec::new();
        while self.deadline().is_some_and(|until| now >= until) {
            let (sent, _) = self.expected.pop_front().unwrap_or_default();
            released.extend(&sent[..std::mem::take(&mut self.matched)]);
        }
        released
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exactly_the_sent_bytes_are_taken_out_once() {
        let cases: [(&str, &[u8], &[u8]); 5] = [
            ("an echo, and a reply that equals it", &[1, 1, 6, 1, 1, 6], &[1, 1, 6]),
            ("no echo, and a reply that starts alike", &[1, 1, 9], &[1, 1, 9]),
            ("a glitch before the echo", &[0, 1, 1, 6, 9], &[0, 9]),
            ("a glitch like its first byte", &[1, 1, 1, 6], &[1]),
            ("half an echo", &[1, 1], &[1, 1]),
        ];
        for (why, heard, expected) in cases {
            for piece in 1..=heard.len() {
                let mut echo = Echo::default();
                echo.expect(&[1, 1, 6], Duration::from_secs(1));
                let mut passed: Vec<_> =
                    heard.chunks(piece).flat_map(|it| echo.filter(it)).collect();
                passed.extend(echo.expire(Duration::from_secs(1)));
                assert_eq!(passed, expected, "{why}");
            }
        }
    }
}
