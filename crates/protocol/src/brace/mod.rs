//! Brace, the peer-to-peer frame of a tutorial on writing protocol stacks.

#[cfg(feature = "alloc")]
mod dialect;
#[cfg(feature = "alloc")]
mod dissect;
mod frame;
#[cfg(feature = "alloc")]
mod peer;
#[cfg(feature = "alloc")]
mod receiver;

#[cfg(feature = "alloc")]
pub(crate) use dialect::Brace;
pub use frame::{Frame, LONGEST_PAUSE, MAX_LEN};
