//! Files that say what they are.

pub mod pcapng;
