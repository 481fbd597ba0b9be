//! A UART's receiver, over a channel's edges.

use wirebench_protocol::machine::Parity;

use super::{Channel, Recording};
use crate::Fault;

/// How many characters of a channel its settings are judged by.
pub const SAMPLE: usize = 2000;

const USUAL_RATES: [u32; 27] = [
    110, 150, 300, 600, 1200, 2400, 4800, 9600, 14_400, 19_200, 28_800, 31_250, 38_400, 57_600,
    76_800, 115_200, 187_500, 230_400, 250_000, 460_800, 500_000, 921_600, 1_000_000, 1_500_000,
    2_000_000, 3_000_000, 4_000_000,
];

/// A channel, taken as a serial line.
#[derive(Clone, Copy)]
pub struct Wire<'a> {
    pub recording: &'a Recording,
    pub channel: &'a Channel,
    /// The length of a bit, in ticks.
    pub bit: f64,
    /// It rests low, as RS-232 does.
    pub is_inverted: bool,
}

#[derive(Clone, Copy)]
pub struct Shape {
    pub data_bits: u8,
    pub parity: Parity,
}

#[derive(Clone, Copy)]
pub struct Character {
    pub start: u64,
    pub value: u16,
    pub fault: Option<Fault>,
    /// How many edges it has, its first included.
    pub edges: usize,
    /// The ticks from its start to its last edge that goes the same way. A driver may be slower
    /// the other way.
    pub span: u64,
    /// How far the worst of its edges is from the start of a bit, in bits.
    pub skew: f64,
}

impl Shape {
    pub const fn new(data_bits: u8, parity: Parity) -> Self {
        Self { data_bits, parity }
    }

    /// The bits between the start bit and the stop bit.
    pub fn inner_bits(self) -> u8 {
        self.data_bits + u8::from(self.parity != Parity::None)
    }

    /// `bits` has the start bit lowest, and the stop bit highest.
    fn fault(self, bits: u16) -> Option<Fault> {
        let inner_is_odd = (bits.count_ones() + 1) % 2 == 1;
        match self.parity {
            _ if bits == 0 => Some(Fault::Break),
            _ if bits >> (self.inner_bits() + 1) == 0 => Some(Fault::Framing),
            Parity::Even if inner_is_odd => Some(Fault::Parity),
            Parity::Odd if !inner_is_odd => Some(Fault::Parity),
            _ => None,
        }
    }
}

impl<'a> Wire<'a> {
    /// A usual rate if it is within what a crystal's divider gives, or else three digits.
    pub fn baud(&self) -> u32 {
        let measured = self.recording.ticks_a_second / self.bit;
        let usual =
            USUAL_RATES.into_iter().find(|&it| (measured / f64::from(it) - 1.0).abs() < 0.025);
        let step = 10_u32.pow((measured as u32).max(100).ilog10() - 2);
        usual.unwrap_or(((measured / f64::from(step)).round() as u32).saturating_mul(step))
    }

    /// Samples the middle of each bit, from each start bit's edge.
    pub fn characters(self, shape: Shape) -> impl Iterator<Item = Character> + 'a {
        let edges = &self.channel.edges;
        let starts_at_rest = self.channel.starts_high != Some(self.is_inverted);
        // Whether the line is at rest once this many edges have passed.
        let rests_after = move |passed: usize| starts_at_rest == passed.is_multiple_of(2);
        let mut passed = 0;
        std::iter::from_fn(move || {
            loop {
                passed += usize::from(!rests_after(passed));
                let (first, start) = (passed, *edges.get(passed)?);
                let (mut bits, mut skew) = (0_u16, 0.0_f64);
                for place in 0..shape.inner_bits() + 2 {
                    let middle = start.saturating_add(((f64::from(place) + 0.5) * self.bit) as u64);
                    if middle > self.recording.end {
                        return None;
                    }
                    while let Some(edge) = edges.get(passed).filter(|&&edge| edge <= middle) {
                        skew =
                            skew.max(((edge - start) as f64 / self.bit - f64::from(place)).abs());
                        passed += 1;
                    }
                    bits |= u16::from(rests_after(passed)) << place;
                    // A start bit that is over by its middle was a glitch.
                    if bits & 1 == 1 {
                        break;
                    }
                }
                if bits & 1 == 0 {
                    let (value, fault) =
                        (bits >> 1 & ((1 << shape.data_bits) - 1), shape.fault(bits));
                    let span = edges[first + (passed - first - 1) / 2 * 2] - start;
                    let edges = passed - first;
                    return Some(Character { start, value, fault, edges, span, skew });
                }
            }
        })
    }

    /// Whether `other` has nearly all its edges too, as the other wire of a pair does, or a
    /// receiver that hears its own sender.
    pub fn repeats(&self, other: &Self) -> bool {
        let (own, others) = (&self.channel.edges, &other.channel.edges);
        let slack = (other.bit / 4.0) as u64 + 1;
        let is_shared = |edge: &&u64| {
            let nearest = others.partition_point(|it| *it < edge.saturating_sub(slack));
            others.get(nearest).is_some_and(|it| it.abs_diff(**edge) <= slack)
        };
        let sample = own.iter().step_by(own.len() / SAMPLE + 1);
        sample.clone().filter(is_shared).count() * 10 >= sample.count() * 9
    }
}
