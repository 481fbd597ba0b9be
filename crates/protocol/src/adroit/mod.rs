//! The 9-bit multidrop protocol of the ADROIT robot, by Binugroho, Ningrum and Besari.

#[cfg(feature = "alloc")]
mod dialect;
#[cfg(feature = "alloc")]
mod dissect;
mod packet;
#[cfg(feature = "alloc")]
mod slave;
#[cfg(feature = "alloc")]
mod stations;

#[cfg(feature = "alloc")]
pub(crate) use dialect::Adroit;
pub use packet::{Command, CommandBody, Config, LONGEST_PAUSE, MAX_LEN, Response, ResponseBody};
