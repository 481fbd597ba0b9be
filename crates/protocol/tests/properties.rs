//! What must hold for every message of every protocol, under every choice of options.

use std::ops::Range;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};
use wirebench_protocol::*;

fn dialects() -> Vec<(String, Box<dyn Dialect>)> {
    let mut all = Vec::new();
    for protocol in protocols() {
        let description = protocol.description();
        for options in description.choices(&Options::default()).unwrap() {
            all.push((format!("{} {options}", description.name), protocol.dialect(&options)));
        }
    }
    all
}

fn runner(cases: u32) -> TestRunner {
    let rng_seed = RngSeed::Fixed(485);
    TestRunner::new(ProptestConfig {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    })
}

fn joined(numbers: &[u16]) -> String {
    numbers.iter().map(u16::to_string).collect::<Vec<_>>().join(",")
}

/// Text for an input, with the value that its field should then have, where that is the same.
fn entry(input: &Input) -> BoxedStrategy<(String, Option<Value>)> {
    let sizes =
        |allowed: &std::ops::RangeInclusive<usize>| *allowed.start()..=300.min(*allowed.end());
    let list = |numbers: Vec<u16>| (joined(&numbers), Some(Value::numbers(numbers)));
    match &input.form {
        // A code that is no public function, so that `vendor` stays one.
        Form::Number(_) if input.name == "function" => number(100..=110),
        Form::Number(range) => number(range.clone()),
        Form::Word => number(0..=0xFFFF),
        Form::Switch => number(0..=1),
        Form::Switches(count) => vec(0..2u16, sizes(count)).prop_map(list).boxed(),
        Form::Words(count) => vec(any::<u16>(), sizes(count)).prop_map(list).boxed(),
        Form::Bytes(count) => vec(any::<u8>(), sizes(count))
            .prop_map(|bytes| {
                (Chars::from(&bytes[..]).write(Notation::Hex), Some(Value::Bytes(bytes)))
            })
            .boxed(),
        Form::Groups(_) => vec(vec(1..99u16, 3), 1..4)
            .prop_map(|groups| {
                (groups.iter().map(|it| joined(it)).collect::<Vec<_>>().join("/"), None)
            })
            .boxed(),
        _ => "0:[a-z]{1,9}/1:[A-Z]{0,9}".prop_map(|text| (text, None)).boxed(),
    }
}

fn number(range: std::ops::RangeInclusive<u64>) -> BoxedStrategy<(String, Option<Value>)> {
    range.prop_map(|number| (number.to_string(), Some(Value::Number(number)))).boxed()
}

/// Whether a dissected value holds what was given.
fn holds(found: Option<&Value>, given: &Value) -> bool {
    match (found, given) {
        (None, Value::Bytes(bytes)) => bytes.is_empty(),
        // Without its request, a reply's bits fill whole bytes.
        (Some(Value::List(found)), Value::List(given)) => {
            found.starts_with(given)
                && found[given.len()..].iter().all(|it| *it == Value::Number(0))
        }
        (Some(Value::List(events)), Value::Bytes(bytes)) => {
            events.iter().map(Value::as_number).eq(bytes.iter().map(|&byte| Some(byte.into())))
        }
        _ => found == Some(given),
    }
}

fn assert_fields_tile(dissection: &Dissection, len: usize) {
    fn assert_inside(field: &Field, outer: &Range<usize>) {
        assert!(outer.start <= field.bytes.start && field.bytes.end <= outer.end, "{field:?}");
        field.children.iter().for_each(|child| assert_inside(child, &field.bytes));
    }
    let mut at = 0;
    for field in &dissection.fields {
        assert_eq!(field.bytes.start, at, "{dissection:?}");
        assert_inside(field, &(0..len));
        at = field.bytes.end;
    }
    assert_eq!(at, len, "{dissection:?}");
    assert!(dissection.problems.iter().all(|problem| problem.bytes.end <= len), "{dissection:?}");
}

fn candidates(dialect: &dyn Dialect, chars: Chars) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    dialect.propose(chars, Effort::Thorough, &mut candidates);
    candidates
}

