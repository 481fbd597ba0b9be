//! What must hold for every definition, however odd.

use fastrand::Rng;
use wirebench_protocol::definition::{self, GALLERY};
use wirebench_protocol::*;

use crate::{LAYOUTS, dialect};

fn sources() -> impl Iterator<Item = &'static str> {
    LAYOUTS.into_iter().chain(GALLERY.iter().map(|(_, source)| *source))
}

fn frame_of(dialect: &dyn Dialect, message: &str, texts: &[(String, String)]) -> Option<Wire> {
    let fields: Vec<_> = texts.iter().map(|(name, text)| (&name[..], &text[..])).collect();
    build(dialect, message, &fields).ok()
}

fn candidates(dialect: &dyn Dialect, bytes: &[u8]) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    dialect.propose(bytes.into(), Effort::Thorough, &mut candidates);
    candidates
}

/// Each candidate is explained by fields that cover it, and has an error just if it is damaged.
fn check_explanations(dialect: &dyn Dialect, bytes: &[u8], source: &str) {
    for candidate in candidates(dialect, bytes) {
        let frame = &bytes[..candidate.len.min(bytes.len())];
        let is_intact = matches!(candidate.condition, Condition::Intact | Condition::Unterminated);
        let dissection = dialect.dissect(&Subject::new(frame.into(), candidate.role, is_intact));
        let place = format!("{frame:02X?}, {candidate:?}, {dissection:?} under\n{source}");
        let ends = dissection.fields.iter().map(|field| field.bytes.end);
        let starts = dissection.fields.iter().map(|field| field.bytes.start);
        assert!([0].into_iter().chain(ends).eq(starts.chain([frame.len()])), "{place}");
        assert!(dissection.problems.iter().all(|it| it.bytes.end <= frame.len()), "{place}");
        // The decoder does not take a frame for damaged where it has an intact reading.
        let is_whole = |it: &Candidate| {
            it.condition != Condition::Damaged
                && it.condition != Condition::Unsized
                && it.len == frame.len()
        };
        if is_intact || !candidates(dialect, frame).iter().any(is_whole) {
            assert_eq!(dissection.error().is_none(), is_intact, "{place}");
        }
        dialect.device(frame);
        dialect.answers(frame, bytes);
        unbuild(dialect, frame.into(), candidate.role);
    }
}

fn damaged(rng: &mut Rng, mut bytes: Vec<u8>) -> Vec<u8> {
    for _ in 0..rng.usize(1..3) {
        let at = rng.usize(..bytes.len());
        match rng.u8(..4) {
            0 => bytes.insert(at, rng.u8(..)),
            1 => bytes.truncate(at + 1),
            2 if bytes.len() > 1 => drop(bytes.remove(at)),
            _ => bytes[at] ^= 1 << rng.u8(..8),
        }
    }
    bytes
}

fn exercise(rng: &mut Rng, dialect: &dyn Dialect, source: &str, rounds: usize) {
    for message in dialect.messages() {
        let Some(frame) = frame_of(dialect, &message.name, &message.example()) else { continue };
        for _ in 0..rounds {
            if !frame.bytes.is_empty() {
                check_explanations(dialect, &damaged(rng, frame.bytes.clone()), source);
            }
        }
    }
}

#[test]
fn every_messages_example_is_found_explained_and_rebuilt() {
    for source in sources() {
        let dialect = dialect(source);
        for message in dialect.messages() {
            let place = format!("{} of\n{source}", message.name);
            let frame = frame_of(&*dialect, &message.name, &message.example()).expect(&place);
            let is_whole =
                |it: &Candidate| it.condition == Condition::Intact && it.len == frame.bytes.len();
            assert!(candidates(&*dialect, &frame.bytes).iter().any(is_whole), "{place}");
            check_explanations(&*dialect, &frame.bytes, source);

            let recipe = unbuild(&*dialect, frame.chars(), message.role).unwrap();
            assert_eq!(
                frame_of(&*dialect, &recipe.message, &recipe.fields),
                Some(frame),
                "{place}"
            );
        }
    }
}

#[test]
fn any_bits_of_a_number_come_back_from_its_text() {
    let mut rng = Rng::with_seed(1);
    let dialect = dialect(LAYOUTS[7]);
    for _ in 0..500 {
        let frame: Vec<_> = [0x10, 20].into_iter().chain((0..20).map(|_| rng.u8(..))).collect();
        let recipe = unbuild(&*dialect, frame[..].into(), None).unwrap();
        assert_eq!(frame_of(&*dialect, "frame", &recipe.fields).unwrap().bytes, frame);
    }
}

#[test]
fn damaged_frames_are_explained() {
    let mut rng = Rng::with_seed(2);
    sources().for_each(|source| exercise(&mut rng, &*dialect(source), source, 150));
}

#[test]
fn a_definition_with_any_number_changed_is_refused_or_works() {
    const NUMBERS: [&str; 10] = ["0", "1", "2", "3", "5", "9", "-1", "-2", "-7", "300"];
    let (mut rng, mut accepted) = (Rng::with_seed(3), 0);
    for source in sources() {
        let is_number =
            |at: &usize| source[*at..].starts_with(|it: char| it.is_ascii_digit() || it == '-');
        let places: Vec<_> =
            source.match_indices("= ").map(|(at, _)| at + 2).filter(is_number).collect();
        for _ in 0..60 {
            let Some(&start) = rng.choice(&places) else { break };
            let len = source[start..].find([' ', ',', '\n']).unwrap_or(source.len() - start);
            let changed =
                [&source[..start], rng.choice(NUMBERS).unwrap(), &source[start + len..]].concat();
            if let Ok(protocol) = definition::parse(&changed) {
                exercise(&mut rng, &*protocol.dialect(&Options::default()), &changed, 5);
                accepted += 1;
            }
        }
    }
    assert!(accepted > 200, "{accepted}");
}
