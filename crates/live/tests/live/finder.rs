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

/// What a port with the line `heard` makes of `bytes`, sampling each bit in its middle.
fn receive(finder: &mut Finder, bytes: &[u8], sent: Line, heard: Line) {
    let parity_bit = |data: u16, line: Line| match line.parity {
        Parity::None => 1,
        parity => (data.count_ones() as u16 + u16::from(parity == Parity::Odd)) % 2,
    };
    let len = 2 + sent.data_bits + u8::from(sent.parity != Parity::None);
    let wire: Vec<_> = bytes
        .iter()
        .map(|&byte| u16::from(byte))
        .flat_map(|data| {
            let bits = (data | (parity_bit(data, sent) | 2) << sent.data_bits) << 1;
            (0..len).map(move |bit| bits >> bit & 1)
        })
        .collect();
    let (bit_time, mut at) = (f64::from(sent.baud) / f64::from(heard.baud), 0);
    while at < wire.len() {
        if wire[at] == 0 && (at == 0 || wire[at - 1] == 1) {
            let place = |bit: u8| at + ((f64::from(bit) + 1.5) * bit_time) as usize;
            let level = |bit: u8| wire.get(place(bit)).copied().unwrap_or(1);
            let data: u16 = (0..heard.data_bits).map(|bit| level(bit) << bit).sum();
            let has_parity = heard.parity != Parity::None;
            match has_parity && level(heard.data_bits) != parity_bit(data, heard) {
                true => finder.handle_fault(Fault::Parity),
                false => finder.handle_bytes(&[data as u8]),
            }
            at = place(heard.data_bits + u8::from(has_parity));
        }
        at += 1;
    }
}

#[test]
fn it_guesses_the_line_of_a_device_whose_protocol_it_does_not_know() {
    let mut rng = fastrand::Rng::with_seed(3);
    let binary = [
        (1200, Parity::None),
        (9600, Parity::Even),
        (38400, Parity::None),
        (57600, Parity::Odd),
        (230_400, Parity::None),
    ];
    for truth in binary.map(|(baud, parity)| Line::new(baud, 8, parity, 1)) {
        let guess = search(|finder, line| {
            let frame = |_| [0xA5, 0x01, 0x00, rng.u8(..4), rng.u8(..), rng.u8(..)];
            receive(finder, &(0..4).flat_map(frame).collect::<Vec<_>>(), truth, line);
        });
        assert_eq!(guess, Finding::Likely(truth));
    }
    for truth in [Line::new(4800, 8, Parity::None, 1), Line::new(115_200, 7, Parity::Even, 1)] {
        let guess = search(|finder, line| {
            receive(
                finder,
                format!("T={} H={}\r\n", rng.u8(..), rng.u8(..)).as_bytes(),
                truth,
                line,
            );
        });
        assert_eq!(guess, Finding::Likely(truth));
    }
}

#[test]
fn it_tells_silence_from_noise_and_believes_neither() {
    assert_eq!(search(|_, _| {}), Finding::Nothing { heard_anything: false });
    let mut rng = fastrand::Rng::with_seed(2);
    let noise = search(|finder, _| finder.handle_bytes(&[(); 200].map(|()| rng.u8(..))));
    assert_eq!(noise, Finding::Nothing { heard_anything: true });
}
