//! A wrong definition gets a message with its line.

use wirebench_protocol::definition;

#[test]
fn a_mistake_is_named_with_its_line() {
    let field =
        |fields: &str| format!("[frame]\nstart = 'AA'\nlength.at = 1\nfields = [\n{fields}\n]");
    let message = |rest: &str| field("{ name = 't', type = 'u8' }") + "\n[[message]]\n" + rest;
    let cases = [
        ("".into(), 1, "nothing says where a frame ends"),
        ("\nversion = 2".into(), 2, "a newer wirebench"),
        ("name = 'brace'".into(), 1, "a built-in protocol"),
        ("name = '=cmd()'".into(), 1, "starts with a letter"),
        ("[frame]\nstart = AA".into(), 2, "this is not TOML"),
        ("```toml\n[frame]".into(), 1, "remove the lines of backticks"),
        ("[frame]\nstart = “AA”".into(), 2, "“ is a curly quote"),
        ("[frame]\nsize\u{A0}= 4".into(), 2, "a no-break or wide space"),
        ("[frame]\nsize = ４".into(), 2, "４ is a full-width character"),
        ("title = \"°\"\nscale = 0,5 # °C".into(), 2, "write `0,5` with a decimal point"),
        ("[frame]\nsize = '4'".into(), 2, "without quotes"),
        ("[frame]\nstart = 'AAA'".into(), 2, "odd number of digits"),
        ("[frame]\nsise = 4".into(), 2, "`sise` means nothing here"),
        ("[frame]\nsize = 4\nlength.at = 1".into(), 3, "cannot go with `size`"),
        ("[frame]\nstart = 'AA 55'\nlength.at = 1".into(), 1, "`length` overlaps `start`"),
        ("frame.size = 1\n[check]\nalgorithm = 'MODBUS'".into(), 2, "need 2 bytes"),
        ("frame.size = 4\n[check]\nalgorithm = 'modbsu'".into(), 3, "MODBUS"),
        (
            "frame.size = 9\n[check]\nalgorithm = 'XOR-8'\nfrom = 3\nto = 2".into(),
            4,
            "covers nothing",
        ),
        ("[stuffing]\nkind = 'hdlc'\nxor = 0".into(), 1, "would still occur"),
        (field("{ name = 'a', type = 'u12' }"), 5, "\"u16\""),
        (field("{ name = 'a', type = 'u16', at = 1 }"), 5, "`a` overlaps `length`"),
        (field("{ name = 'a', type = 'u16', at = -1 }"), 5, "past the frame's end"),
        (field("{ name = 'length', type = 'u8' }"), 5, "is taken"),
        (field("{ name = 'a', type = 'u8', scale = 0 }"), 5, "other than 0"),
        (field("{ name = 'a', type = 'u8', names = { 1 = 'on' } }"), 5, "write the name first"),
        (field("{ name = 'a', type = 'u8', names = { on = 256 } }"), 5, "0 to 255"),
        (field("{ name = 'a', type = 'u8', default = 256 }"), 5, "0 to 255"),
        (field("{ name = 'a', type = 'u8', default = 1.5 }"), 5, "0 to 255"),
        (
            field("{ name = 'a', type = 'u8', names.on = 1, default = 'of' }"),
            5,
            "`default` takes on",
        ),
        (field("{ name = 'a', type = 'text', default = 'x' }"), 5, "`default`"),
        (field("{ name = 'a', type = 'u8', unit = \"\\u001B\" }"), 5, "one line of text"),
        (field("{ name = 'a', type = 'u8', bits = [{ name = 'b', at = 8 }] }"), 5, "0 to 7"),
        (
            field("{ name = 'a', type = 'text' },\n{ name = 'b', type = 'bytes' }"),
            6,
            "needs a `size`",
        ),
        (message("name = 'm'\nwhen = { type = 1 }"), 9, "use t"),
        (message("name = 'm'\nwhen = { t = 300 }"), 9, "300 is out of range"),
        (message("name = 'm'\nanswers = 'q'"), 9, "names no request"),
        (message("name = 'frame'"), 8, "is taken"),
    ];
    for (source, line, part) in cases {
        let error = definition::parse(&source).err().expect(&source);
        assert!(error.line == line && error.text.contains(part), "{source}\ngives {error}");
    }
}
