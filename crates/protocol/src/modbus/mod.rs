//! Modbus RTU, ASCII and TCP, with Ďudák's mMODBUS super-requests.

mod frame;
mod functions;
mod pdu;

#[cfg(feature = "alloc")]
mod compose;
#[cfg(feature = "alloc")]
mod diagnostics;
#[cfg(feature = "alloc")]
mod dialect;
#[cfg(feature = "alloc")]
mod dissect;
#[cfg(feature = "alloc")]
mod find;
#[cfg(feature = "alloc")]
mod server;
#[cfg(feature = "alloc")]
mod slave;
#[cfg(feature = "alloc")]
mod stations;

#[cfg(feature = "alloc")]
pub(crate) use dialect::{ASCII, RTU, TCP};
pub use frame::{BROADCAST, Frame, Framing, MAX_PDU};
pub use pdu::{Flaw, Layout, Length};
