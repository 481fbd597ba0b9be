//! AMASP, the ASCII Master/Slave Protocol of Delai, Miyadaira and Lima.

#[cfg(feature = "alloc")]
mod dialect;
#[cfg(feature = "alloc")]
mod dissect;
mod packet;
#[cfg(feature = "alloc")]
mod quirks;
#[cfg(feature = "alloc")]
mod slave;
#[cfg(feature = "alloc")]
mod stations;

#[cfg(feature = "alloc")]
pub(crate) use dialect::Amasp;
pub use packet::{BROADCAST, Body, Eca, MAX_LEN, Packet};
