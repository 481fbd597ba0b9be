//! The mode and the protocol, and the tools that they offer.

use leptos::prelude::*;
use wirebench_live::{Command, Mode, Script, Timing};

use super::memory::Memory;
use super::scan::Scan;
use super::stand_in::{AnswerButton, StandInForm};
use super::watch::WatchTable;
use super::{Live, Outcome};
use crate::api::{Named, Setting};
use crate::widgets::{Menu, MessageForm, NumberBox, Segments, Select};

#[derive(Clone, Copy, PartialEq)]
pub enum Tool {
    Request,
    Devices,
    Watch,
    Memory,
    Scan,
}

impl Live {
    fn tools(self) -> Vec<(Tool, &'static str)> {
        let has_addresses = !self.abilities.read().areas.is_empty();
        let data = [(Tool::Watch, "Watch"), (Tool::Memory, "Memory")];
        match self.settings.read().mode {
            Mode::Listen => Vec::new(),
            Mode::Master if has_addresses => {
                [&[(Tool::Request, "Request")], &data[..], &[(Tool::Scan, "Scan")]].concat()
            }
            Mode::Master => vec![(Tool::Request, "Request")],
            Mode::Slave if has_addresses => [&[(Tool::Devices, "Devices")], &data[..]].concat(),
            Mode::Slave => vec![(Tool::Devices, "Devices")],
        }
    }

    /// The tool that was chosen last, if it is on offer; else the first.
    pub fn shown_tool(self) -> Option<Tool> {
        let mut offered = self.tools().into_iter().map(|(tool, _)| tool);
        offered.clone().find(|tool| Some(*tool) == self.tool.get()).or(offered.next())
    }
}

#[component]
pub fn Tools(live: Live) -> impl IntoView {
    let mode = live.setting(|it| it.mode);
    let modes = vec![(Mode::Listen, "Listen"), (Mode::Master, "Master"), (Mode::Slave, "Slave")];
    let tools = Memo::new(move |_| live.tools());
    let tool = Memo::new(move |_| live.shown_tool());
    let body = move || match tool.get() {
        None => ().into_any(),
        Some(Tool::Request) => view! { <RequestForm live /> }.into_any(),
        Some(Tool::Devices) => view! { <StandInForm live /> }.into_any(),
        Some(Tool::Watch) => view! { <WatchTable live /> }.into_any(),
        Some(Tool::Memory) => view! { <Memory live /> }.into_any(),
        Some(Tool::Scan) => view! { <Scan live /> }.into_any(),
    };

    view! {
        <section class="panel tools" aria-label="Tools">
            <header>
                <Segments
                    label="Mode"
                    choices=modes
                    chosen=mode
                    on_choose=move |mode| live.set_mode(mode)
                />
                <ProtocolSelect live />
                <Menu label="Options"><Options live /></Menu>
                <Show when=move || mode.get() == Mode::Slave><AnswerButton live /></Show>
                <span class="actions">
                    <Show when=move || mode.get() == Mode::Listen>
                        <span class="muted">"Listening sends nothing by itself"</span>
                    </Show>
                    <Show when=move || { tools.read().len() > 1 }>
                        <Segments
                            label="Tool"
                            choices=tools
                            chosen=Signal::derive(move || tool.get().unwrap_or(Tool::Request))
                            on_choose=move |tool| live.tool.set(Some(tool))
                        />
                    </Show>
                </span>
            </header>
            {body}
        </section>
    }
}

#[component]
fn ProtocolSelect(live: Live) -> impl IntoView {
    let chosen = live.setting(|it| it.protocol.clone());
    let detected = Memo::new(move |_| Some(live.snapshot.read().spoken.as_ref()?.title.clone()));
    let automatic =
        Signal::derive(move || match detected.get().filter(|_| chosen.read().is_none()) {
            Some(title) => format!("{title}, detected"),
            None => "Detect the protocol".into(),
        });
    let on_choose = move |name: Option<String>| {
        live.change(|settings| {
            // Only a listener can do without a protocol.
            settings.mode = if name.is_some() { settings.mode } else { Mode::Listen };
            (settings.protocol, settings.options) = (name, Vec::new());
        });
    };
    view! { <Select label="Protocol" automatic choices=live.client.protocols() chosen on_choose /> }
}

#[component]
fn Options(live: Live) -> impl IntoView {
    let spoken = Memo::new(move |_| live.snapshot.read().spoken.clone());
    let option = move |Setting { key, help, choices, value }| {
        let choices: Vec<_> = choices.into_iter().map(Named::plain).collect();
        let own = key.clone();
        let on_choose = move |value: Option<String>| {
            // An option belongs to a protocol, so setting one ends the detection.
            let name = spoken.get_untracked().map(|spoken| spoken.name);
            live.change(|settings| settings.protocol = name);
            live.set_option(&own, &value.unwrap_or_default());
        };
        view! {
            <label class="setting">
                <span><code>{key.clone()}</code> <small class="muted">{help}</small></span>
                <Select label=key choices chosen=Some(value) on_choose />
            </label>
        }
    };
    let time = move |label, help, unit, range, part: fn(&mut Timing) -> &mut u32| {
        let value = live.setting(move |settings| *part(&mut { settings.timing }));
        let on_set = move |value| live.change(|settings| *part(&mut settings.timing) = value);
        view! {
            <label class="setting">
                <span>{label} <small class="muted">{help}</small></span>
                <NumberBox label unit range value on_set />
            </label>
        }
    };

    let times = [
        time("Time-out", "How long a reply may take to start", "ms", 1..=600_000, |it| {
            &mut it.timeout_ms
        }),
        time("Retries", "How often a request is sent again", "", 0..=20, |it| &mut it.retries),
        time("Turnaround", "The wait after a broadcast or a time-out", "ms", 0..=60_000, |it| {
            &mut it.turnaround_ms
        }),
        time(
            "Adapter delay",
            "How long USB may hold back part of a frame",
            "ms",
            0..=10_000,
            |it| &mut it.latency_ms,
        ),
    ];

    view! {
        {move || spoken.get().map(|spoken| spoken.settings.into_iter().map(option).collect_view())}
        {times}
    }
}

#[component]
fn RequestForm(live: Live) -> impl IntoView {
    let composer = live.composer;
    let send = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        composer.build(move |built| {
            if let Some(frame) = built.frame {
                live.command(Command::Play(Script::once(frame.characters)));
            }
        });
    };
    let bytes = move || Some(composer.built.read().frame.as_ref()?.inspection.characters.join(" "));

    view! {
        <form class="tool" aria-label="Request" on:submit=send>
            <div class="scroll"><MessageForm composer is_protocol_fixed=true /></div>
            <footer>
                <button class="primary" disabled=move || live.cannot_send() || bytes().is_none()>
                    "Send request"
                </button>
                <code class="muted">{bytes}</code>
                <span class="actions" aria-live="polite">
                    <Outcome report=live.status(|it| it.report.clone()) />
                </span>
            </footer>
        </form>
    }
}
