//! One row of the watch table.

use leptos::ev::SubmitEvent;
use leptos::prelude::*;
use wirebench_live::{Command, ORDERS, TYPES, WatchRow, WatchValue};

use crate::api::Named;
use crate::live::{Live, Outcome};
use crate::widgets::{Select, TextBox};

type Part = fn(&mut WatchRow) -> &mut String;

#[derive(Clone, Copy)]
struct Binding {
    live: Live,
    id: u32,
    row: Memo<WatchRow>,
    value: Memo<WatchValue>,
}

impl Binding {
    fn change(self, change: impl FnOnce(&mut WatchRow)) {
        self.live.change_rows(|rows| {
            rows.iter_mut().find(|row| row.id == self.id).map(change).unwrap_or(())
        });
    }

    fn text(self, part: Part) -> Memo<String> {
        Memo::new(move |_| part(&mut self.row.get()).clone())
    }

    fn is_wrong(self, label: &'static str) -> Memo<bool> {
        Memo::new(move |_| {
            self.value.read().error.as_ref().is_some_and(|it| it.field.eq_ignore_ascii_case(label))
        })
    }

    fn text_box(self, label: &'static str, part: Part) -> impl IntoView {
        let on_set = move |text| self.change(|row| *part(row) = text);
        view! { <TextBox label text=self.text(part) is_invalid=self.is_wrong(label) on_set /> }
    }

    /// An imported cell that is none of the choices is shown as it is.
    fn select(self, label: &'static str, known: Signal<Vec<Named>>, part: Part) -> impl IntoView {
        let text = self.text(part);
        let meant = move || {
            let is_meant = |it: &Named| {
                [&it.name, &it.title].iter().any(|name| name.eq_ignore_ascii_case(&text.read()))
            };
            known.get().into_iter().find(is_meant).map(|it| it.name)
        };
        let choices = Memo::new(move |_| {
            let unknown = meant().is_none().then(|| Named::plain(text.get()));
            known.get().into_iter().chain(unknown).collect()
        });
        let chosen = Memo::new(move |_| meant().or_else(|| Some(text.get())));
        let on_choose =
            move |name: Option<String>| self.change(|row| *part(row) = name.unwrap_or_default());
        view! { <Select label choices chosen on_choose /> }
    }
}

#[component]
pub fn Row(live: Live, id: u32, on_delete: Callback<u32>) -> impl IntoView {
    let row = Memo::new(move |_| {
        live.table.rows.read().iter().find(|it| it.id == id).cloned().unwrap_or_default()
    });
    let value =
        live.status(move |it| it.watch.iter().find(|it| it.id == id).cloned().unwrap_or_default());
    let binding = Binding { live, id, row, value };
    let is_bit = Memo::new(move |_| value.read().is_bit);
    let plain = |names: &[&str]| Signal::stored(names.iter().copied().map(Named::plain).collect());
    let (types, orders) = (plain(&TYPES), plain(&ORDERS));

    let reading = move || value.with(|it| it.reading.clone()?.ok());
    let trouble = Memo::new(move |_| {
        value.with(|it| {
            it.error.as_ref().map(|error| error.text.clone()).or_else(|| it.reading.clone()?.err())
        })
    });
    let written = Memo::new(move |_| value.read().written.clone());
    let plot = move |event| binding.change(|row| row.is_plotted = event_target_checked(&event));
    let delete = move |_| on_delete.run(id);

    view! {
        <tbody aria-label=move || row.get().name>
            <tr>
                <td>
                    <input
                        type="checkbox"
                        aria-label="Plot"
                        prop:checked=move || row.read().is_plotted
                        on:change=plot
                    />
                </td>
                <td>{binding.text_box("Name", |it| &mut it.name)}</td>
                <td class="value" title=reading>{move || reading().unwrap_or("–".into())}</td>
                <td>{binding.text_box("Unit", |it| &mut it.unit)}</td>
                <td><Show when=move || value.read().is_writable><WriteForm live id /></Show></td>
                <td>{binding.text_box("Device", |it| &mut it.device)}</td>
                <td>{binding.select("Area", live.areas(), |it| &mut it.area)}</td>
                <td>{binding.text_box("Address", |it| &mut it.address)}</td>
                <td class:unused=is_bit>{binding.select("Type", types, |it| &mut it.kind)}</td>
                <td class:unused=is_bit>{binding.select("Order", orders, |it| &mut it.order)}</td>
                <td class:unused=is_bit>{binding.text_box("Scale", |it| &mut it.scale)}</td>
                <td>
                    <button aria-label="Delete the row" title="Delete the row" on:click=delete>
                        "✕"
                    </button>
                </td>
            </tr>
            <tr class="remark" hidden=move || trouble.read().is_none() && written.read().is_none()>
                <td colspan="12">
                    <span class="field-error">{trouble}</span> " " <Outcome report=written />
                </td>
            </tr>
        </tbody>
    }
}

#[component]
fn WriteForm(live: Live, id: u32) -> impl IntoView {
    let text = RwSignal::new(String::new());
    let write = move |event: SubmitEvent| {
        event.prevent_default();
        live.command(Command::WriteWatched { id, text: text.get_untracked() });
    };
    view! {
        <form on:submit=write>
            <input type="text" aria-label="New value" autocomplete="off" bind:value=text />
            <button disabled=move || text.read().trim().is_empty()>"Write"</button>
        </form>
    }
}
