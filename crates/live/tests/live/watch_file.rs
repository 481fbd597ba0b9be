use wirebench_live::{PortSettings, StandIn, Timing, WatchRow, export_rows, import_rows};

use crate::bench::row;

fn import(text: &str) -> Vec<WatchRow> {
    import_rows(text.into()).unwrap().0
}

#[test]
fn any_text_survives_a_round_trip_and_none_is_a_formula() {
    let names =
        ["=1+1", "'=1", "+SUM(A1)", "@x", "-5 V rail", "a,\"b\"\nc", "'quoted'", "Température"];
    let named = |name: &&str| WatchRow {
        name: name.to_string(),
        scale: "-0.5".into(),
        ..row(0, 7, "int16")
    };
    let rows: Vec<_> = names.iter().map(named).collect();
    let file = export_rows(rows.clone());
    assert!(file.starts_with(
        "\u{FEFF}name,device,area,address,type,order,scale,unit\n'=1+1,1,,7,int16,ABCD,-0.5,\n"
    ));
    assert!(!file.lines().any(|line| line.starts_with(['=', '+', '@', '-'])));
    assert_eq!(import(&file), rows);
}

#[test]
fn a_spreadsheets_own_habits_are_read() {
    let expected = [WatchRow {
        name: "Flow".into(),
        unit: "m³".into(),
        scale: "0,1".into(),
        ..row(0, 7, "uint16")
    }];
    let text = "Address;Name;Scale;Unit\r\n7;Flow;0,1;m³\r\n;;;\r\n";
    assert_eq!(import(text), expected);
    assert_eq!(import(&format!("sep=;\r\n{text}")), expected);
    assert_eq!(import(&text.replace(';', "\t").replace("\r\n", "\r")), expected);
    assert_eq!(import(&format!("Pump 3, register map;;;\r\n\r\n{text}")), expected);
    let utf16 = format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(import_rows(utf16).unwrap().0, expected);
    let latin = text.chars().map(|character| character as u8).collect();
    assert_eq!(import_rows(latin).unwrap().0, expected);
}

#[test]
fn cells_are_read_as_other_keyboards_and_programs_write_them() {
    let file = "```\nname,device,address,type\n\"Ｔ1\u{7}in\",2.0,１２,ｉｎｔ16\nB,1,1.000\n```";
    let (rows, _) = import_rows(file.into()).unwrap();
    let cells = rows.iter().map(|it| [&it.name, &it.device, &it.address, &it.kind]);
    assert_eq!(
        Vec::from_iter(cells),
        [["Ｔ1 in", "2", "12", "int16"], ["B", "1", "1.000", "uint16"]]
    );
}

#[test]
fn what_is_not_understood_is_kept_or_named() {
    let (rows, unknown) = import_rows("name,address,type,Comment\nA,,real,old\nB".into()).unwrap();
    assert_eq!((&rows[0].address[..], &rows[0].kind[..], &rows[1].name[..]), ("", "real", "B"));
    assert_eq!(unknown, ["Comment"]);
    let (rows, unknown) = import_rows("Slave,ID,Register,Address\n7,1,40001,0".into()).unwrap();
    assert_eq!((&rows[0].device[..], &rows[0].address[..]), ("7", "0"));
    assert_eq!(unknown, ["ID", "Register"]);
    assert!(import_rows("Flow,1,holding,7".into()).unwrap_err().contains("no heading “address”"));
    assert!(import_rows(b"PK\x03\x04\x00\x00\x01\x02\x00\x00\x00\x08".into()).is_err());
}

/// What browsers have stored must open in every later release.
#[test]
fn version_1_of_the_stored_formats_is_read_whole() {
    fn assert_stable<T: serde::Serialize + serde::de::DeserializeOwned>(json: &str) {
        let read = serde_json::to_value(serde_json::from_str::<T>(json).unwrap()).unwrap();
        let stored: serde_json::Value = serde_json::from_str(json).unwrap();
        stored.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(&read[key], value));
    }
    assert_stable::<PortSettings>(
        r#"{"line": {"baud": 19200, "data_bits": 7, "parity": "even", "stop_bits": 2},
            "has_flow_control": true, "dtr": false, "rts": true, "reset_wait_ms": 5, "removes_echo": true}"#,
    );
    assert_stable::<Timing>(
        r#"{"timeout_ms": 1, "retries": 2, "turnaround_ms": 3, "latency_ms": 4}"#,
    );
    assert_stable::<StandIn>(
        r#"{"ids": "2-3", "shares_data": true, "last_address": 9, "delay_ms": 8, "is_failing": true,
            "is_alone": true, "rules": [{"device": "2", "start": "01", "answer": "data", "data": "02"}]}"#,
    );
    assert_stable::<WatchRow>(
        r#"{"id": 3, "name": "A", "device": "2", "area": "coil", "address": "4", "type": "int32",
            "order": "CDAB", "scale": "2", "unit": "V", "is_plotted": true}"#,
    );
}
