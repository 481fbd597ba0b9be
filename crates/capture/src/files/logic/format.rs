//! Finds the data bits, parity and directions of the wires of one bus, and reads them.
//!
//! The same waveform can be 8E1 or 9N1, and 7E1 or 8N1. The shape that describes it in the fewest
//! bits is taken, unless a protocol's check prefers another.

use wirebench_protocol::Chars;
use wirebench_protocol::machine::Parity;

use super::uart::{Character, SAMPLE, Shape, Wire};
use crate::decoder::Tally;
use crate::detect::Contenders;
use crate::files::micros;
use crate::{Capture, Direction, Fault, Piece};

/// The commonest first.
const SHAPES: [Shape; 9] = [
    Shape::new(8, Parity::None),
    Shape::new(8, Parity::Even),
    Shape::new(8, Parity::Odd),
    Shape::new(7, Parity::Even),
    Shape::new(7, Parity::Odd),
    Shape::new(7, Parity::None),
    Shape::new(9, Parity::None),
    Shape::new(9, Parity::Even),
    Shape::new(9, Parity::Odd),
];
/// A fault costs as much as this many data bits.
const FAULT_COST: f64 = 5.0;
/// A shape that costs this many bits a character more than the cheapest is out of the question.
const PLAUSIBLE: f64 = 1.5;

#[derive(Clone)]
pub struct Bus<'a> {
    /// One or two.
    pub wires: Vec<(Wire<'a>, Option<Direction>)>,
    pub shape: Shape,
}

pub struct Judged<'a> {
    pub bus: Bus<'a>,
    tally: Tally,
    has_faults: bool,
}

/// The greater is the likelier to be what the user is after.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Merit {
    /// It has more to show than a few pulses, which are characters at some rate whatever made them.
    pub is_substantial: bool,
    /// The bytes of a protocol that fits.
    intact_bytes: usize,
    has_no_clock: bool,
    characters: usize,
}

impl Judged<'_> {
    pub fn merit(&self) -> Merit {
        let (mut seen, mut counts, mut alternating) = ([false; 512], [0, 0], [0, 0]);
        for (character, wire) in self.bus.characters().take(SAMPLE * self.bus.wires.len()) {
            seen[usize::from(character.value)] = true;
            counts[wire] += 1;
            alternating[wire] += usize::from(character.value & 0x7F == 0x55);
        }
        let (variety, characters) = (seen.iter().filter(|&&it| it).count(), counts[0] + counts[1]);
        // Among so many rates and shapes, one very short frame proves little.
        let is_proven = self.tally.is_certain() && self.intact_bytes() > 4;
        Merit {
            is_substantial: is_proven || variety > 2 && characters >= 16,
            intact_bytes: self.intact_bytes(),
            has_no_clock: (0..2).all(|wire| alternating[wire] * 10 <= counts[wire] * 9),
            characters,
        }
    }

    /// `other`, if a protocol makes much more of it. A little more may be luck, where it recovers
    /// from a fault sooner.
    pub fn or_clearer(self, other: Self) -> Self {
        let (own, others) = (self.intact_bytes(), other.intact_bytes());
        let is_flawless = !other.has_faults && other.tally.unexplained_bytes == 0;
        let is_clearer = match other.bus.shape.data_bits {
            // A ninth bit that marks each start makes frames of nearly anything.
            9 if !is_flawless => false,
            // Bytes that are mostly 0 also pass as 7 bits with a few parity errors.
            8 if self.has_faults && !other.has_faults && others >= own.max(1) => true,
            _ => others * 4 > own * 5,
        };
        if is_clearer { other } else { self }
    }

    /// With so many readings tried, a few frames among garbage count for nothing.
    fn intact_bytes(&self) -> usize {
        let Tally { intact_bytes, unexplained_bytes, .. } = self.tally;
        if self.tally.fits() && intact_bytes > unexplained_bytes { intact_bytes } else { 0 }
    }
}

