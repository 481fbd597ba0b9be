//! What a poor line and a late start do to frames.

use fastrand::Rng;

/// `frames` as one stream. Most start in mid-frame, and most hold damage or noise.
pub fn heard(frames: impl IntoIterator<Item = Vec<u8>>, rng: &mut Rng) -> Vec<u8> {
    let mut frames: Vec<_> = frames.into_iter().collect();
    let count = frames.len();
    for _ in 0..rng.usize(..=5) {
        let frame = &mut frames[rng.usize(1..count - 1)];
        let at = rng.usize(..frame.len());
        match rng.u8(..5) {
            0 | 1 => frame[at] ^= 1 << rng.u8(..8),
            2 if frame.len() > 1 => drop(frame.remove(at)),
            3 => frame.insert(at, rng.u8(..)),
            _ => frame.truncate(at.max(1)),
        }
    }
    let noisy = [0, 0, 3, 10][rng.usize(..4)];
    for _ in 0..noisy {
        let noise: Vec<_> = (0..rng.usize(1..6)).map(|_| rng.u8(..)).collect();
        frames[rng.usize(..count - 1)].extend(noise);
    }
    if rng.u8(..4) > 0 {
        let missed = rng.usize(..frames[0].len());
        frames[0].drain(..missed);
    }
    frames.concat()
}
