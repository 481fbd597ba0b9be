//! AB485, the memory protocol of Alquaary and Bayhan.

#[cfg(feature = "alloc")]
mod dialect;
#[cfg(feature = "alloc")]
mod dissect;
mod frame;
#[cfg(feature = "alloc")]
mod stations;

#[cfg(feature = "alloc")]
pub(crate) use dialect::Ab485;
pub use frame::{Body, Config, Frame};
