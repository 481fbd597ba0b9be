//! pcap and pcapng.

use fastrand::Rng;
use wirebench_capture::{Analysis, Direction, Format};
use wirebench_protocol::Notation;

use crate::common::traffic::Traffic;
use crate::common::{detect, hex, rows, spoken};
use crate::write_packets::{ACK, Link, PLAIN, SYN, Segment, Style};
use crate::{export, try_open};

const ASKING: [u16; 2] = [50_000, 502];
const TELLING: [u16; 2] = [502, 50_000];
const REQUEST: &[u8] = &[0, 1, 0, 0, 0, 6, 1, 3, 0, 0x6B, 0, 1];
const REPLY: &[u8] = &[0, 1, 0, 0, 0, 5, 1, 3, 2, 0, 42];
const EXCHANGE: [&str; 2] = ["0001000000060103006B0001", "000100000005010302002A"];

fn exchange() -> Vec<Segment> {
    vec![Segment::new(ASKING, 100, REQUEST), Segment::new(TELLING, 900, REPLY)]
}

fn open(segments: &[Segment]) -> Analysis {
    detect(PLAIN.file(segments))
}

/// A segment for each frame, after a handshake. The sequence numbers soon wrap around.
fn connection(spoken: &str, ports: [u16; 2], seed: u64) -> (Vec<Segment>, Vec<String>) {
    let (sides, mut next) = ([ports, [ports[1], ports[0]]], [u32::MAX - 40, 7]);
    let opening =
        |side: usize, flags| Segment { flags, ..Segment::new(sides[side], next[side] - 1, &[]) };
    let mut segments = vec![opening(0, SYN), opening(1, SYN | ACK)];
    let frames = Traffic::new(spoken, seed).frames(12);
    for sent in &frames {
        let side = sent.direction as usize;
        segments.push(Segment::new(sides[side], next[side], &sent.wire.bytes));
        next[side] = next[side].wrapping_add(sent.wire.bytes.len() as u32);
    }
    (segments, frames.iter().map(|sent| sent.wire.chars().write(Notation::Hex)).collect())
}

#[test]
fn every_link_version_and_byte_order_gives_the_same_exchange() {
    use Link::{Cooked, Cooked2, Ethernet, Loopback, Raw, TwoVlanTags};
    for link in [Ethernet, TwoVlanTags, Cooked, Cooked2, Loopback, Raw] {
        for choice in 0..16 {
            let [is_ipv6, is_big_endian, is_pcapng, in_nanoseconds] =
                [1, 2, 4, 8].map(|bit| choice & bit != 0);
            let style = Style { link, is_ipv6, is_big_endian, is_pcapng, in_nanoseconds };
            let analysis = detect(style.file(&exchange()));
            assert_eq!(rows(analysis.decoded()), EXCHANGE, "{style:?}");
            let reply = analysis.decoded().frames().last().unwrap();
            assert_eq!((reply.delay(), reply.row().direction()), (Some(1001), Some(Direction::Rx)));
            assert!(analysis.notes().is_empty());
        }
    }
    assert_eq!(open(&exchange()).how_it_was_read(), "a pcap file, 1 TCP connection to port 502");
}

/// Cuts each segment up, and sends the pieces in any order, some twice or joined to the next.
fn mangled(segments: Vec<Segment>, rng: &mut Rng) -> Vec<Segment> {
    let mangle = |whole: Segment| {
        let (len, mut at, mut pieces) = (whole.payload.len(), 0, Vec::new());
        let piece = |start: usize, end: usize| Segment {
            sequence: whole.sequence.map(|it| it.wrapping_add(start as u32)),
            payload: whole.payload[start..end.min(len)].into(),
            ..whole.clone()
        };
        while at < len || pieces.is_empty() {
            let end = at + rng.usize(1..9);
            pieces.push(piece(at, end));
            pieces.extend((rng.u8(..4) == 0).then(|| piece(at, end + rng.usize(..5))));
            at = end;
        }
        rng.shuffle(&mut pieces);
        pieces
    };
    segments.into_iter().flat_map(mangle).collect()
}

#[test]
fn connections_are_reassembled_whatever_befell_their_segments() {
    for seed in 0..20 {
        let mut rng = Rng::with_seed(seed);
        // Each numbers its transactions from the same start.
        let clients = [0, 1, 2]
            .map(|it| connection("modbus-tcp", [50_000 + it, 502], 3 * seed + u64::from(it)));
        let mut expected: Vec<_> =
            clients.iter().flat_map(|(_, frames)| frames.chunks(2)).collect();
        let mut queues = clients.clone().map(|(it, _)| mangled(it, &mut rng).into_iter());
        let mut segments = Vec::new();
        while queues.iter().any(|queue| queue.len() > 0) {
            segments.extend(queues[rng.usize(..3)].next());
        }

        let analysis = open(&segments);
        assert_eq!(analysis.how_it_was_read(), "a pcap file, 3 TCP connections to port 502");
        expected.sort();
        let again = [Format::Pcapng, Format::Jsonl].map(|format| detect(export(&analysis, format)));
        for decoded in again.iter().chain([&analysis]).map(Analysis::decoded) {
            let pairs =
                decoded.frames().filter_map(|reply| Some([reply.answers()?, reply].map(hex)));
            let mut pairs: Vec<_> = pairs.collect();
            pairs.sort();
            assert_eq!(pairs, expected, "seed {seed}");
            assert_eq!(decoded.len(), 2 * expected.len());
            assert!(decoded.rows().map(|row| row.time()).is_sorted());
        }
    }
}

