//! The checks that serial protocols use, and what a wrong one says about its cause.
//!
//! ```
//! assert_eq!(wirebench_checksum::crc16_modbus(b"123456789"), 0x4B37);
//! assert_eq!(wirebench_checksum::algorithm("crc32")?.compute(b"123456789"), 0xCBF43926);
//! # Ok::<(), wirebench_checksum::AlgorithmError>(())
//! ```

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

mod algorithm;
mod catalogue;
#[cfg(feature = "alloc")]
mod code;
mod crc32;
#[cfg(feature = "alloc")]
pub mod identify;
#[cfg(feature = "alloc")]
mod misses;
mod modbus_crc;
#[cfg(feature = "alloc")]
mod recipe;
mod simd;
mod sliced;
#[cfg(feature = "alloc")]
mod step;
mod sums;
pub mod textbook;

pub use algorithm::{
    Algorithm, AlgorithmError, CrcParams, CrcTable, Kind, NearNames, Sum, algorithm, algorithms,
};
pub use catalogue::{Check16, checks16};
#[cfg(feature = "alloc")]
pub use code::Language;
pub use crc32::crc32;
#[cfg(feature = "alloc")]
pub use misses::{Damage, Forgery, LONGEST_FRAME, MissError, Share};
pub use modbus_crc::{Crc16Modbus, FlippedBit, crc16_modbus, crc16_modbus_flipped_bit};
#[cfg(feature = "alloc")]
pub use step::{Register, Shift, Step};
pub use sums::{fletcher16, lrc8, lrc16, sum8, sum16, xor8};
