//! The writers of other tools' files, from the tests of their readers.
#![allow(dead_code, reason = "the tests use the rest")]

#[path = "../../crates/capture/tests/files/write_packets.rs"]
pub mod packets;
#[path = "../../crates/capture/tests/files/write_recordings.rs"]
pub mod recordings;