#[test]
fn what_tcp_does_is_not_taken_for_traffic() {
    let [request, reply] = [exchange()[0].clone(), exchange()[1].clone()];
    let keep_alive = Segment::new(ASKING, 111, &[0xEE]);
    let reset = Segment { flags: 4, ..Segment::new(TELLING, 911, b"go away") };
    let segments = [request.clone(), request, reply.clone(), keep_alive, reply, reset];
    assert_eq!(rows(open(&segments).decoded()), EXCHANGE);
}

#[test]
fn one_segment_may_hold_several_frames_and_ports_may_be_used_again() {
    let second = [&[0, 2], &REQUEST[2..]].concat();
    let reopening = Segment { flags: SYN, ..Segment::new(ASKING, 49, &[]) };
    let segments = [
        Segment::new(ASKING, 100, &[REQUEST, &second].concat()),
        reopening,
        Segment::new(ASKING, 50, REQUEST),
        Segment::new(ASKING, 0x7000_0000, REQUEST),
    ];
    let analysis = open(&segments);
    let transactions: Vec<_> = analysis.decoded().rows().map(|it| it.chars().bytes[1]).collect();
    assert_eq!((transactions, analysis.decoded().counts().retries), (vec![1, 2, 1, 1], 0));
}

#[test]
fn packets_from_a_script_that_does_not_number_them_are_taken_in_order() {
    let (mut segments, frames) = connection("modbus-tcp", ASKING, 1);
    segments.iter_mut().for_each(|segment| segment.sequence = Some(0));
    assert_eq!(rows(open(&segments[2..]).decoded()), frames);
}

#[test]
fn any_protocol_is_found_on_any_port_among_other_traffic() {
    let mut rng = Rng::with_seed(1);
    let download: Vec<_> = (0..9000).map(|_| rng.u8(..)).collect();
    for (name, ports) in [("modbus-tcp", [5020, 61_000]), ("modbus-rtu", [40_000, 4001])] {
        for is_udp in [false, true] {
            let (mut segments, frames) = connection(name, ports, 2);
            segments.drain(..2);
            segments.iter_mut().for_each(|it| it.sequence = it.sequence.filter(|_| !is_udp));
            segments.insert(3, Segment::new([443, 40_001], 1, &download));
            segments.insert(5, Segment::new([40_002, 80], 1, b"GET / HTTP/1.1\r\n\r\n"));
            let analysis = open(&segments);
            assert_eq!((spoken(&analysis), rows(analysis.decoded())), (name.into(), frames));
            assert_eq!(analysis.decoded().row(0).unwrap().direction(), Some(Direction::Tx));
            assert_eq!(analysis.notes(), ["Left out, as other traffic: 2 connections."]);
        }
    }
}

#[test]
fn a_port_scan_is_read_up_to_the_limit_and_says_so() {
    let knock =
        |n: u32| Segment { flags: SYN, ..Segment::new([n as u16, (n >> 16) as u16], 0, &[]) };
    let segments: Vec<_> = exchange().into_iter().chain((10 << 16..17 << 16).map(knock)).collect();
    let analysis = detect(Style { link: Link::Raw, ..PLAIN }.file(&segments));
    assert_eq!(rows(analysis.decoded()), EXCHANGE);
    assert!(analysis.notes()[0].ends_with("and 400000 connections."), "{:?}", analysis.notes());
}

#[test]
fn a_serial_sniffers_packets_are_the_lines_bytes() {
    let packets = [vec![1, 3, 0, 0x6B], vec![0, 2, 0xB5, 0xD7], vec![1, 0x83, 2, 0xC0, 0xF1]];
    let analysis = detect(PLAIN.file_of(147, &packets));
    assert_eq!(rows(analysis.decoded()), ["0103006B0002B5D7", "018302C0F1"]);
}

#[test]
fn what_is_missing_is_named_and_the_rest_is_kept() {
    let (mut segments, mut frames) = connection("modbus-tcp", ASKING, 4);
    let lost = segments.remove(6).payload.len();
    frames.remove(4);
    let analysis = open(&segments);
    assert_eq!(rows(analysis.decoded()), frames);
    assert_eq!(analysis.notes(), [format!("The capture lacks {lost} bytes that TCP delivered.")]);

    for (is_pcapng, at) in [(false, 116), (true, 184)] {
        let file = Style { is_pcapng, ..PLAIN }.file(&exchange());
        let analysis = detect(&file[..file.len() - 3]);
        let note = format!("The file is damaged or cut off at byte {at}, after 1 packet.");
        assert_eq!(analysis.notes(), [note]);
        assert_eq!(rows(analysis.decoded()), EXCHANGE[..1]);
        assert!(try_open(&file[..20]).err().unwrap().contains("damaged or cut off"));
    }
    let usb = try_open(&PLAIN.file_of(249, &[vec![0; 40]])).err().unwrap();
    assert!(usb.starts_with("the capture's packets are USB's"), "{usb}");
    let arp = detect(PLAIN.file_of(1, &[[&[2; 12][..], &[8, 6], &[0; 28]].concat()]));
    assert_eq!(arp.notes()[0], "The capture has 1 packet, and no data over TCP or UDP.");
}
