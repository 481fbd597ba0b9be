//! The run's waveform, whose bits can be flipped.

use leptos::prelude::*;
use wirebench_sim::scenario::edit::Edit;
use wirebench_sim::view::Wave;

use super::files::save;
use super::{Refusal, Refused, Simulate};
use crate::api::simulate::RunRequest;
use crate::widgets::{Legend, Waveform, ZoomButtons};

#[component]
pub fn WirePanel(simulate: Simulate) -> impl IntoView {
    let Simulate { scope, frames, .. } = simulate;
    let (refusal, wave) = (Refusal::default(), simulate.part(|it| it.wave.clone()));
    let line = Memo::new(move |_| simulate.outline.read().line);
    let flip = move |wire, place| {
        // Whatever follows from it, the bit stays in view.
        scope.start.set(Some(wave.read_untracked().window.start));
        simulate.edit(Edit::Flip(wire, Wave::time_at(line.get_untracked(), place)), refusal);
    };
    let export = move |_| {
        simulate.ask(RunRequest::Vcd, move |text: Option<String>| {
            save("bus.vcd", &text.unwrap_or_default(), refusal);
        });
    };
    let is_following = move || frames.is_following.get() && scope.start.read().is_none();

    view! {
        <section class="panel wire" aria-label="On the wire">
            <header>
                <h2>"On the wire"</h2>
                <span class="muted">"click a bit to flip it"</span>
                <span class="actions">
                    <button
                        title="Keep to what is newest"
                        disabled=is_following
                        on:click=move |_| simulate.follow()
                    >
                        "Follow"
                    </button>
                    <ZoomButtons scope wave />
                    <button title="For sigrok or GTKWave" on:click=export>"Export VCD"</button>
                </span>
            </header>
            <Refused refusal />
            <Waveform
                label="Waveform"
                wave
                scope
                on_pick=move |row, byte| frames.select_row(row, Some(byte))
                on_flip=flip
            />
            <Legend line />
        </section>
    }
}
