//! Explains a Modbus frame. This file has the three framings; the PDU is the same in all.

mod addressed;
mod fields;
mod names;
mod summary;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use wirebench_checksum::{crc16_modbus, crc16_modbus_flipped_bit, lrc8, sum8, xor8};

use super::dialect::{Head, Spoken, pdu_fit};
use super::frame::TCP_PREFIX;
use super::{BROADCAST, Framing, Layout, Length};
use crate::codec::read_digits;
use crate::support::causes::{self, Cause};
use crate::support::dissector::{Dissector, Spec};
use crate::support::line;
use crate::{Dissection, Field, Fit, Kind, Numbering, Role, Severity, Subject};

const START: Spec = Spec::new("start", "Start", Kind::Marker);
const DIGITS: Spec = Spec::new("extra", "Odd digit", Kind::Marker);
const TRANSACTION: Spec = Spec::new("transaction", "Transaction", Kind::Address);
const PROTOCOL: Spec = Spec::new("protocol", "Protocol", Kind::Marker);
const LENGTH: Spec = Spec::new("length", "Length", Kind::Count);
const DEVICE: Spec = Spec::new("device", "Device", Kind::Device);
const CRC: Spec = Spec::new("crc", "CRC", Kind::Check);
const LRC: Spec = Spec::new("lrc", "LRC", Kind::Check);

/// What is known about a PDU besides its bytes.
struct Context<'a> {
    layout: Layout,
    /// The start of the request's PDU.
    request: Option<&'a [u8]>,
    numbering: Numbering,
    itemised: bool,
    broadcast: bool,
}

pub fn frame(subject: &Subject, spoken: Spoken) -> Dissection {
    let Spoken { framing, mmodbus } = spoken;
    let bytes = subject.chars.bytes;
    let request = subject.request.map(|request| Head::of(request, framing));
    let context = |pdu: &[u8], broadcast| Context {
        layout: Layout::of(pdu, subject.role.unwrap_or(Role::Request), mmodbus),
        request: request.as_ref().map(Head::pdu),
        numbering: subject.numbering,
        itemised: subject.itemised,
        broadcast,
    };
    let serial = |binary: &[u8]| {
        let pdu = binary.get(1..).unwrap_or_default();
        let mut context = context(pdu, binary.first() == Some(&BROADCAST));
        let without_check = &pdu[..pdu.len().saturating_sub(check_len(framing))];
        if subject.intact && !context.layout.fits(without_check) {
            // Another vendor's use of a super-request's code.
            context.layout = Layout::of(pdu, context.layout.role, false);
        }
        serial(binary, framing, &context)
    };
    match framing {
        Framing::Rtu => serial(bytes),
        Framing::Ascii => ascii(bytes, subject.intact, serial),
        Framing::Tcp => {
            tcp(bytes, &context(bytes.get(TCP_PREFIX + 1..).unwrap_or_default(), false))
        }
    }
}

/// Appends the summary of a faultless frame that reads or writes a table, with no field tree.
/// Returns whether the frame is such.
pub fn summarise_plain(subject: &Subject, spoken: Spoken, out: &mut String) -> bool {
    let (Some(role), true) = (subject.role, subject.intact) else {
        return false;
    };
    let pdu = match (spoken.framing, subject.chars.bytes) {
        (Framing::Rtu, [1..=255, pdu @ .., _, _]) => pdu,
        (Framing::Tcp, [_, _, _, _, _, _, _, pdu @ ..]) => pdu,
        _ => return false,
    };
    let head = subject.request.map(|request| Head::of(request, spoken.framing));
    let (layout, request) = (Layout::of(pdu, role, spoken.mmodbus), head.as_ref().map(Head::pdu));
    let numbering = subject.numbering;
    let context = Context { layout, request, numbering, itemised: false, broadcast: false };
    layout.length(pdu) == Length::Exact(pdu.len())
        && layout.is_sound(pdu)
        && request.is_none_or(|request| pdu_fit(request, pdu) != Fit::Loose)
        && addressed::append(pdu, &context, out)
}

