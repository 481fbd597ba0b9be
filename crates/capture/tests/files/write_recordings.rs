//! Draws characters as a UART sends them, and saves them as logic analysers do.

use std::fmt::Write;

use wirebench_checksum::crc32;

/// A channel's name, and the seconds at which it takes each level. It starts with the first.
#[derive(Clone)]
pub struct Trace {
    pub name: String,
    pub levels: Vec<(f64, bool)>,
}

impl Trace {
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), levels: vec![(0.0, true)] }
    }

    /// Sends bits from `start`, and returns when they end.
    pub fn send(&mut self, start: f64, baud: f64, bits: &[bool]) -> f64 {
        for (index, &level) in (0..).zip(bits) {
            if self.levels.last().unwrap().1 != level {
                self.levels.push((start + f64::from(index) / baud, level));
            }
        }
        start + bits.len() as f64 / baud
    }

    pub fn inverted(&self) -> Self {
        let levels = self.levels.iter().map(|&(time, level)| (time, !level)).collect();
        Self { levels, name: self.name.clone() }
    }
}

/// A character in a `format` such as `8E1`, from its start bit through its stop bits.
pub fn bits(value: u16, format: &str) -> Vec<bool> {
    let &[data, parity, stop] = format.as_bytes() else { panic!("{format}") };
    let mut bits = vec![false];
    bits.extend((0..data - b'0').map(|bit| value >> bit & 1 == 1));
    let is_odd = value.count_ones() % 2 == 1;
    bits.extend((parity != b'N').then_some(is_odd == (parity == b'E')));
    bits.extend((b'0'..stop).map(|_| true));
    bits
}

/// Each change as its sample, its channel and its level.
fn changes(traces: &[Trace], rate: f64) -> Vec<(usize, usize, bool)> {
    let each = traces.iter().enumerate().flat_map(|(channel, trace)| {
        trace
            .levels
            .iter()
            .map(move |&(time, level)| ((time * rate).ceil() as usize, channel, level))
    });
    let mut changes: Vec<_> = each.collect();
    changes.sort_by_key(|change| change.0);
    changes
}

/// In nanoseconds, sampled at `rate`. It ends with the last change.
pub fn vcd(traces: &[Trace], rate: f64) -> String {
    let mut file = String::from("$timescale 1ns $end\n$scope module top $end\n");
    let code = |channel: usize| char::from(b'!' + channel as u8);
    for (channel, trace) in traces.iter().enumerate() {
        writeln!(file, "$var wire 1 {} {} $end", code(channel), trace.name).unwrap();
    }
    file += "$upscope $end\n$enddefinitions $end\n";
    for (sample, channel, level) in changes(traces, rate) {
        let time = (sample as f64 * 1e9 / rate).round();
        writeln!(file, "#{time} {}{}", u8::from(level), code(channel)).unwrap();
    }
    file
}

/// With samples of two bytes, in members that are cut inside a sample and listed out of order.
pub fn session(traces: &[Trace], rate: f64) -> Vec<u8> {
    let (mut samples, mut levels) = (Vec::new(), 0_u16);
    for (sample, channel, level) in changes(traces, rate) {
        samples.resize(sample, levels);
        levels = levels & !(0x100 << channel) | u16::from(level) << (8 + channel);
    }
    samples.resize(samples.len() * 21 / 20 + 1000, levels);
    let bytes: Vec<_> = samples.into_iter().flat_map(u16::to_le_bytes).collect();

    let kilohertz = rate / 1e3;
    let mut metadata =
        format!("[device 1]\ncapturefile=logic-1\nsamplerate={kilohertz} kHz\nunitsize=2\n");
    for (probe, trace) in (9..).zip(traces) {
        writeln!(metadata, "probe{probe}={}", trace.name).unwrap();
    }
    let chunks = (1..).zip(bytes.chunks((bytes.len() / 12) | 1));
    let mut members: Vec<_> =
        chunks.map(|(number, it)| (format!("logic-1-{number}"), it)).collect();
    members.sort();
    members.splice(0..0, [("version".into(), &b"2"[..]), ("metadata".into(), metadata.as_bytes())]);
    zip(&members)
}

pub fn zip(members: &[(String, &[u8])]) -> Vec<u8> {
    let (mut file, mut directory) = (Vec::new(), Vec::new());
    for (name, bytes) in members {
        let packed = miniz_oxide::deflate::compress_to_vec(bytes, 1);
        let sizes = [crc32(bytes), packed.len() as u32, bytes.len() as u32, name.len() as u32];
        let header =
            [&[20, 0, 0, 0, 8, 0, 0, 0, 0, 0][..], &sizes.map(u32::to_le_bytes).concat()].concat();
        let offset = (file.len() as u32).to_le_bytes();
        directory.extend(
            [&b"PK\x01\x02\x14\0"[..], &header, &[0; 10], &offset, name.as_bytes()].concat(),
        );
        file.extend([b"PK\x03\x04", &header[..], name.as_bytes(), &packed].concat());
    }
    let end = [0, members.len() as u32 * 0x1_0001, directory.len() as u32, file.len() as u32];
    [&file[..], &directory, b"PK\x05\x06", &end.map(u32::to_le_bytes).concat(), &[0, 0]].concat()
}
