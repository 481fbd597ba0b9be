//! A message's inputs in the words that its form shows.

use wirebench_protocol::{BuildError, Form, Input, Message, Presence, Role, Subject};

use super::chosen::{Chosen, fault};
use crate::api::{Built, Control, Draft, FormField, Named, Slot};
use crate::worker::present::sentence;

pub fn menu(messages: &[Message]) -> Vec<(String, Vec<Named>)> {
    let headings = [
        ("Requests", Some(Role::Request)),
        ("Responses", Some(Role::Response)),
        ("Messages", None),
    ];
    let groups = headings.into_iter().map(|(heading, role)| {
        let own = messages.iter().filter(|message| message.role == role);
        let named = own.map(|it| Named { name: it.name.clone(), title: title(&it.name) });
        (heading.into(), named.collect::<Vec<_>>())
    });
    groups.filter(|(_, named)| !named.is_empty()).collect()
}

fn title(name: &str) -> String {
    let mut title = name.replace(['-', '_'], " ");
    if let Some(first) = title.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    title
}

pub fn fields(chosen: &Chosen, draft: &Draft) -> Vec<FormField> {
    // Labels and colours are those of the example's fields, so they match the inspector's.
    let example = chosen.build(&chosen.example()).unwrap_or_default();
    let dissection =
        chosen.dialect.dissect(&Subject::new(example.chars(), chosen.message.role, true));

    let field = |input: &Input| {
        let shown = dissection.fields.iter().find(|field| field.name == input.name);
        let slot = Slot {
            name: input.name.clone(),
            label: shown.map_or_else(|| title(&input.name), |field| field.label.to_string()),
            kind: shown.map_or("data", |field| field.kind.name()).into(),
            hint: hint(&input.form),
            control: control(input),
        };
        let placeholder = match &input.presence {
            Presence::Derived => "automatic".into(),
            Presence::Default(text) if slot.control != Control::Bytes => text.clone(),
            _ => String::new(),
        };
        let fault = draft.entry(&input.name).and_then(|entry| fault(input, entry));
        let error = fault.map(|fault| format!("{} It takes {}.", plainly(&fault), slot.hint));
        FormField { slot, placeholder, error }
    };
    chosen.message.inputs.iter().map(field).collect()
}

/// Puts an error at its field, or else under the form.
pub fn blame(error: &BuildError, built: &mut Built) {
    match built.fields.iter_mut().find(|field| error.field() == Some(&field.slot.name)) {
        Some(FormField { slot, error: own, .. }) => {
            *own = Some(plainly(&error.to_string().replace(&format!("`{}`", slot.name), "it")));
        }
        None => built.error = Some(sentence(error)),
    }
}

/// A sentence with quotation marks in place of the command line's backticks.
fn plainly(fault: &str) -> String {
    sentence(&fault.replacen('`', "“", 1).replacen('`', "”", 1))
}

fn hint(form: &Form) -> String {
    match form {
        // The form has a switch for text, where the command line has a prefix.
        Form::Bytes(count) => match (count.start(), count.end()) {
            (1, 1) => "1 byte".into(),
            (least, most) if least == most => format!("{least} bytes"),
            (least, most) => format!("{least} to {most} bytes"),
        },
        form => form.to_string(),
    }
}

fn control(input: &Input) -> Control {
    match input.form {
        _ if input.presence == Presence::Derived => Control::Derived,
        Form::Number(_) | Form::Word | Form::Quantity(_) => Control::Number,
        Form::Switch => Control::Switch,
        Form::Bytes(_) => Control::Bytes,
        _ => Control::List,
    }
}
