use wirebench_live::{Command, DEMO_DEVICES, Mode, Port, Sketch};

use crate::bench::Bench;

#[test]
fn each_demo_sketch_is_one_file_with_its_own_protocol() {
    let constants = ["AMASP", "MODBUS_RTU", "AB485", "BRACE"];
    for (index, constant) in constants.into_iter().enumerate() {
        let text = Sketch::DemoDevice(index).text();
        assert!(text.contains(&format!("const Protocol PROTOCOL = {constant};")));
        assert!(!text.contains("#include \""), "a header is missing");
    }
}

#[test]
fn setting_up_sends_nothing_and_adds_its_rows_once() {
    for device in &DEMO_DEVICES {
        let mut bench = Bench::open(Mode::Listen, None, Port::Adapter);
        bench.configure(|settings| device.set_up(settings));
        let rows = device.rows_beside(&[]);
        assert_eq!(device.rows_beside(&rows), []);
        bench.command(Command::Watch(rows));
        bench.run(10_000);
        assert_eq!(bench.written, [], "{}", device.title);
    }
}