/// Calls `check` with random frames of every message.
fn for_each_frame(
    cases: u32,
    check: impl Fn(&dyn Dialect, &Message, &[(&Input, Option<Value>)], Wire),
) {
    for (name, dialect) in dialects() {
        for message in dialect.messages() {
            let is_free = |input: &&Input| {
                let is_one_word = message.name.starts_with("diagnostics") && input.name == "data";
                input.presence != Presence::Derived && !is_one_word
            };
            let inputs: Vec<_> = message.inputs.iter().filter(is_free).collect();
            let entries: Vec<_> = inputs.iter().map(|input| entry(input)).collect();
            let outcome = runner(cases).run(&entries, |entries| {
                let texts = inputs
                    .iter()
                    .zip(&entries)
                    .map(|(input, (text, _))| (&input.name[..], &text[..]));
                let frame = build(&*dialect, &message.name, &texts.collect::<Vec<_>>()).unwrap();
                let given: Vec<_> =
                    inputs.iter().copied().zip(entries.into_iter().map(|it| it.1)).collect();
                check(&*dialect, &message, &given, frame);
                Ok(())
            });
            outcome.unwrap_or_else(|error| panic!("{name}, {}: {error}", message.name));
        }
    }
}

#[test]
fn what_is_built_is_found_and_dissects_to_the_values_it_was_given() {
    for_each_frame(24, |dialect, message, given, frame| {
        let whole =
            |it: &Candidate| it.condition == Condition::Intact && it.len == frame.bytes.len();
        let dissection = (candidates(dialect, frame.chars()).into_iter().filter(whole))
            .map(|candidate| dialect.dissect(&Subject::new(frame.chars(), candidate.role, true)))
            .find(|dissection| dissection.message == message.name)
            .expect("an intact candidate of this message");
        assert_eq!(dissection.error(), None);
        assert_fields_tile(&dissection, frame.bytes.len());
        for (input, value) in given {
            let found = dissection.value(&input.name);
            assert!(
                value.as_ref().is_none_or(|value| holds(found, value)),
                "{}: {found:?}",
                input.name
            );
        }
    });
}

fn rebuilt(dialect: &dyn Dialect, message: &str, fields: &[(String, String)]) -> Wire {
    let fields: Vec<_> = fields.iter().map(|(name, text)| (&name[..], &text[..])).collect();
    build(dialect, message, &fields).unwrap_or_else(|error| panic!("{message}: {error}"))
}

fn derived(message: &Message) -> Vec<&Input> {
    message.inputs.iter().filter(|input| input.presence == Presence::Derived).collect()
}

#[test]
fn every_example_is_a_faultless_frame_of_its_message_and_role() {
    for (name, dialect) in dialects() {
        for message in dialect.messages() {
            let frame = rebuilt(&*dialect, &message.name, &message.example());
            let dissection = dialect.dissect(&Subject::new(frame.chars(), message.role, true));
            assert_eq!(dissection.message, message.name, "{name}");
            assert_eq!(dissection.problems, [], "{name}, {}", message.name);
        }
    }
}

#[test]
fn a_good_frame_unbuilds_to_itself_with_no_override() {
    for_each_frame(12, |dialect, message, _, frame| {
        let recipe = unbuild(dialect, frame.chars(), message.role).unwrap();
        assert!(recipe.is_exact, "{recipe:?}");
        assert_eq!(recipe.message, message.name);
        assert_eq!(rebuilt(dialect, &recipe.message, &recipe.fields), frame);
        for input in derived(message) {
            assert!(recipe.fields.iter().all(|(name, _)| *name != input.name), "{recipe:?}");
        }
    });
}

#[test]
fn a_frame_with_any_of_its_lengths_and_checks_wrong_unbuilds_to_itself() {
    for_each_frame(4, |dialect, message, _, good| {
        let fields = unbuild(dialect, good.chars(), message.role).unwrap().fields;
        let derived = derived(message);
        for subset in 1..1 << derived.len() {
            for wrong in [0, 1, 9, 200, 255] {
                let chosen = derived.iter().enumerate().filter(|(bit, _)| subset >> bit & 1 == 1);
                let overrides = chosen.map(|(_, input)| (input.name.clone(), wrong.to_string()));
                let fields: Vec<_> = fields.iter().cloned().chain(overrides).collect();
                let frame = rebuilt(dialect, &message.name, &fields);

                let recipe = unbuild(dialect, frame.chars(), message.role).unwrap();
                assert!(recipe.is_exact, "{fields:?} became {recipe:?}");
                assert_eq!(rebuilt(dialect, &recipe.message, &recipe.fields), frame);
            }
        }
    });
}

