//! The serial protocols that wirebench speaks, a module each.
//!
//! Each has a codec that needs no allocator, so firmware can use it:
//!
//! ```
//! use wirebench_protocol::modbus::{Frame, Framing};
//!
//! let request = Frame { transaction: 0, device: 1, pdu: &[3, 0, 107, 0, 2] };
//! let mut buffer = [0; 256];
//! let len = request.emit(Framing::Rtu, &mut buffer)?;
//! assert_eq!(buffer[..len], [1, 3, 0, 107, 0, 2, 0xB5, 0xD7]);
//! # Ok::<(), wirebench_protocol::EmitError>(())
//! ```
//!
//! With the `alloc` feature each also implements [`Protocol`], through which the rest of wirebench
//! finds, explains and builds frames without knowing any layout, and has a master and a slave.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

/// Makes each folder a module, and lists its protocols for [`protocols`].
macro_rules! register {
    ($($folder:ident: $($protocol:ident),+;)*) => {
        $(pub mod $folder;)*

        #[cfg(feature = "alloc")]
        const BUILT_IN: &[fn() -> alloc::sync::Arc<dyn Protocol>] =
            &[$($(|| alloc::sync::Arc::new($folder::$protocol),)+)*];
    };
}

// When two fit a capture equally well, the earlier one is taken.
register! {
    modbus: RTU, ASCII, TCP;
    amasp: Amasp;
    ab485: Ab485;
    brace: Brace;
    adroit: Adroit;
}

#[cfg(feature = "definitions")]
pub mod definition;
#[cfg(feature = "alloc")]
pub mod machine;
#[cfg(feature = "alloc")]
pub mod spelling;
#[cfg(feature = "definitions")]
#[doc(hidden)]
pub mod table;

mod codec;
#[cfg(feature = "alloc")]
mod interface;
#[cfg(feature = "alloc")]
mod registry;
#[cfg(feature = "alloc")]
mod support;

pub use codec::{Coverage, EmitError, ParseError, Role};
#[cfg(feature = "alloc")]
pub use interface::*;
// Not part of the interface: wirebench's other crates word their counts with it too.
#[cfg(feature = "alloc")]
pub use registry::{Library, UnknownProtocol, protocol, protocols};
#[cfg(feature = "alloc")]
#[doc(hidden)]
pub use support::words::count as counted;
