//! Which Modbus frames could start at a place in a stream.
//!
//! Lengths come from the layouts and the check only confirms them. Neither the shortest nor the
//! longest match of a CRC is safe: it also passes with a 00 after the frame, and one byte early
//! in a frame that ends in 00.

use alloc::vec::Vec;

use wirebench_checksum::{Crc16Modbus, crc16_modbus, sum8};

use super::frame::{TCP_PREFIX, unhex};
use super::functions::{DIAGNOSTICS, EXCEPTION_FLAG, Shape};
use super::{BROADCAST, Framing, Layout, Length, MAX_PDU};
use crate::codec::read_number;
use crate::support::line;
use crate::{Candidate, Condition, Effort, Role};

/// What a right check, or a right TCP header, adds to the evidence of the PDU.
const CHECKED: u8 = 14;
const RTU_MAX: usize = Framing::Rtu.max_len();

/// The request's and the response's layout for a PDU; an exception has only the second.
fn layouts(pdu: &[u8], mmodbus: bool) -> impl Iterator<Item = Layout> {
    roles(pdu).iter().map(move |&role| Layout::of(pdu, role, mmodbus))
}

#[inline(always)]
fn roles(pdu: &[u8]) -> &'static [Role] {
    match pdu {
        [] | [0, ..] => &[],
        [EXCEPTION_FLAG..=0xFF, ..] => &[Role::Response],
        _ => &[Role::Request, Role::Response],
    }
}

fn is_user_defined(code: u8) -> bool {
    matches!(code, 65..=72 | 100..=110)
}

/// How unlikely noise is to start like this PDU: 0 to 12 bits.
fn plausibility(layout: Layout, pdu: &[u8]) -> u8 {
    let has_quantity =
        || layout.parts().iter().any(|part| matches!(part.shape, Shape::Quantity(_)));
    match *pdu {
        [code, ..] if layout.is_vendor() => 4 * u8::from(is_user_defined(code)),
        [code @ EXCEPTION_FLAG..=0xFF, ref rest @ ..] => match rest {
            [1..=11, ..] if code <= EXCEPTION_FLAG + 43 => 8,
            [1..=11, ..] => 6,
            _ => 0,
        },
        _ if !layout.is_sound(pdu) => 0,
        // These have little besides their code that could be wrong.
        [7 | 11 | 12 | 17 | 24, ..] | [_] | [_, _] => 5,
        _ if pdu.len() >= 5 && has_quantity() => 12,
        _ => 8,
    }
}

/// The same on a serial line, where some addresses make no sense.
fn serial_plausibility(device: u8, layout: Layout, pdu: &[u8]) -> u8 {
    let doubt = match device {
        BROADCAST if layout.role == Role::Response => 8,
        BROADCAST if !layout.may_broadcast() => 5,
        248.. => 1,
        _ => 0,
    };
    plausibility(layout, pdu).saturating_sub(doubt)
}

/// Without `DAMAGED` it adds only those that are intact.
pub fn rtu<const DAMAGED: bool>(
    bytes: &[u8],
    effort: Effort,
    mmodbus: bool,
    out: &mut Vec<Candidate>,
) {
    let bytes = &bytes[..bytes.len().min(RTU_MAX)];
    let (device, pdu) = (bytes[0], &bytes[1..]);
    let mut found = false;
    for &role in roles(pdu) {
        let layout = Layout::of(pdu, role, mmodbus);
        let pdu_len = match layout.length(pdu) {
            Length::Exact(len) => len,
            Length::Pending => MAX_PDU,
            // Nearly every loop-back test has one word, like the other diagnostics.
            Length::Open if pdu[0] == DIAGNOSTICS => 5,
            Length::Open => continue,
        };
        let len = pdu_len + 3;
        let intact = len <= bytes.len() && crc16_modbus(&bytes[..len]) == 0;
        if !intact && !DAMAGED {
            continue;
        }
        let evidence = serial_plausibility(device, layout, &pdu[..pdu_len.min(pdu.len())]);
        found |= intact;
        out.push(match intact {
            true => Candidate::new(len, Some(layout.role), Condition::Intact, CHECKED + evidence),
            false => Candidate::new(len, Some(layout.role), Condition::Damaged, evidence),
        });
    }
    let worth_searching = match pdu.first() {
        None | Some(0 | EXCEPTION_FLAG..) => false,
        Some(&code) => effort == Effort::Thorough || is_user_defined(code),
    };
    if worth_searching && !found {
        search_rtu(bytes, DAMAGED, out);
    }
}

