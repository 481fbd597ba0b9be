//! The Benchmark page: the AMASP paper's experiment, and the protocols' speed, in this browser.

mod csv;
mod figures;
mod marks;
mod model;
mod order;
mod rates;
mod time_charts;
mod time_table;
mod trade_off;

use leptos::prelude::*;

pub use model::Benchmark;
use model::State;
use order::Order;
use rates::RatesPanel;
use time_charts::TimeCharts;
use time_table::TimeTable;
use trade_off::TradeOffPanel;

#[component]
pub fn BenchmarkPage(benchmark: Benchmark) -> impl IntoView {
    benchmark.client.wake();
    let measured = benchmark.measured.read_only();
    let failure = move || match benchmark.state() {
        State::Failed(why) => Some(view! { <p class="notice error" role="alert">{why}</p> }),
        _ => None,
    };

    view! {
        <main class="page benchmark">
            <div class="column">
                <section class="panel" aria-label="Time for one check">
                    <header>
                        <h2>"Time for one check"</h2>
                        <Controls benchmark />
                    </header>
                    {failure}
                    <div class="scroll" tabindex="0">
                        <Introduction />
                        <TimeCharts measured />
                        <Order measured />
                        <TimeTable measured />
                    </div>
                </section>
            </div>
            <div class="column side">
                <TradeOffPanel benchmark />
                <RatesPanel protocols=benchmark.client.protocols() measured />
            </div>
            <footer role="status">{move || benchmark.state().describe()}</footer>
        </main>
    }
}

#[component]
fn Introduction() -> impl IntoView {
    view! {
        <p class="introduction">
            "The AMASP paper timed five checks on an Arduino Mega, over random payloads behind a \
             9-byte header. A run repeats that in this browser, for the textbook loop and for our \
             tuned code. It then works out what each check misses, and times every protocol."
        </p>
    }
}

#[component]
fn Controls(benchmark: Benchmark) -> impl IntoView {
    let is_running = Memo::new(move |_| matches!(benchmark.state(), State::Running { .. }));
    let progress = move || match benchmark.state() {
        State::Running { done, total, .. } => {
            Some(view! { <progress aria-label="Progress" max=total value=done /> })
        }
        _ => None,
    };
    // One button for both, so that the keyboard's focus stays on it.
    let toggle = move |_| if is_running.get() { benchmark.cancel() } else { benchmark.run() };

    view! {
        <span class="actions">
            {progress}
            <button
                class="run"
                class:primary=move || !is_running.get()
                disabled=move || !benchmark.is_usable()
                on:click=toggle
            >
                {move || if is_running.get() { "Cancel" } else { "Run benchmark" }}
            </button>
            <button
                disabled=move || is_running.get() || benchmark.measured.read().is_empty()
                on:click=move |_| benchmark.export()
            >
                "Export CSV"
            </button>
        </span>
    }
}
