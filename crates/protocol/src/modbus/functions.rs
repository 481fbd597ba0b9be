//! Every function's request and response, as data.
//!
//! Lengths, limits, field trees and the builder's inputs are all read from this one table.

// Labels and tables serve only the dissector.
#![cfg_attr(not(feature = "alloc"), allow(dead_code))]

use Shape::*;

/// How a part of a PDU is laid out, and which values it allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// One byte, with its least and greatest value.
    Byte(u8, u8),
    /// Two bytes, with their least and greatest value.
    Word(u16, u16),
    /// The first item of a range.
    Address,
    /// How many items, from 1 up to this.
    Quantity(u16),
    /// FF00 or 0000.
    Coil,
    /// The byte that tells apart the functions that share code 43.
    Mei(u8),
    /// The number of bytes that follow, which goes from `min` to `max` in steps.
    ByteCount {
        width: u8,
        min: u8,
        max: u8,
        step: u8,
    },
    /// The number of registers or objects that follow, in this many bytes.
    ItemCount(u8),

    // Each of the rest takes all the bytes that are left.
    Bits,
    Registers,
    Bytes,
    /// Groups of 06, file, record, length.
    FileReads,
    /// Groups of size, 06, registers.
    FileData,
    /// Groups of 06, file, record, length, registers.
    FileWrites,
    /// Groups of id, length, text.
    Objects,
}

