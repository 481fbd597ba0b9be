use wirebench_sim::device::Kind;
use wirebench_sim::scenario::edit::{Edit, FAULT_FORMS, Setting};
use wirebench_sim::time::{MICROSECOND, MILLISECOND, SECOND};
use wirebench_sim::view::{self, Card, Outline};

use crate::{Bench, ONE_READ};

fn set(setting: Setting, value: &str) -> Edit {
    Edit::Set(setting, value.into())
}

#[test]
fn a_changed_value_keeps_every_comment() {
    let mut bench = Bench::new(ONE_READ);
    bench.edit(set(Setting::Baud, "19200")).unwrap();
    bench.edit(set(Setting::Format, "8E2")).unwrap();
    assert_eq!(bench.source, ONE_READ.replace("10000", "19200").replace("8E1", "8E2"));
}

#[test]
fn an_edit_that_cannot_be_made_says_why() {
    let cases = [
        (set(Setting::Baud, "fast"), "`baud` takes a whole number"),
        (set(Setting::Protocol, "morse"), "morse"),
        (Edit::Press(1), "has no button"),
        (Edit::Press(9), "no such node"),
        (Edit::Flip(0, SECOND), "no bit was sent there"),
        (Edit::AddFault("noise".into(), vec![("rate".into(), "2".into())]), "from 0 to 0.5"),
    ];
    for (edit, cause) in cases {
        let error = Bench::at(ONE_READ, 30).edit(edit.clone()).unwrap_err();
        assert!(error.contains(cause), "{edit:?}: {error}");
    }
}

#[test]
fn the_plant_works_in_every_protocol_on_offer() {
    let protocols = Outline::new(Bench::new(ONE_READ).scenario()).choices.remove(0).offered;
    assert!(protocols.len() >= 6);
    for (name, title) in protocols {
        let mut bench = Bench::at("modbus-rtu", 1000);
        bench.edit(set(Setting::Protocol, &name)).unwrap();
        let counters = bench.player.simulation().counters();
        assert!(counters.answered > 5 && counters.failed == 0, "{name}: {counters}");
        assert!(bench.scenario().title.ends_with(&title));
    }
}

#[test]
fn a_menu_shows_the_value_that_it_has_set() {
    for (index, choice) in Outline::new(Bench::new(ONE_READ).scenario()).choices.iter().enumerate()
    {
        for (value, _) in &choice.offered {
            let mut bench = Bench::new(ONE_READ);
            bench.edit(set(choice.setting.clone(), value)).unwrap();
            assert_eq!(Outline::new(bench.scenario()).choices[index].value, *value);
        }
    }
}

#[test]
fn a_node_that_is_added_is_read_once_in_each_round() {
    for kind in [Kind::Meter, Kind::Clock, Kind::Eeprom, Kind::Motor, Kind::Button] {
        let mut bench = Bench::at(ONE_READ, 300);
        bench.edit(Edit::AddNode(kind.name().into())).unwrap();
        assert_eq!(bench.player.simulation().counters().answered, 2, "{}", bench.source);
    }
}

#[test]
fn a_removed_node_takes_what_names_it_along_and_the_others_keep_their_addresses() {
    let mut bench = Bench::at("modbus-rtu", 100);
    bench.edit(Edit::Press(2)).unwrap();
    bench.edit(Edit::AddFault("dead".into(), vec![("node".into(), "Button 2".into())])).unwrap();
    bench.edit(Edit::RemoveNode(1)).unwrap();

    let scenario = bench.scenario();
    assert_eq!(Outline::new(scenario).names, ["Master", "Meter 1", "Motor 3"]);
    assert_eq!((scenario.orders.len(), scenario.links.len()), (3, 0));
    assert_eq!((scenario.presses.len(), scenario.faults.len()), (0, 0));
}

