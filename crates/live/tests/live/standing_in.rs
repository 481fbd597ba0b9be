use wirebench_live::{Command, Mode, Port, RuleText};

use crate::bench::{Bench, READ, REPLY, WRITE, row};

fn ask(bench: &mut Bench, request: &[u8]) -> Option<Vec<u8>> {
    bench.feed(request);
    bench.run(300);
    bench.written.pop().map(|(_, reply)| reply)
}

#[test]
fn it_answers_only_when_told_to_and_keeps_its_data_through_other_settings() {
    let mut bench = Bench::open(Mode::Slave, Some("modbus-rtu"), Port::Adapter);
    bench.command(Command::Watch(vec![row(0, 107, "float32")]));
    bench.command(Command::WriteWatched { id: 0, text: "123.456".into() });
    assert_eq!(bench.readings(), ["123.456"]);
    assert_eq!(ask(&mut bench, &READ), None);

    bench.configure(|it| it.mode = Mode::Listen);
    bench.configure(|it| (it.mode, it.stand_in.ids) = (Mode::Slave, "4-6, 1".into()));
    bench.configure(|it| it.options = vec![("mmodbus".into(), "on".into())]);
    bench.command(Command::Answer(true));
    assert_eq!(ask(&mut bench, &READ).unwrap(), REPLY);

    bench.session.handle_lost();
    bench.session.handle_opened(bench.now, Port::Adapter);
    assert_eq!(ask(&mut bench, &READ).unwrap(), REPLY);
    bench.command(Command::Answer(false));
    assert_eq!(ask(&mut bench, &READ), None);
}

#[test]
fn a_reply_that_the_unplugging_cut_off_is_not_sent_later() {
    let mut bench = Bench::open(Mode::Slave, Some("modbus-rtu"), Port::Adapter);
    bench.command(Command::Answer(true));
    bench.feed(&READ);
    bench.session.handle_lost();
    bench.session.handle_opened(bench.now, Port::Adapter);
    bench.run(1000);
    assert_eq!(bench.written, []);
}

#[test]
fn wrong_settings_are_explained_and_the_last_right_ones_hold() {
    let mut bench = Bench::open(Mode::Slave, Some("amasp"), Port::Adapter);
    bench.configure(|it| it.stand_in.ids = "0xF".into());
    bench.command(Command::Answer(true));
    for (ids, expected) in [
        ("", "The id list is missing; give 1 to 4095."),
        ("9-3", "The id list has 9-3, which runs backwards."),
        ("1, 4096", "The id list takes 1 to 4095: 4096 is out of range."),
    ] {
        bench.configure(|it| it.stand_in.ids = ids.into());
        assert_eq!(bench.status().stand_in_error.unwrap().1.text, expected);
    }
    let rule = RuleText { answer: "data".into(), data: "4".into(), ..RuleText::default() };
    bench.configure(|it| {
        it.stand_in.ids = "15".into();
        it.stand_in.rules.push(rule);
    });
    let (rule, error) = bench.status().stand_in_error.unwrap();
    assert_eq!((rule, &error.field[..]), (Some(1), "reply"));
    let echo = ask(&mut bench, b"!?500F00CHello Slave!1F33\r\n").unwrap();
    assert!(echo.starts_with(b"!#500F00CHello Slave!"));
}

#[test]
fn it_does_not_answer_its_own_echo_for_ever() {
    let mut bench = Bench::open(Mode::Slave, Some("modbus-rtu"), Port::Adapter);
    bench.command(Command::Answer(true));
    bench.echoes = true;
    bench.feed(&WRITE);
    bench.run(2000);
    assert_eq!((bench.written.len(), bench.status().suspects_echo), (4, true));
}

#[test]
fn a_master_that_repeats_a_write_is_answered_once_the_adapter_has_shown_no_echo() {
    let mut bench = Bench::open(Mode::Slave, Some("modbus-rtu"), Port::Adapter);
    bench.command(Command::Answer(true));
    for request in [READ].into_iter().chain([WRITE; 20]) {
        bench.feed(&request);
        bench.run(10);
    }
    assert_eq!(bench.written.len(), 21);
}

#[test]
fn it_answers_on_through_new_options_and_ids_with_its_shared_data() {
    let mut bench = Bench::open(Mode::Slave, Some("modbus-ascii"), Port::Adapter);
    bench.configure(|it| (it.stand_in.ids, it.stand_in.shares_data) = ("1, 2".into(), true));
    bench.command(Command::Watch(vec![row(0, 107, "float32")]));
    bench.command(Command::WriteWatched { id: 0, text: "123.456".into() });
    bench.configure(|it| it.protocol = Some("modbus-rtu".into()));
    bench.command(Command::Answer(true));
    bench.configure(|it| it.stand_in.ids = "9, 1".into());
    bench.configure(|it| it.options = vec![("mmodbus".into(), "on".into())]);
    assert_eq!(ask(&mut bench, &READ).unwrap(), REPLY);
}

#[test]
fn listen_only_shows_and_ends_with_a_new_start() {
    let mut bench = Bench::open(Mode::Slave, Some("modbus-rtu"), Port::Adapter);
    bench.command(Command::Answer(true));
    ask(&mut bench, &[1, 8, 0, 4, 0, 0, 0xA1, 0xCA]);
    assert_eq!((ask(&mut bench, &READ), bench.status().is_muted), (None, true));
    [false, true].into_iter().for_each(|is_on| bench.command(Command::Answer(is_on)));
    assert!(ask(&mut bench, &READ).is_some());
}
