//! The kernels that take sixteen bytes at a time.
//!
//! Each is written once, over a small vector type. That is WebAssembly's `v128` where there is one,
//! and two integers elsewhere, so the native tests run the same algorithms as the browser.

mod fold16;
mod fold32;
mod sums;

#[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
#[path = "vector/portable.rs"]
mod vector;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
#[path = "vector/wasm.rs"]
mod vector;

pub use fold16::fold16;
pub use fold32::fold32;
pub use sums::{MOST_SUMMED, fletcher_sums, sum16, xor8};

/// The bytes of one vector.
pub type Chunk = [u8; 16];
