//! What is on the line: as frames, as hex, or as text.

use leptos::prelude::*;
use wirebench_live::{Command, RawLine, RawView};

use super::Live;
use super::send_box::SendBox;
use crate::export::Exporter;
use crate::find::FindBar;
use crate::widgets::{FrameList, Segments};

#[component]
pub fn Traffic(live: Live) -> impl IntoView {
    let (frames, view) = (live.frames, live.raw_view);
    let views = vec![(None, "Frames"), (Some(RawView::Hex), "Hex"), (Some(RawView::Text), "Text")];
    let choose = move |chosen| {
        view.set(chosen);
        live.refresh_now();
    };
    let toggle_pause = move |_| {
        live.is_paused.update(|is_paused| *is_paused = !*is_paused);
        live.refresh_now();
    };
    let exporter: Exporter = expect_context();
    let is_playing = live.status(|it| it.is_playing);
    let hint = move || match live.cannot_send() {
        true => "Connect an adapter, or try it without hardware.",
        false => "Nothing has been heard yet.",
    };

    view! {
        <section class="panel traffic" aria-label="Traffic">
            <FindBar search=live.search on_export=move |format| live.export(exporter, format)>
                <Segments label="View" choices=views chosen=view on_choose=choose />
                <span class="muted" hidden=move || !live.is_paused.get()>
                    "Paused; recording goes on"
                </span>
                <span class="actions">
                    <button
                        hidden=move || !is_playing.get()
                        on:click=move |_| live.command(Command::StopScript)
                    >
                        "Stop the saved frames"
                    </button>
                    <button
                        hidden=move || frames.is_following.get() || view.read().is_some()
                        title="Or press End in the list"
                        on:click=move |_| frames.follow()
                    >
                        "Follow"
                    </button>
                    <button on:click=toggle_pause>
                        {move || if live.is_paused.get() { "Resume" } else { "Pause" }}
                    </button>
                    <button title="Starts a new recording. This one stays under Captures." on:click=move |_| live.clear()>"Clear"</button>
                </span>
            </FindBar>
            <div class="view">
                <Show when=move || view.read().is_none() fallback=move || view! { <Raw live /> }>
                    <FrameList frames has_times=true />
                </Show>
                <p class="hint" hidden=move || { frames.count.get() > 0 }>{hint}</p>
            </div>
            <SendBox live />
        </section>
    }
}

#[component]
fn Raw(live: Live) -> impl IntoView {
    // A pause holds the lines, unless the user asks for the other view of them.
    let shown = Memo::new(move |before: Option<&(bool, Vec<RawLine>)>| {
        let lines = live.snapshot.read().raw.clone();
        let is_hex = lines.first().is_some_and(|line| !line.hex.is_empty());
        let is_held = |(was_hex, held): &&(bool, Vec<_>)| *was_hex == is_hex && !held.is_empty();
        before.filter(is_held).filter(|_| live.is_paused.get()).cloned().unwrap_or((is_hex, lines))
    });
    let text = move || {
        let write = |RawLine { is_sent, hex, text }: &RawLine| {
            let way = if *is_sent { "tx" } else { "rx" };
            if hex.is_empty() {
                format!("{way}  {text}\n")
            } else {
                format!("{way}  {hex:47}  {text}\n")
            }
        };
        shown.read().1.iter().map(write).collect::<String>()
    };
    // The style sheet keeps it scrolled to its end, until the user scrolls up.
    view! {
        <div class="raw" role="log" aria-live="off" aria-label="Raw bytes" tabindex="0">
            <pre>{text}</pre>
        </div>
    }
}