impl<'a> Bus<'a> {
    /// The best reading of one wire, or of two.
    pub fn judge(wires: &[Wire<'a>], contenders: &Contenders) -> Judged<'a> {
        let named: Vec<_> = wires.iter().map(|wire| direction_in(&wire.channel.name)).collect();
        let (directions, is_guessed) = match named[..] {
            [Some(first), second] if second != Some(first) => {
                ([Some(first), Some(first.opposite())], false)
            }
            [None, Some(second)] => ([Some(second.opposite()), Some(second)], false),
            [only] => ([only, None], false),
            _ => ([Some(Direction::Tx), Some(Direction::Rx)], true),
        };
        let wires: Vec<_> = wires.iter().copied().zip(directions).collect();
        let attempt = |shape: Shape| {
            let bus = Self { wires: wires.clone(), shape };
            let (sample, faults) = bus.capture(SAMPLE * wires.len());
            Judged {
                bus,
                tally: contenders.contest(&sample).0.tally,
                has_faults: !faults.is_empty(),
            }
        };

        let mut costs = SHAPES.map(|shape| Self { wires: wires.clone(), shape }.cost());
        let mut take_cheapest = || {
            let index = (0..SHAPES.len())
                .fold(0, |best, it| if costs[it] < costs[best] { it } else { best });
            (SHAPES[index], std::mem::replace(&mut costs[index], f64::INFINITY))
        };
        let (cheapest, least) = take_cheapest();
        let others =
            std::iter::repeat_with(take_cheapest).take_while(|it| it.1 < least + PLAUSIBLE);
        let mut best =
            others.map(|(shape, _)| attempt(shape)).fold(attempt(cheapest), Judged::or_clearer);
        if is_guessed && best.tally.fits() && best.tally.against_labels > best.tally.with_labels {
            best.bus.wires.iter_mut().for_each(|(_, it)| *it = it.map(Direction::opposite));
        }
        best.bus.wires.sort_by_key(|(_, direction)| *direction == Some(Direction::Rx));
        best
    }

    /// The bits that it takes to write down a character and any fault.
    fn cost(&self) -> f64 {
        let (mut characters, mut faults) = (0, 0);
        for (character, _) in self.characters().take(SAMPLE) {
            characters += 1;
            faults += match character.fault {
                None => 0,
                Some(Fault::Parity) => 1,
                Some(_) => 2,
            };
        }
        let share = f64::from(faults) / f64::from(characters.max(1));
        f64::from(self.shape.data_bits) + FAULT_COST * share
    }

    /// The characters of its wires in the order in which they start, each with its wire's place.
    fn characters(&self) -> impl Iterator<Item = (Character, usize)> {
        let each = self.wires.iter().map(|(wire, _)| wire.characters(self.shape).peekable());
        let mut each: Vec<_> = each.collect();
        std::iter::from_fn(move || {
            let starts =
                each.iter_mut().enumerate().filter_map(|(at, it)| Some((it.peek()?.start, at)));
            let (_, wire) = starts.min()?;
            Some((each[wire].next()?, wire))
        })
    }

    /// The first `most` characters, and their faults.
    pub fn capture(&self, most: usize) -> (Capture, Vec<Fault>) {
        let is_nine_bit = self.shape.data_bits == 9;
        let mut capture = if is_nine_bit { Capture::nine_bit() } else { Capture::default() };
        let (mut faults, mut last_starts) = (Vec::new(), [0; 2]);
        for (Character { start, value, fault, .. }, index) in self.characters().take(most) {
            let (wire, direction) = self.wires[index];
            let time = micros(start as f64 / wire.recording.ticks_a_second);
            let since = (start - std::mem::replace(&mut last_starts[index], start)) as f64;
            // Modbus ends a frame at a pause of a character and a half.
            let after_gap = since > 2.5 * f64::from(self.shape.inner_bits() + 2) * wire.bit;
            if fault != Some(Fault::Break) {
                let chars = Chars { bytes: &[value as u8], ninth: Some(&[value > 0xFF]) };
                let (time, has_line_error) = (Some(time), fault.is_some());
                capture.push(Piece {
                    direction,
                    time,
                    after_gap,
                    has_line_error,
                    ..Piece::new(chars)
                });
            }
            if let Some(fault) = fault {
                capture.push_fault(fault, time);
                faults.push(fault);
            }
        }
        (capture, faults)
    }

    /// A second stop bit shows only in how closely characters follow each other.
    pub fn stop_bits(&self) -> u8 {
        let mut counts = [0; 2];
        for (wire, _) in &self.wires {
            let starts: Vec<_> =
                wire.characters(self.shape).take(SAMPLE).map(|it| it.start).collect();
            for pair in starts.windows(2) {
                let rest =
                    (pair[1] - pair[0]) as f64 / wire.bit - f64::from(self.shape.inner_bits() + 1);
                counts[0] += usize::from(rest < 1.7);
                counts[1] += usize::from((1.7..2.5).contains(&rest));
            }
        }
        if counts[1] > 9 * counts[0] { 2 } else { 1 }
    }
}

/// The direction that a channel's name gives, as `TXD` and `uart_rx` do and `RXTX` does not.
fn direction_in(name: &str) -> Option<Direction> {
    let name = name.to_ascii_lowercase();
    match (name.contains("tx"), name.contains("rx")) {
        (true, false) => Some(Direction::Tx),
        (false, true) => Some(Direction::Rx),
        _ => None,
    }
}
