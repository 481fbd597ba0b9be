//! How the stand-in answers, in a protocol whose payloads mean what the application says.

use leptos::prelude::*;
use wirebench_live::{ANSWERS, RuleText};

use super::Live;
use crate::api::Named;
use crate::widgets::{Select, TextBox};

#[component]
pub fn Rules(live: Live) -> impl IntoView {
    let count = live.setting(|it| it.stand_in.rules.len());
    let start = move || {
        if live.abilities.read().answers_early { "Command id" } else { "Payload starts with" }
    };
    // A new rule goes first, where the rule for everything else does not hide it.
    let add = move |_| {
        let rule =
            RuleText { answer: "data".into(), data: "text:OK".into(), ..RuleText::default() };
        live.change(|it| it.stand_in.rules.insert(0, rule));
    };
    let error = live.status(|it| {
        let (rule, error) = it.stand_in_error.as_ref()?;
        Some(format!("Rule {}: {}", (*rule)? + 1, error.text))
    });

    view! {
        <table class="sheet rules" aria-label="Rules">
            <thead>
                <tr>
                    <th>"Device"</th>
                    <th>{start}</th>
                    <th>"Answer with"</th>
                    <th>"Bytes or code"</th>
                    <td></td>
                </tr>
            </thead>
            <tbody>
                <For each=move || 0..count.get() key=|index| *index let:index>
                    <Rule live index />
                </For>
            </tbody>
        </table>
        <div class="controls">
            <button on:click=add>"Add a rule"</button>
            <span class="muted">
                "The first rule that fits answers. Bytes are hex, or text:Hello."
            </span>
            <p class="field-error" role="alert">{error}</p>
        </div>
    }
}

#[component]
fn Rule(live: Live, index: usize) -> impl IntoView {
    let rule = live.setting(move |it| it.stand_in.rules.get(index).cloned().unwrap_or_default());
    let set = move |part: fn(&mut RuleText) -> &mut String, text| {
        live.change(|it| {
            it.stand_in
                .rules
                .get_mut(index)
                .into_iter()
                .for_each(|rule| part(rule).clone_from(&text))
        });
    };
    let cell = move |label,
                     placeholder,
                     fields: &'static [&str],
                     part: fn(&mut RuleText) -> &mut String| {
        let text = Signal::derive(move || part(&mut rule.get()).clone());
        let is_invalid = live.status(move |it| {
            let error = it.stand_in_error.as_ref();
            error.is_some_and(|(rule, error)| {
                *rule == Some(index) && fields.contains(&&error.field[..])
            })
        });
        view! { <TextBox label text placeholder is_invalid on_set=move |text| set(part, text) /> }
    };
    let answers = Signal::derive(move || {
        let offered = ANSWERS
            .iter()
            .filter(|(name, _)| *name != "error" || live.abilities.read().has_rule_errors);
        offered.map(|&(name, title)| Named { name: name.into(), title: title.into() }).collect()
    });
    let on_choose = move |name: Option<String>| set(|it| &mut it.answer, name.unwrap_or_default());
    let data = move || cell("Rule's bytes or code", "", &["reply", "code"], |it| &mut it.data);
    let has_data = Memo::new(move |_| matches!(&rule.read().answer[..], "data" | "error"));

    view! {
        <tr>
            <td>{cell("Rule's device", "any", &["device"], |it| &mut it.device)}</td>
            <td>{cell("Rule's request", "anything", &["start"], |it| &mut it.start)}</td>
            <td>
                <Select
                    label="Rule's answer"
                    choices=answers
                    chosen=Signal::derive(move || Some(rule.get().answer))
                    on_choose
                />
            </td>
            <td>{move || has_data.get().then(data)}</td>
            <td>
                <button
                    aria-label="Delete the rule"
                    title="Delete the rule"
                    on:click=move |_| live.change(|it| drop(it.stand_in.rules.remove(index)))
                >
                    "✕"
                </button>
            </td>
        </tr>
    }
}
