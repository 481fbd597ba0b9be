//! The rule that gives a frame's size.

use std::collections::BTreeMap;

use wirebench_checksum::identify::Order;

use crate::column::{Column, distinct, is_nearly_all};

const FURTHEST_FIELD: usize = 12;
const FURTHEST_CONSTANT: usize = 6;
const MOST_UNCOUNTED: usize = 32;
/// A constant is taken for a length only if it counts what lengths often do.
const MOST_FOR_A_CONSTANT: f32 = 3.6;
/// For a second byte that is always 0. Read as data, it would lose every frame over 255 bytes.
const SECOND_BYTE: f32 = 2.5;

#[derive(Clone, PartialEq)]
pub enum Size {
    Fixed(usize),
    Counted(Length),
    /// A frame runs to its end bytes, or to the delimiter of its stuffing.
    Delimited,
    /// The byte at this offset tells messages apart, and each has its size.
    ByType(usize, BTreeMap<u8, usize>),
}

/// An unsigned number in a frame.
#[derive(Clone, Copy, PartialEq)]
pub struct Number {
    pub at: usize,
    pub width: usize,
    pub order: Order,
}

/// A number that counts all but `before` bytes at the start of its frame and `after` at the end.
#[derive(Clone, Copy, PartialEq)]
pub struct Length {
    pub number: Number,
    pub before: usize,
    pub after: usize,
}

impl Number {
    /// Each of one or two bytes that starts no later than `furthest`.
    pub fn all(furthest: usize) -> impl Iterator<Item = Self> {
        let forms = [(1, Order::Big), (2, Order::Big), (2, Order::Little)];
        (0..=furthest).flat_map(move |at| forms.map(|(width, order)| Self { at, width, order }))
    }

    pub fn end(self) -> usize {
        self.at + self.width
    }

    pub fn read(self, frame: &[u8]) -> Option<usize> {
        let bytes = frame.get(self.at..self.end())?.iter();
        let append = |value: usize, &byte: &u8| value << 8 | usize::from(byte);
        Some(match self.order {
            Order::Big => bytes.fold(0, append),
            Order::Little => bytes.rfold(0, append),
        })
    }
}

impl Size {
    /// The rule that `frames` follow, with its cost. Their last `tail` bytes are check and `end`.
    pub fn of(frames: &[Vec<u8>], end: &[u8], tail: usize, is_text: bool) -> Option<(Self, f32)> {
        let is_delimited = is_delimited(frames, end);
        // Sentences of one size are a coincidence: their numbers will grow a digit.
        if is_text && is_delimited {
            return Some((Self::Delimited, 0.0));
        }
        let (size, of_that_size) = commonest(frames.iter().map(Vec::len))?;
        let is_fixed = is_nearly_all(of_that_size, frames.len());
        match Length::best(frames, end.len(), tail, of_that_size) {
            Some((length, fitting, cost)) if fitting > of_that_size => {
                Some((Self::Counted(length), cost))
            }
            Some((length, _, cost)) if is_fixed && length.could_be_constant(frames, cost) => {
                Some((Self::Counted(length), cost))
            }
            _ if is_fixed => Some((Self::Fixed(size), 4.0)),
            _ if is_delimited => Some((Self::Delimited, 8.0)),
            _ => Some((by_type(frames)?, 12.0)),
        }
    }

    pub fn length(&self) -> Option<Length> {
        match self {
            Self::Counted(length) => Some(*length),
            _ => None,
        }
    }
}

impl Length {
    /// The best, with how many frames it fits and its cost. So many are `of_one_size`.
    fn best(
        frames: &[Vec<u8>],
        end: usize,
        tail: usize,
        of_one_size: usize,
    ) -> Option<(Self, usize, f32)> {
        let mut found = Vec::new();
        for number in Number::all(FURTHEST_FIELD) {
            let uncounted = |frame: &Vec<u8>| {
                let holds_it = number.end() + tail <= frame.len();
                frame.len().checked_sub(number.read(frame)?).filter(|_| holds_it)
            };
            let Some((uncounted, fitting)) = commonest(frames.iter().filter_map(uncounted)) else {
                continue;
            };
            if uncounted <= MOST_UNCOUNTED && is_nearly_all(fitting, frames.len()) {
                let (length, cost) = Self::plainest(number, uncounted, end, tail);
                found.push((length, fitting, cost - number.favour(frames)));
            }
        }
        // A frame more or less may only be damage to a byte that is always 0.
        let merit = |&(_, fitting, cost): &(Self, usize, f32)| {
            let varies = if fitting > of_one_size { 100.0 } else { 0.0 };
            varies + 1.5 * fitting as f32 - cost
        };
        found.into_iter().rev().max_by(|one, other| merit(one).total_cmp(&merit(other)))
    }

