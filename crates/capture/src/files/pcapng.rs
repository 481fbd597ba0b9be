//! The numbers and words that pcapng files are written and read with.

// Blocks.
pub const SECTION: u32 = 0x0A0D_0D0A;
pub const INTERFACE: u32 = 1;
pub const PACKET: u32 = 6;
pub const BYTE_ORDER_MAGIC: u32 = 0x1A2B_3C4D;

// Options of any block, of an interface, and of a packet.
pub const COMMENT: u16 = 1;
pub const NAME: u16 = 2;
pub const DESCRIPTION: u16 = 3;
pub const FLAGS: u16 = 2;
pub const INBOUND: u32 = 1;
pub const OUTBOUND: u32 = 2;

/// The link type whose packets name their own dissector.
pub const UPPER_PDU: u32 = 252;
/// The interface's name in our exports.
pub const OUR_NAME: &str = "wirebench";
/// In the comment of a packet whose time only keeps it in order.
pub const NO_TIME: &str = "no time";
