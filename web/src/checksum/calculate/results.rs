//! Every check of the input, with those that match the expected value first.

use leptos::html::Div;
use leptos::prelude::*;

use super::expected::{Expected, Match};
use super::model::Calculator;
use crate::api::checksum::{Check, Listed};
use crate::checksum::job::Progress;

/// A check's place in the list; the custom CRC has none.
type Index = Option<usize>;

impl Calculator {
    fn check(self, index: Index) -> Option<Check> {
        self.loaded.read().as_ref().ok()?;
        match index {
            Some(index) => self.checks.read().get(index).cloned(),
            None => self.described.read().as_ref().ok()?.check.clone(),
        }
    }

    fn matching(self, index: Index) -> Option<Match> {
        Expected::parse(&self.expected.read()).ok()?.find_in(&self.check(index)?)
    }

    fn rows(self) -> Vec<(Index, Listed)> {
        let (search, list) = (self.search.get(), self.list.get());
        let custom = self.described.get().ok().map(|it| it.listed).filter(|it| it.is_custom);
        let named = list.into_iter().enumerate().map(|(index, listed)| (Some(index), listed));
        let named = named.filter(|(_, listed)| is_found(listed, &search));
        let rows = custom.map(|listed| (None, listed)).into_iter().chain(named);
        let (mut matching, others): (Vec<_>, Vec<_>) =
            rows.partition(|(index, _)| self.matching(*index).is_some());
        matching.extend(others);
        matching
    }
}

/// Each word must be in a name or the definition, whatever its case and punctuation.
fn is_found(listed: &Listed, search: &str) -> bool {
    let plain = |text: &str| text.to_lowercase().replace(['-', '/', '_'], "");
    let all = plain(&format!("{} {} {}", listed.name, listed.aliases, listed.definition));
    plain(search).split_whitespace().all(|word| all.contains(word))
}

#[component]
pub fn ResultsPanel(calculator: Calculator) -> impl IntoView {
    let rows = Memo::new(move |_| calculator.rows());
    let parts = Signal::derive(move || calculator.progress());
    let scroller = NodeRef::<Div>::new();
    // What was searched for comes first, so it must not be out of sight.
    Effect::new(move || {
        calculator.search.track();
        calculator.expected.track();
        if let Some(scroller) = scroller.get_untracked() {
            scroller.set_scroll_top(0.0);
        }
    });

    view! {
        <section class="panel results" aria-label="Results">
            <Filters calculator rows />
            <div class="scroll" node_ref=scroller>
                <table aria-label="Checks">
                    <thead>
                        <tr>
                            <th class="name">"Check"</th>
                            <th class="number">"Value"</th>
                            <th class="order">"High byte first"</th>
                            <th class="order">"Low byte first"</th>
                            <th class="aliases">"Also called"</th>
                        </tr>
                    </thead>
                    <tbody>
                        <For
                            each=move || rows.get()
                            key=|row| row.1.name.clone() let((index, listed))
                        >
                            <Row calculator index listed />
                        </For>
                    </tbody>
                </table>
            </div>
            <Progress job=calculator.computing parts on_resume=move || calculator.resume() />
        </section>
    }
}

#[component]
fn Filters(calculator: Calculator, rows: Memo<Vec<(Index, Listed)>>) -> impl IntoView {
    let Calculator { search, expected, .. } = calculator;
    let summary = move || {
        let matches = rows.read().iter().filter(|row| calculator.matching(row.0).is_some()).count();
        match Expected::parse(&expected.read()) {
            Err(error) => error,
            Ok(expected) if expected.is_empty() => format!("{} shown", rows.read().len()),
            Ok(_) => format!("{matches} of {} match", rows.read().len()),
        }
    };

    view! {
        <header>
            <input
                type="text"
                aria-label="Search"
                placeholder="Search: ccitt, amasp, 0x1021"
                spellcheck="false"
                prop:value=search
                on:input=move |event| search.set(event_target_value(&event))
            />
            <input
                type="text"
                aria-label="Expected value"
                placeholder="Expected value, in hex"
                spellcheck="false"
                aria-invalid=move || Expected::parse(&expected.read()).is_err().to_string()
                prop:value=expected
                on:input=move |event| expected.set(event_target_value(&event))
            />
            <span class="muted" role="status">{summary}</span>
            <span class="actions">
                <button on:click=move |_| calculator.choose_custom()>"Custom CRC"</button>
            </span>
        </header>
    }
}

#[component]
fn Row(calculator: Calculator, index: Index, listed: Listed) -> impl IntoView {
    let check = Memo::new(move |_| calculator.check(index).unwrap_or_default());
    let matching = Memo::new(move |_| calculator.matching(index));
    let mark = move |own| (matching.get() == Some(own)).then(|| view! { <b>" ✓ matches"</b> });
    let title = if listed.is_custom { "Custom CRC".into() } else { listed.name.clone() };
    let (name, aliases) = (listed.name.clone(), listed.aliases.clone());
    let is_chosen = move || calculator.is_chosen(&name);
    // The radio buttons give the list one tab stop and the arrow keys, which count as clicks.
    let choose = move |_| calculator.choose(listed.clone());

    view! {
        <tr class:matches=move || matching.get().is_some() on:click=choose>
            <th scope="row">
                <input type="radio" name="check" aria-label=title.clone() prop:checked=is_chosen />
                {title.clone()}
            </th>
            <td class="number">{move || check.get().number}</td>
            <td class="order">{move || check.get().high_first} {move || mark(Match::AsWritten)}</td>
            <td class="order">
                {move || check.get().low_first} {move || mark(Match::LowByteFirst)}
            </td>
            <td class="aliases" title=aliases.clone()>{aliases.clone()}</td>
        </tr>
    }
}