#[test]
fn a_damaged_frame_unbuilds_to_a_frame_and_says_whether_it_is_the_same() {
    for_each_frame(1, |dialect, message, _, frame| {
        let check = |damaged: Chars| {
            let recipe = unbuild(dialect, damaged, message.role).unwrap();
            let again = rebuilt(dialect, &recipe.message, &recipe.fields);
            assert_eq!(recipe.is_exact, again.chars() == damaged, "{damaged:?} {recipe:?}");
        };
        for at in 0..frame.bytes.len().min(16) {
            check(frame.chars().slice(0..at + 1));
            let mut flipped = frame.clone();
            flipped.bytes[at] ^= 1 << (at % 8);
            check(flipped.chars());
        }
    });
}

/// Puts bytes through everything that a damaged frame meets.
fn assert_survives(dialect: &dyn Dialect, chars: Chars, other: &[u8]) {
    assert!(candidates(dialect, chars).iter().all(|candidate| candidate.len > 0));
    let bytes = chars.bytes;
    let _ = (dialect.device(bytes), dialect.expects_reply(bytes), dialect.refuses(bytes));
    let _ = (
        dialect.answers(bytes, other),
        dialect.answers(other, bytes),
        dialect.prompts(bytes, other),
    );
    for role in [Role::Request, Role::Response] {
        let mut subject = Subject::new(chars, Some(role), false);
        subject.request = Some(other);
        assert_fields_tile(&dialect.dissect(&subject), bytes.len());
    }
}

#[test]
fn every_cut_and_every_flip_of_a_frame_still_dissects() {
    for_each_frame(2, |dialect, _, _, frame| {
        for len in 1..frame.bytes.len() {
            assert_survives(dialect, frame.chars().slice(0..len), &frame.bytes);
        }
        for bit in 0..8 * frame.bytes.len().min(24) {
            let mut flipped = frame.clone();
            flipped.bytes[bit / 8] ^= 1 << (bit % 8);
            assert_survives(dialect, flipped.chars(), &frame.bytes);
        }
    });
}

#[test]
fn the_quick_ways_give_what_the_thorough_ones_do() {
    let is_intact =
        |it: &Candidate| matches!(it.condition, Condition::Intact | Condition::Unterminated);
    for_each_frame(12, |dialect, message, _, good| {
        // Frames with a right check, but with wrong counts or for device 0.
        let fields = unbuild(dialect, good.chars(), message.role).unwrap().fields;
        let names = derived(message).into_iter().map(|input| &input.name[..]).chain(["device"]);
        let odd = names.filter_map(|name| {
            let others = fields.iter().map(|(name, text)| (&name[..], &text[..]));
            let fields: Vec<_> = others.filter(|it| it.0 != name).chain([(name, "0")]).collect();
            build(dialect, &message.name, &fields).ok()
        });
        for frame in odd.chain([good.clone()]) {
            let mut quick = Vec::new();
            dialect.propose_intact(frame.chars(), Effort::Thorough, &mut quick);
            let mut thorough = candidates(dialect, frame.chars());
            quick.retain(is_intact);
            thorough.retain(is_intact);
            assert_eq!(quick, thorough);
            for found in quick {
                let mut subject = Subject::new(frame.chars().slice(0..found.len), found.role, true);
                subject.request =
                    Some(&good.bytes[..]).filter(|_| found.role == Some(Role::Response));
                let (whole, mut summary) = (dialect.dissect(&subject), String::new());
                let problems = dialect.summarise(&subject, &mut summary);
                assert_eq!((summary, problems), (whole.summary, whole.problems));
            }
        }
    });
}

#[test]
fn any_bytes_dissect() {
    let byte = || {
        prop_oneof![any::<u8>(), 0..25u8, proptest::sample::select(&b":{}!?#~05AF\r\n\xAAUrw+"[..])]
    };
    for (name, dialect) in dialects() {
        let outcome =
            runner(1500).run(&(vec(byte(), 1..40), vec(byte(), 1..12)), |(bytes, other)| {
                assert_survives(&*dialect, bytes[..].into(), &other);
                Ok(())
            });
        outcome.unwrap_or_else(|error| panic!("{name}: {error}"));
    }
}
