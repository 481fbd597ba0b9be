use std::time::Duration;

use wirebench_capture::Fault;
use wirebench_live::{Finder, Finding, Line, Parity};

use crate::bench::{MS, READ, REPLY};

/// Runs a search. Ten times a second, `hear` gives the finder what a port would with that line.
fn search(mut hear: impl FnMut(&mut Finder, Line)) -> Finding {
    let (mut finder, mut now, mut open) = (Finder::default(), Duration::ZERO, None);
    loop {
        let Finding::Listening(line) = finder.judge(now) else { return finder.judge(now) };
        if open.replace(line) != Some(line) {
            finder.handle_opened(now);
        }
        hear(&mut finder, line);
        now += 100 * MS;
    }
}

#[test]
fn it_finds_the_rate_and_the_parity_although_no_parity_hides_errors() {
    let mut rng = fastrand::Rng::with_seed(1);
    for parity in [Parity::None, Parity::Even, Parity::Odd] {
        let truth = Line::new(38400, 8, parity, 1);
        let found = search(|finder, line| {
            if (line.baud, line.data_bits) != (truth.baud, 8) {
                finder.handle_bytes(&[(); 17].map(|()| rng.u8(..)));
            } else if line.parity == parity || line.parity == Parity::None {
                finder.handle_bytes(&[&READ[..], &REPLY].concat());
            } else {
                // Windows reports each wrong parity bit, and may still hand over the byte.
                finder.handle_bytes(&[&READ[..], &REPLY].concat());
                (0..8).for_each(|_| finder.handle_fault(Fault::Parity));
            }
        });
        assert_eq!(found, Finding::Found(truth));
    }
}

#[test]
fn it_tells_silence_from_noise_and_believes_neither() {
    assert_eq!(search(|_, _| {}), Finding::Nothing { heard_anything: false });
    let mut rng = fastrand::Rng::with_seed(2);
    let noise = search(|finder, _| finder.handle_bytes(&[(); 200].map(|()| rng.u8(..))));
    assert_eq!(noise, Finding::Nothing { heard_anything: true });
}
