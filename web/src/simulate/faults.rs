//! The menu that adds, ends and removes faults.

use leptos::ev::SubmitEvent;
use leptos::html::Div;
use leptos::prelude::*;
use wirebench_sim::scenario::MASTER;
use wirebench_sim::scenario::edit::{Edit, FAULT_FORMS, FaultForm, FaultInput};
use wirebench_sim::view::FaultLine;

use super::{Refusal, Refused, Simulate};
use crate::api::Named;
use crate::widgets::{Menu, Select};

#[component]
pub fn FaultsMenu(simulate: Simulate) -> impl IntoView {
    let (refusal, panel) = (Refusal::default(), NodeRef::<Div>::new());
    let faults = simulate.part(|it| it.faults.clone());
    let label = Signal::derive(move || match faults.read().len() {
        0 => "Faults".into(),
        count => format!("Faults ({count})"),
    });
    let edit = move |edit| {
        // The button is about to go, and the menu would close with its focus.
        let _ = panel.get_untracked().map(|panel| panel.focus());
        simulate.edit(edit, refusal);
    };
    let line = move |(index, FaultLine { text, when, can_end })| {
        view! {
            <li class="setting">
                <span>{text} <small class="muted">{when}</small></span>
                <span class="actions">
                    <button
                        hidden=!can_end
                        title="Stop it from now on"
                        on:click=move |_| edit(Edit::EndFault(index))
                    >
                        "End"
                    </button>
                    <button title="As if it had never been" on:click=move |_| edit(Edit::RemoveFault(index))>
                        "Remove"
                    </button>
                </span>
            </li>
        }
    };

    let form = RwSignal::new(FAULT_FORMS[0]);
    let kinds =
        FAULT_FORMS.map(|it| Named { name: it.kind.into(), title: it.title.into() }).to_vec();
    let on_choose = move |kind: Option<String>| {
        let chosen = FAULT_FORMS.into_iter().find(|it| Some(it.kind) == kind.as_deref());
        form.set(chosen.unwrap_or(FAULT_FORMS[0]));
        refusal.set(None);
    };
    let chosen = Signal::derive(move || Some(form.get().kind.to_owned()));

    view! {
        <Menu label>
            <div class="faults" tabindex="-1" node_ref=panel>
                <label class="setting">
                    <b>"New fault"</b> <Select label="Fault" choices=kinds chosen on_choose />
                </label>
                <For each=move || [form.get()] key=|form| form.kind let:form>
                    <NewFault simulate form refusal />
                </For>
                <Refused refusal />
                <ul aria-label="Faults">
                    {move || faults.get().into_iter().enumerate().map(line).collect_view()}
                </ul>
            </div>
        </Menu>
    }
}

#[component]
fn NewFault(simulate: Simulate, form: FaultForm, refusal: Refusal) -> impl IntoView {
    let slaves = Memo::new(move |_| {
        Vec::from_iter(simulate.outline.read().names.iter().skip(MASTER + 1).map(Named::plain))
    });
    let wanted = RwSignal::new(None::<String>);
    let slave = Memo::new(move |_| {
        let (slaves, wanted) = (slaves.read(), wanted.get());
        let found = slaves.iter().find(|it| Some(&it.name) == wanted.as_ref());
        found.or(slaves.last()).map(|it| it.name.clone())
    });
    let node = form.node.map(|label| {
        view! {
            <label class="setting">
                {label} <Select label choices=slaves chosen=slave on_choose=move |it| wanted.set(it) />
            </label>
        }
    });

    let texts = form.inputs.iter().map(|&it| (it, RwSignal::new(it.example.to_owned())));
    let texts: Vec<_> = texts.collect();
    let input = |&(FaultInput { label, help, .. }, text): &(FaultInput, RwSignal<String>)| {
        view! {
            <label class="setting">
                <span>{label} <small class="muted">{help}</small></span>
                <input type="text" aria-label=label autocomplete="off" bind:value=text />
            </label>
        }
    };
    let inputs = texts.iter().map(input).collect_view();
    let add = move |event: SubmitEvent| {
        event.prevent_default();
        let node = form.node.and(slave.get_untracked()).map(|name| ("node".into(), name));
        let typed = texts.iter().map(|(input, text)| (input.key.into(), text.get_untracked()));
        simulate.edit(
            Edit::AddFault(form.kind.into(), node.into_iter().chain(typed).collect()),
            refusal,
        );
    };

    view! {
        <form on:submit=add>
            {node}
            {inputs}
            <p class="setting">
                <span class="muted">"It starts at the present moment."</span>
                <button class="primary">"Add fault"</button>
            </p>
        </form>
    }
}