#[test]
fn inline_lists_are_edited_in_place() {
    let source = "protocol = 'amasp'\nline = { baud = 1200 }\nnode = [{ kind = 'meter' }]\n";
    let mut bench = Bench::new(source);
    bench.edit(Edit::AddNode("plain".into())).unwrap();
    bench.edit(Edit::RemoveNode(0)).unwrap();
    bench.edit(set(Setting::Baud, "2400")).unwrap();
    assert_eq!(Outline::new(bench.scenario()).names, ["Master", "Node 2"]);
    assert_eq!(bench.source.lines().count(), 3, "{}", bench.source);
    assert_eq!(bench.scenario().bus.line.baud, 2400);
}

#[test]
fn a_press_lights_the_led() {
    let mut bench = Bench::at("modbus-rtu", 150);
    bench.edit(Edit::Press(2)).unwrap();
    let switches = |bench: &Bench| {
        Vec::from_iter(Card::new(&bench.player, 2).readings.iter().filter_map(|it| it.is_on))
    };
    assert_eq!(switches(&bench), [false, false]);
    bench.player.seek(300 * MILLISECOND);
    assert_eq!(switches(&bench), [true, true]);
}

#[test]
fn a_sent_frame_keeps_its_ninth_bit() {
    let mut bench = Bench::at("adroit", 100);
    let frame = bench.scenario().orders[0].frame.clone();
    bench.edit(Edit::Send(frame.chars().values().collect())).unwrap();
    let added = bench.scenario().orders.last().unwrap();
    assert_eq!((&added.frame, added.schedule.at), (&frame, 100 * MILLISECOND));
}

#[test]
fn each_form_makes_a_fault_that_does_harm_until_it_is_removed() {
    let trouble = |bench: &Bench| {
        let counters = bench.player.simulation().counters();
        counters.retries + counters.collisions
    };
    for form in FAULT_FORMS {
        let mut bench = Bench::at("modbus-rtu", 150);
        let before = bench.source.clone();
        let inputs = form.inputs.iter().map(|it| (it.key.into(), it.example.into()));
        let node = form.node.map(|_| ("node".into(), "Button 2".into()));
        bench.edit(Edit::AddFault(form.kind.into(), inputs.chain(node).collect())).unwrap();
        bench.player.seek(3 * SECOND);
        assert!(trouble(&bench) > 0, "{}", form.kind);

        bench.edit(Edit::RemoveFault(0)).unwrap();
        assert_eq!((trouble(&bench), bench.source), (0, before), "{}", form.kind);
    }
}

#[test]
fn an_ended_fault_keeps_its_past() {
    let mut bench = Bench::new("modbus-rtu");
    bench.edit(Edit::AddFault("dead".into(), vec![("node".into(), "Meter 1".into())])).unwrap();
    bench.player.seek(150 * MILLISECOND);
    assert!(view::faults(bench.scenario(), 150 * MILLISECOND)[0].can_end);

    bench.edit(Edit::EndFault(0)).unwrap();
    bench.player.seek(3 * SECOND);
    let [fault] = &view::faults(bench.scenario(), 3 * SECOND)[..] else { panic!("one fault") };
    assert_eq!((&*fault.text, fault.can_end), ("Meter 1 is dead", false));
    assert_eq!(fault.when, "from 0.0 ms, until 150.0 ms");
    assert_eq!(bench.player.simulation().counters().retries, 2, "two tries fell in its time");
}

#[test]
fn a_click_flips_exactly_that_bit_and_another_puts_it_back() {
    let sources = [ONE_READ.into(), ONE_READ.replace("8E1", "8N2"), "adroit".to_owned()];
    for source in sources {
        let mut bench = Bench::at(&source, 25);
        let before = bench.source.clone();
        // In ADROIT, the second is a part of a reply.
        for sent in bench.player.trace().transmissions.clone().iter().take(4) {
            let character = sent.characters.last().unwrap();
            for bit in 0..sent.line.character_bits() {
                let span = sent.bit_start(character, bit)..sent.bit_start(character, bit + 1);
                let click = Edit::Flip(sent.wire, span.start + MICROSECOND);
                bench.edit(click.clone()).unwrap();
                let flips = Vec::from_iter(bench.player.trace().flips.iter().map(|it| &it.time));
                assert_eq!(flips, [&span], "{}", bench.source);
                bench.edit(click).unwrap();
                assert_eq!(bench.source, before);
            }
        }
    }
}
