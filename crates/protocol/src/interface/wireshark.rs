//! What a protocol tells the pcapng export.

use alloc::vec::Vec;

/// A frame in a form that one of Wireshark's dissectors reads.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WiresharkPdu {
    /// The dissector's name.
    pub dissector: &'static str,
    /// The server's TCP port, by which the dissector tells a request from a reply.
    pub port: u16,
    /// What it is given.
    pub bytes: Vec<u8>,
}
