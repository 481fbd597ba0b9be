//! `wirebench build`.

use std::io::Write;

use clap::ValueEnum;
use wirebench_protocol::{Dialect, Message, Notation, Options, Presence, build};

use crate::{Error, Outcome, key_and_value, protocol};

pub const EXAMPLES: &str = "\
Numbers are decimal, or hex after 0x. Bytes are hex, or text after text:.
Lengths and checks are worked out; give one to make a wrong frame on purpose.

Examples:
  wirebench build modbus-rtu --list
  wirebench build modbus-rtu read-holding-registers device=1 address=107 quantity=2
  wirebench build modbus-tcp write-multiple-registers device=1 address=1 values=10,258
  wirebench build amasp request eca=5 device=0x00F payload=48656C6C6F
  wirebench build brace frame destination=2 source=1 data=text:ping --option parity=whole";

#[derive(clap::Args)]
pub struct Arguments {
    /// The protocol, or a definition's file; `wirebench decode --help` lists them with their options
    protocol: String,
    /// The message, such as read-holding-registers
    #[arg(required_unless_present = "list")]
    message: Option<String>,
    /// Its fields
    #[arg(value_name = "FIELD=VALUE", value_parser = key_and_value)]
    fields: Vec<(String, String)>,
    /// An option of the protocol
    #[arg(short, long = "option", value_name = "KEY=VALUE", value_parser = key_and_value)]
    options: Vec<(String, String)>,
    /// How to print the frame
    #[arg(short, long, value_enum, default_value_t)]
    format: Output,
    /// List the protocol's messages and their fields
    #[arg(short, long, conflicts_with = "message")]
    list: bool,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Output {
    /// 0103006B; 9-bit characters as 145 010
    #[default]
    Hex,
    /// 01 03 00 6B
    Spaced,
    /// An array in C
    C,
    /// A bytes literal in Python
    Python,
    /// An array in Rust
    Rust,
    /// The bytes themselves, without ninth bits
    Raw,
}

pub fn run(arguments: Arguments, out: &mut dyn Write) -> Result<Outcome, Error> {
    let protocol = protocol::load(&arguments.protocol)?;
    let options: Options = arguments.options.into_iter().collect();
    let choices = protocol.description().choices(&options)?;
    // A message that exists only under an option implies that option.
    let has_message = |dialect: &dyn Dialect| {
        dialect.messages().iter().any(|it| Some(&it.name) == arguments.message.as_ref())
    };
    let implied =
        choices.iter().map(|options| protocol.dialect(options)).find(|it| has_message(&**it));
    let dialect = implied.unwrap_or_else(|| protocol.dialect(&options));
    let Some(message) = arguments.message else {
        dialect.messages().iter().try_for_each(|message| list(message, out))?;
        return Ok(Outcome::Done);
    };

    let fields: Vec<_> =
        arguments.fields.iter().map(|(name, text)| (&name[..], &text[..])).collect();
    let frame = build(&*dialect, &message, &fields)?;
    let notation = match arguments.format {
        Output::Hex => Notation::Hex,
        Output::Spaced => Notation::Spaced,
        Output::C => Notation::C,
        Output::Python => Notation::Python,
        Output::Rust => Notation::Rust,
        Output::Raw => return Ok(out.write_all(&frame.bytes).map(|()| Outcome::Done)?),
    };
    writeln!(out, "{}", frame.chars().write(notation))?;
    Ok(Outcome::Done)
}

fn list(message: &Message, out: &mut dyn Write) -> std::io::Result<()> {
    writeln!(out, "{}", message.name)?;
    for input in &message.inputs {
        let presence = match &input.presence {
            Presence::Default(text) if text.is_empty() => " (optional)".into(),
            Presence::Default(text) => format!(" (default {text})"),
            Presence::Derived => " (worked out)".into(),
            _ => String::new(),
        };
        writeln!(out, "    {:16}{}{presence}", input.name, input.form)?;
    }
    Ok(())
}
