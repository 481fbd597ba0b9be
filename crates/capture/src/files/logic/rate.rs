//! Finds a channel's baud rate and polarity.
//!
//! Pulses of one bit gather at one width, so the narrowest common widths suggest rates. At the
//! right one, characters end in stop bits and their edges fall between their bits.

use wirebench_protocol::machine::Parity;

use super::uart::{Character, SAMPLE, Shape, Wire};
use super::{Channel, Recording};

/// The widths of this many pulses are looked at.
const PULSES: usize = 4 * SAMPLE;
/// Glitches may be narrower than a bit, and of several widths.
const NARROWEST_WIDTHS: usize = 6;
/// A line has at least this share of its edges in sound characters.
const LEAST_SHARE: f64 = 0.6;
/// Under this many samples to a bit, its middle cannot be told from its ends.
const FEWEST_TICKS: f64 = 2.0;

/// The channel as a serial line: the likelier polarity and then the other, as far as they fit.
pub fn find<'a>(channel: &'a Channel, recording: &'a Recording) -> Vec<Wire<'a>> {
    // A short message may have no pulse of a single bit.
    let bits = common_widths(channel).into_iter().flat_map(|it| [it, it / 2.0, it / 3.0]);
    // A simulator's times are exact, so its unit may be one bit.
    let exact = widths(channel).any(|width| width == 1).then_some(1.0);
    let bits: Vec<_> = bits.filter(|&bit| bit >= FEWEST_TICKS).chain(exact).collect();
    each_polarity(channel, recording, &bits)
}

/// The same, at about the rate of another.
pub fn at_rate_of<'a>(other: &Wire<'a>, channel: &'a Channel) -> Vec<Wire<'a>> {
    let mut wires = each_polarity(channel, other.recording, &[other.bit]);
    wires.retain(|wire| (wire.bit / other.bit - 1.0).abs() < 0.06);
    wires
}

fn each_polarity<'a>(
    channel: &'a Channel,
    recording: &'a Recording,
    bits: &[f64],
) -> Vec<Wire<'a>> {
    let rests_low = rests_low(channel, recording);
    let mut found = [rests_low, !rests_low]
        .map(|is_inverted| best(Wire { recording, channel, bit: 0.0, is_inverted }, bits));
    if let [Some((resting, _)), Some((other, _))] = found
        && other > resting + 0.1
    {
        found.reverse();
    }
    found.into_iter().flatten().map(|(_, wire)| wire).collect()
}

/// The wire with the best of some lengths of a bit, and its score.
fn best<'a>(wire: Wire<'a>, bits: &[f64]) -> Option<(f64, Wire<'a>)> {
    let mut best: Option<(f64, Wire)> = None;
    for &bit in bits {
        for inner_bits in 7..=10 {
            let shape = Shape::new(inner_bits, Parity::None);
            let wire = refined(refined(Wire { bit, ..wire }, shape), shape);
            // At a multiple of the rate the edges fit too, so a faster one must do better.
            let margin = |old: &Wire| match wire.bit / old.bit {
                ..0.8 => 0.02,
                1.25.. => -0.02,
                _ => 0.0,
            };
            let score = score(wire, shape);
            if score > best.map_or(LEAST_SHARE, |(top, old)| top + margin(&old)) {
                best = Some((score, wire));
            }
        }
    }
    best
}

fn widths(channel: &Channel) -> impl Iterator<Item = u64> {
    channel.edges.windows(2).take(PULSES).map(|pair| pair[1] - pair[0])
}

/// The mean of each of the narrowest groups of pulses, and of the narrowest two together, since a
/// driver that is slow one way makes high and low bits differ.
fn common_widths(channel: &Channel) -> Vec<f64> {
    let mut widths: Vec<_> = widths(channel).collect();
    widths.sort_unstable();
    let (mut rest, mut means) = (&widths[..], Vec::new());
    while let Some(&least) = rest.first().filter(|_| means.len() < NARROWEST_WIDTHS) {
        let most = least.saturating_add(least / 3 + 1);
        let (group, wider) = rest.split_at(rest.partition_point(|&width| width <= most));
        if group.len() * 50 >= widths.len() {
            means.push(group.iter().map(|&width| width as f64).sum::<f64>() / group.len() as f64);
        }
        rest = wider;
    }
    if let [narrowest, next, ..] = means[..] {
        means.extend((next < 1.8 * narrowest).then_some(narrowest.midpoint(next)));
    }
    means
}

/// Whether the pauses, which are the longest pulses, are low.
fn rests_low(channel: &Channel, recording: &Recording) -> bool {
    let starts_high = channel.starts_high == Some(true);
    let lead = channel.edges.first().copied().unwrap_or(0);
    let mut longest = [lead, 0];
    for (index, width) in widths(channel).enumerate() {
        let level = &mut longest[(index + 1) % 2];
        *level = width.max(*level);
    }
    if let Some(last) = channel.edges.last().filter(|_| recording.end < u64::MAX) {
        let level = &mut longest[channel.edges.len() % 2];
        *level = (recording.end - last).max(*level);
    }
    (longest[0] >= longest[1]) != starts_high
}

/// The characters among the first pulses.
fn sample(wire: Wire, shape: Shape) -> impl Iterator<Item = Character> {
    let end = wire.channel.edges.get(PULSES).copied().unwrap_or(u64::MAX);
    wire.characters(shape).take_while(move |character| character.start < end)
}

/// The rate at which the characters' spans fit best.
fn refined(wire: Wire, shape: Shape) -> Wire {
    let (mut ticks, mut bits) = (0.0, 0.0);
    for character in sample(wire, shape).filter(|it| it.fault.is_none()) {
        ticks += character.span as f64;
        bits += (character.span as f64 / wire.bit).round();
    }
    if bits > 0.0 { Wire { bit: (ticks / bits).max(1.0), ..wire } } else { wire }
}

/// The share of the edges that are in sound characters, and a little less for their skew.
fn score(wire: Wire, shape: Shape) -> f64 {
    // Each edge is seen up to a sample late.
    let unavoidable = 1.0 / wire.bit;
    let weight = |character: Character| match character.skew - unavoidable {
        _ if character.fault.is_some() => 0.0,
        skew @ ..0.3 => character.edges as f64 * (1.0 - skew.max(0.0) / 2.0),
        _ => 0.0,
    };
    let sound: f64 = sample(wire, shape).map(weight).sum();
    // A lone pulse is a character at some rate, whatever made it.
    sound / wire.channel.edges.len().clamp(4, PULSES) as f64
}