fn check_len(framing: Framing) -> usize {
    if framing == Framing::Rtu { 2 } else { 1 }
}

fn finish(d: Dissector, pdu: &[u8], context: &Context) -> Dissection {
    let summary = summary::sentence(&d.out, pdu, context);
    d.finish(context.layout.message(), summary)
}

/// Address, PDU and check, as bytes.
fn serial(bytes: &[u8], framing: Framing, context: &Context) -> Dissection {
    let check_len = check_len(framing);
    let mut d = Dissector::new(bytes);
    let check_at = locate_check(&mut d, bytes, framing, context.layout);
    match d.number(DEVICE, 1) {
        Some(0) if context.layout.may_broadcast() && context.layout.role == Role::Request => {
            d.note("broadcast");
        }
        Some(0) => d.warn("Address 0 is for broadcast writes, which no server answers"),
        Some(248..) => d.note("reserved"),
        _ => {}
    }
    let pdu = d.up_to(check_at, |d| {
        let pdu = d.remaining();
        fields::pdu(d, context);
        pdu
    });

    let covered = &bytes[..d.position()];
    match *d.remaining() {
        [low, high] if check_len == 2 => {
            let received = u16::from_le_bytes([low, high]);
            d.parsed(CRC, 2, Some(received));
            d.verdict((received, crc16_modbus(covered)), 4, || crc_cause(covered, received));
        }
        [received] if check_len == 1 => {
            d.number(LRC, 1);
            d.verdict((received.into(), lrc8(covered).into()), 2, || lrc_cause(covered, received));
        }
        _ => drop(d.rest(CRC)),
    }
    finish(d, pdu, context)
}

/// Where the check starts. If the length is wrong, says why.
fn locate_check(d: &mut Dissector, bytes: &[u8], framing: Framing, layout: Layout) -> usize {
    let (found, check_len) = (bytes.len(), check_len(framing));
    let last = found.saturating_sub(check_len);
    let expected = match layout.length(bytes.get(1..).unwrap_or_default()) {
        Length::Exact(len) => Some(1 + len + check_len),
        Length::Open => Some(found.max(2 + check_len)),
        Length::Pending => None,
    };
    if expected == Some(found) || framing == Framing::Rtu && one_flip_mends_length(bytes) {
        return last;
    }
    let checks = match framing {
        // A frame whose CRC ends in 00 also checks without that byte.
        Framing::Rtu => found >= 4 && crc16_modbus(bytes) == 0 && expected != Some(found + 1),
        _ => found >= 3 && sum8(bytes) == 0,
    };
    if let (true, Some(expected)) = (checks, expected) {
        let text = format!(
            "Wrong length: the check is right, but the function needs {expected} bytes, not {found}"
        );
        d.problem(Severity::Error, 0..found, text);
        return last;
    }
    d.expect_len(expected);
    expected.map_or(found, |expected| (expected - check_len).max(last))
}

/// A flip in the function or a count makes a whole frame look too long or too short.
fn one_flip_mends_length(bytes: &[u8]) -> bool {
    let Some((body, &crc)) = bytes.split_last_chunk().filter(|(body, _)| body.len() >= 2) else {
        return false;
    };
    let difference = u16::from_le_bytes(crc) ^ crc16_modbus(body);
    crc16_modbus_flipped_bit(body.len(), difference).is_some_and(|flip| {
        let mut mended = body.to_vec();
        mended[flip.byte] ^= 1 << flip.bit;
        let pdu = &mended[1..];
        [Role::Request, Role::Response].iter().any(|&role| Layout::of(pdu, role, false).fits(pdu))
    })
}