/// Proposes each length at which the CRC is right.
fn search_rtu(bytes: &[u8], with_damaged: bool, out: &mut Vec<Candidate>) {
    let pdu = &bytes[1..];
    let roles = [Role::Request, Role::Response].map(|role| {
        let layout = Layout::of(pdu, role, false);
        let is_open = layout.length(pdu) == Length::Open;
        (Some(role), is_open.then(|| serial_plausibility(bytes[0], layout, pdu)))
    });
    if !with_damaged && roles.iter().all(|(_, header)| header.is_none()) {
        return;
    }
    for (role, header) in roles {
        // A code that is set aside for vendors is enough to show the line as one of their frames.
        let evidence = header.map(|header| if is_user_defined(pdu[0]) { 8 } else { header });
        out.extend(evidence.map(|it| Candidate::new(RTU_MAX, role, Condition::Unsized, it)));
    }
    let mut crc = Crc16Modbus::default();
    let ends = (1..).zip(bytes).filter(|&(len, &byte)| crc.push(byte) == 0 && len >= 4);
    for (len, _) in ends {
        out.extend(roles.map(|(role, header)| match header {
            // Trying 250 lengths spends half of what a CRC proves.
            Some(header) => Candidate::new(len, role, Condition::Intact, 4 + header),
            // At a length that its layout forbids, it is a device's mistake: worth showing.
            None => Candidate::new(len, role, Condition::Damaged, 8),
        }));
    }
}

pub fn ascii(bytes: &[u8], mmodbus: bool, out: &mut Vec<Candidate>) {
    if bytes[0] != b':' {
        return;
    }
    let mut binary = [0; MAX_PDU + 2];
    let count = unhex(&bytes[1..], &mut binary);
    let binary = &binary[..count];
    let [device, pdu_and_lrc @ ..] = binary else { return };
    let through_lrc = 1 + 2 * count;
    let checks = count >= 3 && sum8(binary) == 0;

    for layout in layouts(pdu_and_lrc, mmodbus) {
        let pdu = &pdu_and_lrc[..(count - 2).max(1)];
        let mut add = |len, condition, evidence| {
            out.push(Candidate::new(len, Some(layout.role), condition, evidence));
        };
        let evidence = serial_plausibility(*device, layout, pdu);
        let fits = layout.fits(pdu);
        if checks && fits {
            let (end, condition) = line::ending(&bytes[through_lrc..]);
            add(through_lrc + end, condition, Candidate::STRONG + evidence);
        } else {
            let well_formed = fits && !layout.is_vendor();
            let evidence = if well_formed { evidence + 8 } else { evidence.min(8) + 2 };
            add(damaged_ascii_len(bytes), Condition::Damaged, evidence);
        }
    }
}

/// Through the line end, if no more than one spoilt character comes before it.
fn damaged_ascii_len(bytes: &[u8]) -> usize {
    let bytes = &bytes[..bytes.len().min(Framing::Ascii.max_len())];
    let digits_end = |from: usize| {
        from + bytes[from..].iter().take_while(|byte| byte.is_ascii_hexdigit()).count()
    };
    let through_line_end = |from: usize| match bytes[from..] {
        [b'\r', b'\n', ..] => Some(from + 2),
        [b'\n', ..] => Some(from + 1),
        _ => None,
    };
    let first = digits_end(1);
    let spoilt = bytes.get(first).is_some_and(|&byte| byte != b':');
    let after_spoilt = || through_line_end(digits_end(first + 1));
    through_line_end(first).or_else(|| spoilt.then(after_spoilt)?).unwrap_or(first)
}

pub fn tcp(bytes: &[u8], mmodbus: bool, out: &mut Vec<Candidate>) {
    let (Some(0), Some(length @ 2..=254)) = (read_number(bytes, 2, 2), read_number(bytes, 4, 2))
    else {
        return;
    };
    let len = TCP_PREFIX + usize::from(length);
    let whole = bytes.len() >= len;
    let pdu = bytes.get(TCP_PREFIX + 1..len.min(bytes.len())).unwrap_or_default();
    if pdu.is_empty() {
        return out.push(Candidate::new(len, Some(Role::Response), Condition::Damaged, 6));
    }
    for layout in layouts(pdu, mmodbus) {
        let evidence = plausibility(layout, pdu);
        let agrees = match layout.length(pdu) {
            Length::Exact(pdu_len) => pdu_len + 1 == length.into(),
            Length::Pending => !whole,
            Length::Open => true,
        };
        // With no check, only a layout that confirms the length tells a header from data. An RTU
        // read of two registers from 0 has this very header, with its CRC as unit and function.
        let confirmed = !layout.is_vendor() && length > 2;
        let (condition, evidence) = match (agrees, whole) {
            (true, true) if confirmed => (Condition::Intact, CHECKED + evidence),
            (true, true) => (Condition::Intact, 4 + evidence / 2),
            (true, false) => (Condition::Damaged, evidence.max(4)),
            (false, _) => (Condition::Damaged, evidence.min(4)),
        };
        out.push(Candidate::new(len, Some(layout.role), condition, evidence));
    }
}
