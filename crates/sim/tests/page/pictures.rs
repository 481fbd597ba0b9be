use wirebench_protocol::machine::{Line, Parity};
use wirebench_sim::scenario::BUILT_IN;
use wirebench_sim::view::{self, Activity, Block, Lane, Lanes, Placing, Tone, Wave, Window};
use wirebench_sim::{Listing, Step};

use crate::{Bench, ONE_READ};

fn with_fault(fault: &str) -> Bench {
    Bench::at(&format!("{ONE_READ}[[fault]]\n{fault}"), 400)
}

fn wave(bench: &Bench, placing: Placing, len: f64) -> Wave {
    let listing = Listing::of_whole_frames(bench.scenario(), bench.player.trace());
    Wave::of_run(&bench.player, &listing, (placing, len), Some((0, 1..2)))
}

fn letters(lane: &Lane) -> String {
    lane.bits.iter().map(|bit| bit.letter).collect()
}

#[test]
fn the_sequence_tells_what_followed_from_a_flip() {
    let bench = with_fault("kind = 'flip'\nframe = 1");
    assert_eq!(
        bench.story(),
        [
            "Master to Meter 1: Read 1 holding register from 0 (1 bit flipped)",
            "Meter 1: parity error",
            "Master: time-out: tries again",
            "Master to Meter 1: Read 1 holding register from 0",
            "Meter 1 to Master: 2300",
        ]
    );
    let is_long = |event: &view::Event| Some(event.silence.as_ref()?.1);
    assert_eq!(Vec::from_iter(bench.events().iter().filter_map(is_long)), [true, false]);
}

#[test]
fn a_retry_that_did_not_wait_is_not_called_a_time_out() {
    let source = format!("{}\n[[fault]]\nkind = 'flip'\nframe = 2", Bench::new("adroit").source);
    assert!(Bench::at(&source, 10).story().contains(&"Master: bad reply: tries again".into()));
}

#[test]
fn each_harm_is_named_on_its_frame() {
    let cases = [
        ("kind = 'lost-byte'", "1 byte lost"),
        ("kind = 'lost-frame'", "lost"),
        ("kind = 'pause'\ntime = '5 ms'", "paused"),
        ("kind = 'cut'\nnode = 1", "wire cut"),
        ("kind = 'duplicate'\nnode = 2\naddress = 1\n[[node]]", "collision"),
    ];
    for (fault, harm) in cases {
        let first = with_fault(fault).events().into_iter().find_map(|event| event.harm);
        assert_eq!(first.as_deref(), Some(harm), "{fault}");
    }
}

#[test]
fn every_built_in_frame_has_a_meaning_and_a_receiver() {
    for (name, _) in BUILT_IN {
        let events = Bench::at(name, 390).events();
        let whole = events.iter().filter(|it| it.frame.is_some() && it.progress == 1.0);
        assert!(whole.clone().any(|it| it.tone == Tone::Reply), "{name}");
        for event in whole {
            assert!(
                event.to != Some(event.from) && !event.who.ends_with("nobody"),
                "{name}: {event:?}"
            );
        }
    }
}

#[test]
fn a_crowded_bus_has_lanes_for_the_master_the_chosen_node_and_the_rest() {
    let (bench, lanes) = (Bench::at("full-bus", 1000), Lanes::new(248, Some(2)));
    assert_eq!(lanes, Lanes { nodes: vec![0, 2], others: 246 });
    let around_the_first = view::sequence(&bench.player, &lanes, Some(1));
    let ends: Vec<_> = around_the_first.iter().map(|it| (it.from, it.to.unwrap())).collect();
    assert_eq!((ends.len(), &ends[..4]), (40, &[(0, 2), (2, 0), (0, 1), (1, 0)][..]));
}

#[test]
fn the_waveform_grows_by_one_labelled_bit_at_each_step() {
    let mut bench = Bench::new(ONE_READ);
    let expected = "S10000000PTS11000000PT";
    for count in 1..=expected.len() {
        bench.player.step(Step::Bit);
        assert_eq!(letters(&wave(&bench, Placing::Latest, 40.0).lanes[0]), expected[..count]);
    }
    let blocks = wave(&bench, Placing::Latest, 40.0).lanes.remove(0).blocks;
    let blocks: Vec<_> = blocks.iter().map(|it| (&*it.value, &*it.kind)).collect();
    assert_eq!(blocks, [("01", "device"), ("03", "function")]);
}

#[test]
fn a_flipped_bit_shows_in_the_level_and_in_its_character() {
    let bench = with_fault("kind = 'flip'\nframe = 1\ncharacter = 2\nbit = 0");
    let lane = wave(&bench, Placing::Selection, 24.5).lanes.remove(0);
    assert_eq!(letters(&lane), "S10000000PTS01000000PTS");
    assert_eq!(lane.flips, [lane.bits[12].span.clone()]);
    let Block { value, note, is_wrong, is_selected, place, .. } = &lane.blocks[1];
    assert_eq!((&**value, &**note, *place), ("02", "parity error", Some((0, 1))));
    assert!(*is_wrong && *is_selected);
}

#[test]
fn full_duplex_has_two_lanes_and_a_wide_window_whole_frames() {
    let bench = Bench::at("adroit", 50);
    let near = wave(&bench, Placing::Selection, 100.0);
    assert_eq!(near.lanes.len(), 2);
    assert!(near.lanes.iter().all(|lane| letters(lane).contains("NPT")));

    let far = wave(&bench, Placing::From(0.0), 5000.0).lanes.remove(1);
    assert!(far.bits.is_empty());
    assert_eq!((&*far.blocks[0].value, &*far.blocks[0].note), ("2", "Meter 1"));
}

#[test]
fn heavy_noise_gives_a_wide_window_no_more_marks_than_it_can_show() {
    let bench = with_fault("kind = 'noise'\nrate = 0.5");
    let flips = wave(&bench, Placing::From(0.0), 4000.0).lanes.remove(0).flips;
    assert!(bench.player.trace().flips.len() > 1500);
    assert!((200..=400).contains(&flips.len()), "{}", flips.len());
}

#[test]
fn a_frame_on_its_own_is_drawn_from_any_place() {
    let line = Line::new(9600, 7, Parity::Even, 1);
    let lane = |start, len| {
        let window = Window { start, len };
        Wave::of_frame(line, &[0x41, 0xC0], window, |_| Block::default()).lanes.remove(0)
    };
    let whole = lane(-2.0, 30.0);
    assert_eq!(letters(&whole), "S1000001PTS0000001PT");
    assert_eq!(whole.edges, [0.0, 1.0, 2.0, 7.0, 8.0, 9.0, 10.0, 17.0]);
    assert_eq!(Vec::from_iter(whole.blocks.iter().map(|it| it.is_wrong)), [false, true]);

    let part = lane(12.5, 30.0);
    assert_eq!((part.starts_low, part.edges), (true, vec![17.0]));
}

#[test]
fn a_state_diagram_lights_the_state_and_the_way_to_it() {
    let mut bench = Bench::new(ONE_READ);
    bench.player.step(Step::Character);
    let states = view::states(bench.player.simulation(), 1);
    let current: Vec<_> = states.iter().filter(|it| it.is_current).map(|it| &it.name).collect();
    let taken = states.iter().flat_map(|it| &it.exits).filter(|it| it.was_taken);
    assert_eq!(current, ["receiving"]);
    assert_eq!(Vec::from_iter(taken.map(|it| &it.when)), ["a character"]);
    assert_eq!(view::activities(&bench.player), [Activity::Sending, Activity::Busy]);
}