    /// Only the sum of `before` and `after` shows in a capture. This is its likeliest split.
    fn plainest(number: Number, uncounted: usize, end: usize, tail: usize) -> (Self, f32) {
        let cost_before = |before: usize| match before.checked_sub(number.end()) {
            Some(0) => 0.0,
            Some(skipped) => 2.0 + 0.7 * skipped as f32,
            None if before == 0 => 0.8,
            None if before == number.at => 1.5,
            None if before < number.at => 2.5,
            None => 6.0,
        };
        let mut best = (Self { number, before: uncounted, after: 0 }, f32::INFINITY);
        for (after, cost_after) in [(tail, 0.0), (0, 0.7), (end, 1.0)] {
            let Some(before) = uncounted.checked_sub(after) else { continue };
            let cost = cost_before(before) + cost_after;
            if cost < best.1 {
                best = (Self { number, before, after }, cost);
            }
        }
        best
    }

    /// Whether a number that never varies is more likely a length than a start byte or an address.
    fn could_be_constant(self, frames: &[Vec<u8>], cost: f32) -> bool {
        let is_plain = cost + self.number.favour(frames) <= MOST_FOR_A_CONSTANT;
        let counts_data = self.number.read(&frames[0]).is_some_and(|it| it * 4 > frames[0].len());
        let is_header =
            |at| Column::at(frames, at).counts_up() || Column::at(frames, at).has_few_values();
        let skips_a_header = (self.number.end()..self.before).all(is_header);
        is_plain
            && counts_data
            && skips_a_header
            && (1..=FURTHEST_CONSTANT).contains(&self.number.at)
    }
}

impl Number {
    /// What it gains over its low byte alone.
    fn favour(self, frames: &[Vec<u8>]) -> f32 {
        // A zero before a counter is that counter's high byte.
        let precedes_a_counter = Column::at(frames, self.end()).counts_up();
        match (self.width, self.order) {
            (1, _) => 0.0,
            (_, Order::Little) if precedes_a_counter => 0.5,
            _ => SECOND_BYTE,
        }
    }
}

fn commonest(values: impl Iterator<Item = usize>) -> Option<(usize, usize)> {
    let mut counts = BTreeMap::new();
    values.for_each(|value| *counts.entry(value).or_default() += 1);
    counts.into_iter().max_by_key(|&(_, count)| count)
}

/// Whether `end` is found nowhere else in them.
fn is_delimited(frames: &[Vec<u8>], end: &[u8]) -> bool {
    let has_one = |frame: &&Vec<u8>| frame.windows(end.len()).filter(|it| *it == end).count() == 1;
    !end.is_empty() && is_nearly_all(frames.iter().filter(has_one).count(), frames.len())
}

fn by_type(frames: &[Vec<u8>]) -> Option<Size> {
    let frames = distinct(frames);
    (0..=FURTHEST_FIELD).find_map(|at| {
        let (mut sizes, mut fitting) = (BTreeMap::new(), 0);
        for (value, _) in Column::at(&frames, at).counts() {
            let own = frames.iter().filter(|frame| frame.get(at) == Some(&value));
            let (size, count) = commonest(own.map(|frame| frame.len()))?;
            sizes.insert(value, size);
            fitting += count;
        }
        // Any byte that seldom repeats would give the size of each frame.
        let is_proved = is_nearly_all(fitting, frames.len()) && sizes.len() * 4 <= frames.len();
        is_proved.then_some(Size::ByType(at, sizes))
    })
}
