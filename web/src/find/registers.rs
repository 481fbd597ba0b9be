//! The last value of each register that the traffic has shown.

use leptos::prelude::*;

use super::asking::{keep_asking, refresh};
use super::{Search, Tab, Working};
use crate::api::find::{FindRequest, Progress, REGISTERS_A_PAGE, Register, RegisterPage};

#[component]
pub fn Registers(search: Search) -> impl IntoView {
    let (first, page) = (RwSignal::new(0), RwSignal::<Progress<RegisterPage>>::default());
    let request = move || FindRequest::Registers { first: first.get() };
    keep_asking(search.frames, 300, request, move |answer| refresh(page, answer));

    let total = Memo::new(move |_| page.read().found.total);
    let last = move || total.get().min(first.get() + REGISTERS_A_PAGE);
    Effect::new(move || {
        if total.get() <= first.get_untracked() {
            refresh(first, 0);
        }
    });
    let note = move || match total.get() {
        0 => "No intact exchange has read or written any yet.".into(),
        total if page.read().found.is_full => {
            format!("Only the first {total} that were seen are held.")
        }
        _ => String::from(
            "Addresses count from 0, as on the wire. A name draws its chart, and a value goes to its frame.",
        ),
    };
    let lines = move || 0..page.read().found.registers.len();

    view! {
        <section class="panel figures" aria-label="Registers">
            <header hidden=move || total.get() <= REGISTERS_A_PAGE>
                {move || format!("{} to {} of {}", first.get() + 1, last(), total.get())}
                <span class="actions">
                    <button disabled=move || first.get() == 0 on:click=move |_| *first.write() -= REGISTERS_A_PAGE>
                        "Back"
                    </button>
                    <button disabled=move || last() == total.get() on:click=move |_| *first.write() += REGISTERS_A_PAGE>
                        "On"
                    </button>
                </span>
            </header>
            <div class="scroll" tabindex="0">
                <table hidden=move || total.get() == 0>
                    <thead>
                        <tr>{["Device", "Register", "Last value", "Hex", "Changes"].map(|it| view! { <th>{it}</th> })}</tr>
                    </thead>
                    <tbody>
                        <For each=lines key=|line| *line let:line>
                            <Line search register=Memo::new(move |_| page.read().found.registers.get(line).cloned()) />
                        </For>
                    </tbody>
                </table>
                <p class="hint">{note} <Working done=Signal::derive(move || page.read().done) /></p>
            </div>
        </section>
    }
}

#[component]
fn Line(search: Search, register: Memo<Option<Register>>) -> impl IntoView {
    let text = move |of: fn(&Register) -> String| move || register.read().as_ref().map(of);
    let draw = move |_| {
        if let Some(Register { device, name, .. }) = register.get_untracked() {
            search.set_filter(format!("device == {device} and {name}"));
            search.plotted.set(name);
            search.tab.set(Tab::Plot);
        }
    };
    let go = move |_| _ = register.get_untracked().inspect(|it| search.go_to(it.row));
    view! {
        <tr>
            <td>{text(|it| it.device.to_string())}</td>
            <td><button class="link" on:click=draw>{text(|it| it.name.clone())}</button></td>
            <td>
                <small class="muted">{text(|it| if it.is_written { "written " } else { "" }.into())}</small>
                <button class="link" on:click=go>{text(|it| it.value.to_string())}</button>
            </td>
            <td class="muted"><code>{text(|it| format!("{:01$X}", it.value, it.bits.div_ceil(4).into()))}</code></td>
            <td>{text(|it| it.changes.to_string())}</td>
        </tr>
    }
}