fn crc_cause(covered: &[u8], received: u16) -> Option<Cause> {
    let computed = crc16_modbus(covered);
    let own_bit = || {
        let difference = received ^ computed;
        let (byte, bit) = (difference.trailing_zeros() / 8, difference.trailing_zeros() % 8);
        difference.is_power_of_two().then(|| {
            let was = received.to_le_bytes()[byte as usize];
            Cause::flipped(covered.len() + byte as usize, bit as u8, was)
        })
    };
    let without_address = || {
        let fits = crc16_modbus(covered.get(1..)?) == received;
        fits.then(|| Cause::new("it leaves out the address, which it must cover"))
    };
    causes::swapped(received, computed)
        .or_else(own_bit)
        .or_else(|| causes::flipped_under_crc(covered, received))
        .or_else(without_address)
        .or_else(|| causes::other_algorithm(covered, received))
}

fn lrc_cause(covered: &[u8], received: u8) -> Option<Cause> {
    let characters: Vec<u8> =
        covered.iter().flat_map(|it| format!("{it:02X}").into_bytes()).collect();
    let mistakes = [
        (lrc8(&characters), "it sums the hex characters instead of the bytes they stand for"),
        (sum8(covered), "it is the sum of the bytes, which must be negated"),
        (!sum8(covered), "it is the sum inverted, without the 1 that negates it"),
        (xor8(covered), "another algorithm fits: XOR"),
    ];
    let mistake = mistakes.iter().find(|(value, _)| *value == received);
    mistake
        .map(|(_, text)| Cause::new(*text))
        .or_else(|| causes::flipped_under_sum(received.into(), lrc8(covered).into(), 256))
}

/// Dissects the bytes that the digits stand for, then spreads the result over the characters.
fn ascii(bytes: &[u8], intact: bool, serial: impl Fn(&[u8]) -> Dissection) -> Dissection {
    let mut d = Dissector::new(bytes);
    d.marker(START, b":");
    let text = d.remaining();
    let line_end = text.iter().rev().take(2).take_while(|byte| !byte.is_ascii_hexdigit()).count();
    let digits = &text[..text.len() - line_end];
    let pairs = digits.chunks_exact(2).map(|pair| read_digits(pair, 0, 2).unwrap_or(0) as u8);
    let mut inner = serial(&pairs.collect::<Vec<_>>());

    let odd = digits.len() % 2 == 1;
    if let Some(at) = digits.iter().position(|digit| !digit.is_ascii_hexdigit()) {
        let text = format!("Character {} is {:02X}, which is not a hex digit", at + 1, digits[at]);
        d.problem(Severity::Error, at + 1..at + 2, text);
        inner.problems.clear();
    } else if odd && inner.error().is_none() {
        d.problem(
            Severity::Error,
            digits.len()..digits.len() + 1,
            "It has an odd number of digits",
        );
    } else if digits.iter().any(u8::is_ascii_lowercase) {
        d.problem(Severity::Warning, 1..digits.len() + 1, "Its digits should be uppercase");
    }
    for mut problem in inner.problems {
        problem.bytes = characters(&problem.bytes);
        d.out.problems.push(problem);
    }
    for mut field in inner.fields {
        spread(&mut field);
        d.adopt(field);
    }
    d.bytes(DIGITS, odd.into());
    line::dissect_end(&mut d, intact);
    d.finish(inner.message, inner.summary)
}

fn characters(bytes: &Range<usize>) -> Range<usize> {
    1 + 2 * bytes.start..1 + 2 * bytes.end
}

fn spread(field: &mut Field) {
    field.bytes = characters(&field.bytes);
    field.children.iter_mut().for_each(spread);
}

fn tcp(bytes: &[u8], context: &Context) -> Dissection {
    let mut d = Dissector::new(bytes);
    d.number(TRANSACTION, 2);
    if let Some(protocol @ 1..) = d.number(PROTOCOL, 2) {
        d.error(format!("The protocol is {protocol}, but Modbus is 0"));
    }
    let length = d.number(LENGTH, 2);
    let pdu = bytes.get(TCP_PREFIX + 1..).unwrap_or_default();
    if d.expect_len(length.map(|length| TCP_PREFIX + usize::from(length)))
        && !context.layout.fits(pdu)
    {
        d.error("Wrong length: it does not fit the function's layout");
    }
    d.number(DEVICE, 1);
    fields::pdu(&mut d, context);
    finish(d, pdu, context)
}
