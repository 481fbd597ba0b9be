use wirebench_sim::time::{MICROSECOND, MILLISECOND, Nanos, SECOND};
use wirebench_sim::{Listing, Step};

use crate::{Bench, ONE_READ};

/// The time after each picture.
fn pictures(source: &str, until: Option<Nanos>, in_a_hurry: bool) -> Vec<Nanos> {
    let (mut player, mut times) = (Bench::new(source).player, Vec::new());
    while player.play(100 * MICROSECOND, until, in_a_hurry) {
        times.push(player.simulation().now());
    }
    times.push(player.simulation().now());
    times
}

#[test]
fn playing_stops_at_the_time_asked_for_or_the_duration_or_at_rest() {
    let last = |source: &str, until| pictures(source, until, false).pop().unwrap();
    assert_eq!(last(ONE_READ, Some(SECOND + 1)), SECOND + 1);
    assert_eq!(last(&format!("duration = '5 ms'\n{ONE_READ}"), None), 5 * MILLISECOND);
    assert!((20..30).contains(&(last(ONE_READ, None) / MILLISECOND)));
}

#[test]
fn a_hurry_shortens_silences_and_never_a_frame() {
    let source = format!("{ONE_READ}at = '10 s'");
    let times = pictures(&source, None, true);
    let sent = Bench::at(&source, 11_000).player.trace().transmissions[0].time.clone();
    assert!(times.iter().filter(|&&time| time < sent.start).count() < 100);
    assert_eq!(times.iter().filter(|time| sent.contains(time)).count(), 88);
}

fn listing(bench: &Bench) -> Listing {
    Listing::of_whole_frames(bench.scenario(), bench.player.trace())
}

#[test]
fn a_frame_is_listed_once_it_is_whole() {
    let mut bench = Bench::new(ONE_READ);
    for _ in 0..7 {
        bench.player.step(Step::Character);
        assert_eq!(listing(&bench).rows().count(), 0);
    }
    bench.player.step(Step::Character);
    assert_eq!(listing(&bench).rows().count(), 1);
}

#[test]
fn a_long_run_keeps_a_bounded_record_of_whole_frames_with_their_own_numbers() {
    let mut bench = Bench::new("full-bus");
    for seconds in [5, 10, 20] {
        bench.player.seek(seconds * SECOND);
        let listing = listing(&bench);
        let numbers: Vec<_> = listing.rows().filter_map(|row| listing.number(row)).collect();
        assert!(listing.rows().all(|row| row.frame().is_some_and(|frame| frame.is_intact())));
        assert!((1000..2000).contains(&numbers.len()), "{}", numbers.len());
        assert!(bench.player.simulation().counters().frames - numbers[numbers.len() - 1] <= 1);
        assert_eq!(listing.row_of(numbers[7]).map(|row| row.index()), Some(7));
    }
}