impl Shape {
    /// Its size, if that is fixed.
    #[inline(always)]
    pub fn width(self) -> Option<usize> {
        match self {
            Byte(..) | Mei(_) => Some(1),
            Word(..) | Address | Quantity(_) | Coil => Some(2),
            ByteCount { width, .. } | ItemCount(width) => Some(width.into()),
            Bits | Registers | Bytes | FileReads | FileData | FileWrites | Objects => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    pub name: &'static str,
    pub label: &'static str,
    pub shape: Shape,
}

/// The four tables of a server's data. The value is the digit that starts a Modicon number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Table {
    Coils = 0,
    DiscreteInputs = 1,
    InputRegisters = 3,
    HoldingRegisters = 4,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Function {
    pub code: u8,
    pub name: &'static str,
    pub table: Option<Table>,
    pub request: &'static [Part],
    pub response: &'static [Part],
}

pub const DIAGNOSTICS: u8 = 8;
pub const ENCAPSULATED: u8 = 43;
/// Added to a function code in an exception reply.
pub const EXCEPTION_FLAG: u8 = 0x80;
/// The reference type that starts every file record.
pub const FILE_REFERENCE: u8 = 6;

const fn part(name: &'static str, label: &'static str, shape: Shape) -> Part {
    Part { name, label, shape }
}

const fn byte(name: &'static str, label: &'static str) -> Part {
    part(name, label, Byte(0, 0xFF))
}

const fn word(name: &'static str, label: &'static str) -> Part {
    part(name, label, Word(0, 0xFFFF))
}

const fn quantity(max: u16) -> Part {
    part("quantity", "Quantity", Quantity(max))
}

const fn byte_count(min: u8, max: u8, step: u8) -> Part {
    part("byte_count", "Byte count", ByteCount { width: 1, min, max, step })
}

const ADDRESS: Part = part("address", "Address", Address);
const COILS: Part = part("values", "Coils", Bits);
const REGISTERS: Part = part("values", "Registers", Registers);
const DATA: Part = part("data", "Data", Bytes);
const STATUS: Part = word("status", "Status");
const EVENT_COUNT: Part = word("event_count", "Event count");
const READ_CODE: Part = part("read_code", "Read code", Byte(1, 4));

const REGISTERS_READ: &[Part] = &[byte_count(2, 250, 2), REGISTERS];

const fn function(
    code: u8,
    name: &'static str,
    request: &'static [Part],
    response: &'static [Part],
) -> Function {
    Function { code, name, table: None, request, response }
}

/// A function whose response is laid out like its request.
const fn mirrored(code: u8, name: &'static str, parts: &'static [Part]) -> Function {
    function(code, name, parts, parts)
}

impl Function {
    const fn on(self, table: Table) -> Self {
        Self { table: Some(table), ..self }
    }
}

/// The public functions of the Application Protocol V1.1b3.
pub static PUBLIC: [Function; 20] = [
    function(1, "read-coils", &[ADDRESS, quantity(2000)], &[byte_count(1, 250, 1), COILS])
        .on(Table::Coils),
    function(
        2,
        "read-discrete-inputs",
        &[ADDRESS, quantity(2000)],
        &[byte_count(1, 250, 1), part("values", "Inputs", Bits)],
    )
    .on(Table::DiscreteInputs),
    function(3, "read-holding-registers", &[ADDRESS, quantity(125)], REGISTERS_READ)
        .on(Table::HoldingRegisters),
    function(4, "read-input-registers", &[ADDRESS, quantity(125)], REGISTERS_READ)
        .on(Table::InputRegisters),
    mirrored(5, "write-single-coil", &[ADDRESS, part("value", "Value", Coil)]).on(Table::Coils),
    mirrored(6, "write-single-register", &[ADDRESS, word("value", "Value")])
        .on(Table::HoldingRegisters),
    function(7, "read-exception-status", &[], &[byte("status", "Status")]),
    mirrored(
        DIAGNOSTICS,
        "diagnostics",
        &[part("sub_function", "Sub-function", Word(0, 21)), DATA],
    ),
    function(11, "get-comm-event-counter", &[], &[STATUS, EVENT_COUNT]),
    function(
        12,
        "get-comm-event-log",
        &[],
        &[
            byte_count(6, 70, 1),
            STATUS,
            EVENT_COUNT,
            word("message_count", "Message count"),
            part("events", "Events", Bytes),
        ],
    ),
    function(
        15,
        "write-multiple-coils",
        &[ADDRESS, quantity(1968), byte_count(1, 246, 1), COILS],
        &[ADDRESS, quantity(1968)],
    )
    .on(Table::Coils),
    function(
        16,
        "write-multiple-registers",
        &[ADDRESS, quantity(123), byte_count(2, 246, 2), REGISTERS],
        &[ADDRESS, quantity(123)],
    )
    .on(Table::HoldingRegisters),
    function(17, "report-server-id", &[], &[byte_count(1, 251, 1), DATA]),
    function(
        20,
        "read-file-record",
        &[byte_count(7, 245, 7), part("records", "Records", FileReads)],
        &[byte_count(4, 250, 2), part("records", "Records", FileData)],
    ),
    mirrored(
        21,
        "write-file-record",
        &[byte_count(9, 251, 1), part("records", "Records", FileWrites)],
    ),
    mirrored(
        22,
        "mask-write-register",
        &[ADDRESS, word("and_mask", "AND mask"), word("or_mask", "OR mask")],
    )
    .on(Table::HoldingRegisters),
    function(
        23,
        "read-write-multiple-registers",
        &[
            part("read_address", "Read address", Address),
            part("read_quantity", "Read quantity", Quantity(125)),
            part("write_address", "Write address", Address),
            part("write_quantity", "Write quantity", Quantity(121)),
            byte_count(2, 242, 2),
            REGISTERS,
        ],
        REGISTERS_READ,
    )
    .on(Table::HoldingRegisters),
    function(
        24,
        "read-fifo-queue",
        &[ADDRESS],
        &[
            part("byte_count", "Byte count", ByteCount { width: 2, min: 2, max: 64, step: 2 }),
            part("fifo_count", "FIFO count", ItemCount(2)),
            REGISTERS,
        ],
    )
    .on(Table::HoldingRegisters),
    mirrored(ENCAPSULATED, "canopen-general-reference", &[part("mei", "MEI type", Mei(13)), DATA]),
    function(
        ENCAPSULATED,
        "read-device-identification",
        &[part("mei", "MEI type", Mei(14)), READ_CODE, byte("object_id", "Object")],
        &[
            part("mei", "MEI type", Mei(14)),
            READ_CODE,
            byte("conformity", "Conformity"),
            byte("more_follows", "More follows"),
            byte("next_object_id", "Next object"),
            part("object_count", "Object count", ItemCount(1)),
            part("objects", "Objects", Objects),
        ],
    ),
];

/// The first of those with each code, since every byte of a stream is looked up.
pub static BY_CODE: [Option<&Function>; ENCAPSULATED as usize + 1] = {
    let (mut table, mut index) = ([None; ENCAPSULATED as usize + 1], PUBLIC.len());
    while index > 0 {
        index -= 1;
        table[PUBLIC[index].code as usize] = Some(&PUBLIC[index]);
    }
    table
};

const fn super_request(most: u16) -> [Part; 4] {
    let (source, target) = (part("source", "Source", Address), part("target", "Target", Address));
    [word("t_w", "Time allowed"), source, quantity(most), target]
}

/// mMODBUS. The paper names only the codes; the layout is ours. A broadcast answers them.
pub static SUPER_REQUESTS: [Function; 2] = [
    function(0x41, "super-request-registers", &super_request(123), &[]).on(Table::HoldingRegisters),
    function(0x42, "super-request-coils", &super_request(1968), &[]).on(Table::Coils),
];

/// Stands for every code from 0x80 up.
pub static EXCEPTION: Function =
    mirrored(EXCEPTION_FLAG, "exception", &[byte("code", "Exception")]);

/// Stands for every other code.
pub static VENDOR: Function = mirrored(0, "vendor", &[DATA]);
