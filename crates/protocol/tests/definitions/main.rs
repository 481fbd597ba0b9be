//! Formats that users define: what they build, how they are explained, and what is refused.

mod frames;
mod mistakes;
mod properties;

use wirebench_protocol::{Dialect, Options, definition};

fn dialect(source: &str) -> Box<dyn Dialect> {
    let protocol = definition::parse(source).unwrap_or_else(|error| panic!("{error} in\n{source}"));
    protocol.dialect(&Options::default())
}

/// One for each way to lay a frame out.
const LAYOUTS: [&str; 9] = [
    "frame = { start = 'AA 55', length = { at = 3, width = 2, order = 'little', from = 0 } }
     check = { algorithm = 'MODBUS', from = 2, order = 'little' }",
    "frame = { size = 6 }\ncheck = { algorithm = 'SUM-8', at = 1, to = 0, plus = 0x33 }",
    "frame = { start = '02', end = '03' }\ncheck = { algorithm = 'XOR-8', from = 1, xor = 1 }",
    "frame = { start = 'text:#', end = '0D 0A' }
     check = { algorithm = 'CRC-82/DARC', prefix = '2A', written = 'lowercase-hex' }",
    "stuffing.kind = 'slip'\nframe.fields = [{ name = 'a', type = 'text', size = 2 }]",
    "stuffing = { kind = 'hdlc', also = '11 13' }\ncheck.algorithm = 'CRC-32'\nframe.length.at = 0",
    "stuffing.kind = 'cobs'\ncheck.algorithm = 'CRC-8'",
    "[frame]\nstart = '10'\nlength.at = 1\nfields = [
         { name = 'a', type = 'i24', at = 4, scale = -0.25, offset = 3, names = { none = -1 } },
         { name = 'b', type = 'bytes' },
         { name = 'c', type = 'u16', bits = [{ name = 'd', at = 3, width = 7 }] },
         { name = 'e', type = 'u64', at = -10 },
     ]",
    "frame = { start = '10', length.at = 1, fields = [{ name = 'type', type = 'u8' }] }
     message = [
         { name = 'one', when.type = 1, fields = [{ name = 'a', type = 'i64' }] },
         { name = 'two', when.type = 2, answers = 'one', size = 5 },
     ]",
];
