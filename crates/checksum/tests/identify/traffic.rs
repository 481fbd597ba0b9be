//! Seeded frames with a known check, built without the layouts that identification uses.

use fastrand::Rng;
use wirebench_checksum::identify::{Candidate, Order};

/// How a device frames its data.
#[derive(Clone, Debug, Default)]
pub struct Format {
    /// Before what is covered.
    pub header: Vec<u8>,
    /// Constant, and covered.
    pub address: Vec<u8>,
    /// Between the check and what it covers.
    pub gap: Vec<u8>,
    pub trailer: Vec<u8>,
    pub little_endian: bool,
    pub check_is_hex: bool,
    /// The data is sent as hex too, and the check is over the bytes that it spells.
    pub data_is_hex: bool,
    pub check_comes_first: bool,
    pub one_length: bool,
}

pub fn random_bytes(rng: &mut Rng, len: usize) -> Vec<u8> {
    (0..len).map(|_| rng.u8(..)).collect()
}

fn spell(bytes: &[u8]) -> Vec<u8> {
    bytes.iter().flat_map(|byte| format!("{byte:02X}").into_bytes()).collect()
}

impl Format {
    pub fn random(rng: &mut Rng) -> Self {
        let mut up_to = |most: usize| {
            let len = rng.usize(0..=most);
            random_bytes(rng, len)
        };
        let (header, address, gap, trailer) = (up_to(4), up_to(1), up_to(1), up_to(2));
        let check_is_hex = rng.u8(0..4) == 0;
        Self {
            header,
            address,
            gap: if rng.bool() { gap } else { Vec::new() },
            trailer,
            little_endian: rng.bool(),
            check_is_hex,
            data_is_hex: check_is_hex && rng.bool(),
            check_comes_first: rng.u8(0..6) == 0,
            one_length: rng.bool(),
        }
    }

    pub fn frames(
        &self,
        rng: &mut Rng,
        count: usize,
        width: u32,
        check: impl Fn(&[u8]) -> u128,
    ) -> Vec<Vec<u8>> {
        let usual_len = rng.usize(4..24);
        let frame = |_| {
            let len = if self.one_length { usual_len } else { rng.usize(4..24) };
            let data = [self.address.clone(), random_bytes(rng, len)].concat();
            self.frame(&data, check(&data), width)
        };
        (0..count).map(frame).collect()
    }

    pub fn frame(&self, data: &[u8], value: u128, width: u32) -> Vec<u8> {
        let mut check = value.to_le_bytes()[..width.div_ceil(8) as usize].to_vec();
        if !self.little_endian {
            check.reverse();
        }
        let check = if self.check_is_hex { spell(&check) } else { check };
        let data = if self.data_is_hex { spell(data) } else { data.to_vec() };
        let (first, second) = if self.check_comes_first { (check, data) } else { (data, check) };
        [&self.header[..], &first, &self.gap, &second, &self.trailer].concat()
    }

    /// Whether `candidate` has the check where this format puts it, in the same byte order.
    pub fn is_placed_like(&self, candidate: &Candidate, frame: &[u8]) -> bool {
        let field = candidate.layout.field;
        let range = field.range(frame).unwrap();
        let is_there = match self.check_comes_first {
            true => range.start == self.header.len(),
            false => range.end == frame.len() - self.trailer.len(),
        };
        let is_one_byte = candidate.check.algorithm.width() <= 8;
        is_there && (is_one_byte || self.little_endian == (field.order == Order::Little))
    }
}

/// Whether `candidate` gives the check that `frame` holds.
pub fn accepts(candidate: &Candidate, frame: &[u8]) -> bool {
    let held = candidate.layout.field.read(frame, candidate.check.algorithm.width());
    let covered = candidate.layout.covered.read(frame);
    held.is_some() && covered.map(|bytes| candidate.check.compute(&bytes)) == held
}

/// How many times to repeat a seeded test: `usual`, or for a measurement `WIREBENCH_ROUNDS` times that.
pub fn rounds(usual: u64) -> u64 {
    usual * std::env::var("WIREBENCH_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}
