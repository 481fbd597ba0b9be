//! Which constant bytes are markers, judged by what devices usually send.

const LONGEST_START: usize = 4;
/// Where no check says more, this many constants are taken for a start.
const USUAL_START: usize = 2;
const USUAL_FIRST: &[u8] = b"\xAA\x55\xA5\x5A\x7E\x02\x10\xFF\xFE\xFA\x68\xB5\xEB\xEF$:!#@<[{";
const USUAL_LAST: &[u8] = b"\r\n\x03\x04\x16\x7E;>]}";
const USUAL_PAIRS: [&[u8; 2]; 7] =
    [b"\xB5\x62", b"\xEB\x90", b"\xEF\x01", b"\x10\x02", b"BM", b"$M", b":{"];

/// As many of the `constants` as can safely be required of every frame.
///
/// An address looks just like a start byte while only one device is heard. If the check covers the
/// byte, nothing is lost by letting it vary. It is `uncovered` bytes into a frame that it starts.
pub fn start(constants: &[u8], uncovered: Option<usize>, is_text: bool) -> &[u8] {
    let is_marker = |&at: &usize| {
        let byte = constants[at];
        match (at, uncovered) {
            (0, Some(0)) => !(is_text && byte.is_ascii_alphanumeric()),
            (0, _) => true,
            (_, None) if is_text => at < USUAL_START && constants[0].is_ascii_alphanumeric(),
            (_, Some(uncovered)) if at < uncovered => uncovered <= constants.len() || byte >= 0x10,
            (_, None) if at < USUAL_START && byte >= 0x10 => true,
            (1, _) => !is_text && is_usual_pair(constants[0], byte),
            _ => !is_text && byte >= 0x10 && constants[at - 2..at].contains(&byte),
        }
    };
    let len = (0..constants.len().min(LONGEST_START)).take_while(is_marker).count();
    &constants[..len]
}

fn is_usual_pair(before: u8, byte: u8) -> bool {
    let is_related = [before, !before, before.rotate_left(4)].contains(&byte) && byte >= 0x10;
    let is_alternating = b"\xAA\x55\xA5\x5A".contains(&byte);
    is_related || is_alternating || USUAL_PAIRS.contains(&&[before, byte])
}

/// The bits that it takes to believe in the `constants` that are more than a start. One may be an
/// address, and a check that starts among them starts after the start bytes.
pub fn cost_of_others(constants: &[u8], uncovered: Option<usize>) -> f32 {
    let start = uncovered.filter(|at| (1..constants.len()).contains(at)).unwrap_or(LONGEST_START);
    match constants.iter().skip(start.min(LONGEST_START)).filter(|&&byte| byte != 0).count() {
        0 => 0.0,
        1 => 1.2,
        _ => 4.0,
    }
}

/// The bits that it takes to believe in these markers. It decides only where the capture cannot.
pub fn cost(start: &[u8], end: &[u8], is_text: bool) -> f32 {
    let of_start = match start {
        [] if is_text => 3.0,
        [] if end.is_empty() => 7.0,
        [] => 14.0,
        [b'\r' | b'\n', ..] if is_text => 16.0,
        [b'\r' | b'\n', ..] => 10.0,
        [0, ..] => 6.0,
        [first, second, ..] if is_usual_pair(*first, *second) => 0.0,
        [first, ..] if USUAL_FIRST.contains(first) => 1.0,
        _ => 3.0,
    };
    let of_end = match end {
        [] | b"\r\n" | b"\x10\x03" => 0.0,
        [b'\r' | b'\n', .., last] if is_text && !b"\r\n".contains(last) => 16.0,
        [last] if USUAL_LAST.contains(last) => 0.0,
        [_] => 1.5,
        [first, ..] if USUAL_LAST.contains(first) => 7.0 + end.len() as f32,
        _ => 5.0 + end.len() as f32,
    };
    of_start + of_end
}
