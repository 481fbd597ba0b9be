//! Describes the form for a draft, and builds its frame.

mod chosen;
mod form;

use std::ops::Range;

use wirebench_protocol::{Condition, Effort, Subject, Wire, unbuild};

use super::present;
use crate::api::{Built, BuiltFrame, Draft, FormField, Inspection, Values};
use chosen::Chosen;

pub fn built(draft: &Draft, requests_only: bool) -> Built {
    let chosen = Chosen::new(draft, requests_only);
    let draft = chosen.completed(draft);
    let mut built = Built {
        settings: chosen.settings(),
        messages: form::menu(&chosen.offered),
        fields: form::fields(&chosen, &draft),
        ..Built::default()
    };

    if built.fields.iter().all(|field| field.error.is_none()) {
        match chosen.build(&draft.entries) {
            Ok(wire) => {
                show_worked_out(&chosen, &wire, &mut built.fields);
                built.frame = Some(frame(&chosen, &wire, &draft));
            }
            Err(error) => form::blame(&error, &mut built),
        }
    }
    Built { draft, ..built }
}

/// Some bytes of a draft's frame, as numbers.
pub fn interpret(draft: &Draft, part: Range<usize>, width: Option<usize>) -> Values {
    let chosen = Chosen::new(draft, false);
    let wire = chosen.build(&draft.entries).unwrap_or_default();
    present::values(&chosen.dialect.unspell(&wire.bytes, part), width)
}

fn show_worked_out(chosen: &Chosen, wire: &Wire, fields: &mut [FormField]) {
    let recipe = unbuild(&*chosen.dialect, wire.chars(), chosen.message.role);
    for (name, value) in recipe.into_iter().flat_map(|recipe| recipe.worked_out) {
        if let Some(field) = fields.iter_mut().find(|field| field.slot.name == name) {
            field.placeholder = value;
        }
    }
}

fn frame(chosen: &Chosen, wire: &Wire, draft: &Draft) -> BuiltFrame {
    let (chars, role) = (wire.chars(), chosen.message.role);
    let mut candidates = Vec::new();
    chosen.dialect.propose(chars, Effort::Thorough, &mut candidates);
    let is_intact = candidates
        .iter()
        .any(|it| (it.len, it.role, it.condition) == (chars.bytes.len(), role, Condition::Intact));

    let dissection = chosen.dialect.dissect(&Subject::new(chars, role, is_intact));
    let inspection = Inspection {
        title: "Built frame".into(),
        built_from: Some(draft.clone()),
        ..present::dissected(chars, Some(&*chosen.dialect), dissection)
    };
    BuiltFrame { characters: chars.values().collect(), inspection }
}
