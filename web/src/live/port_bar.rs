//! Connecting, and the line's settings.

use leptos::prelude::*;
use wirebench_live::{BRIDGE_RATES, Line, Mode, Parity};

use super::Live;
use super::arduino::ArduinoMenu;
use super::connect::obstacle;
use crate::api::{LineSearch, Link, LiveRequest, Named};
use crate::widgets::{Check, Menu, MenuItem, NumberBox, Select};

const RATES: [u32; 9] = [1200, 2400, 4800, 9600, 19200, 38400, 57600, 115_200, 921_600];
const FASTEST: u32 = 20_000_000;

#[component]
pub fn PortBar(live: Live) -> impl IntoView {
    let link = live.link;
    let can_connect = obstacle().is_none();
    let may_search = live.setting(|it| it.mode == Mode::Listen && it.port.bridge.is_none());
    let is_searching =
        Memo::new(move |_| matches!(live.snapshot.read().search, Some(LineSearch::Trying { .. })));
    // One button, so that the keyboard's focus stays on it.
    let toggle = move |_| match link.get_untracked().has_adapter() {
        true => live.disconnect(),
        false => live.connect(false),
    };
    let can_search = move || link.get() == Link::Open && may_search.get() && !is_searching.get();
    let demo_label =
        move || if link.get() == Link::Demo { "End the demo" } else { "Try it without hardware" };
    let toggle_demo = move |_| match link.get_untracked() {
        Link::Demo => live.leave_demo(),
        _ => live.start_demo(),
    };

    view! {
        <header>
            <button
                class:primary=move || !link.get().has_adapter()
                disabled=!can_connect
                on:click=toggle
            >
                {move || if link.get().has_adapter() { "Disconnect" } else { "Connect" }}
            </button>
            <button
                hidden=move || link.get().has_adapter()
                disabled=move || live.client.catalogue.read().protocols.is_empty()
                on:click=toggle_demo
            >
                {demo_label}
            </button>
            <LinkState live />
            <span class="actions">
                <button
                    hidden=move || !can_search()
                    on:click=move |_| live.order(LiveRequest::Find(true))
                >
                    "Find the baud rate"
                </button>
                <LineSettings live />
                <Menu label="Adapter"><AdapterSettings live can_connect /></Menu>
                <ArduinoMenu live />
            </span>
        </header>
    }
}

#[component]
fn LinkState(live: Live) -> impl IntoView {
    let words = Memo::new(move |_| {
        let snapshot = live.snapshot.read();
        let adapter =
            snapshot.model.map(|(vendor, product)| format!(" to USB {vendor:04X}:{product:04X}"));
        match snapshot.link {
            Link::Closed | Link::Refused | Link::Broken => "Not connected".into(),
            Link::Opening => "Opening…".into(),
            Link::Closing => "Closing…".into(),
            Link::Open if snapshot.status.is_waiting_for_reset => {
                "Waiting for the board to start…".into()
            }
            Link::Open if snapshot.status.bridge.is_some() => {
                "Connected to the 9-bit bridge".into()
            }
            Link::Open => format!("Connected{}", adapter.unwrap_or_default()),
            Link::Lost => "Unplugged".into(),
            Link::Demo => "Demo: devices 1, 2 and 5, in memory".into(),
        }
    });
    view! {
        <span class="link-state" class:open=move || !live.cannot_send() aria-live="polite">
            {words}
        </span>
    }
}

#[component]
fn LineSettings(live: Live) -> impl IntoView {
    let line = live.setting(|it| it.port.bus_line());
    let is_bridged = live.setting(|it| it.port.bridge.is_some());
    let usual = Memo::new(move |_| usual_lines(&live.abilities.read().lines, is_bridged.get()));
    let offer = move |line: Line| {
        let on_choose = move || live.change(|it| *it.port.bus_line_mut() = line);
        view! { <MenuItem label=line.to_string() on_choose /> }
    };
    let rate_and_width = move || {
        let (range, choices): (_, &[_]) = match is_bridged.get() {
            true => (BRIDGE_RATES, &[(9, "9 bits")]),
            false => (1..=FASTEST, &[(8, "8 bits"), (7, "7 bits")]),
        };
        view! {
            <NumberBox
                label="Baud rate"
                unit="baud"
                range
                value=Signal::derive(move || line.get().baud)
                on_set=move |baud| live.change(|it| it.port.bus_line_mut().baud = baud)
            />
            <Shape live label="Data bits" choices part=|line| &mut line.data_bits />
        }
    };

    view! {
        {rate_and_width}
        <Shape
            live
            label="Parity"
            choices=&[(Parity::None, "no parity"), (Parity::Even, "even"), (Parity::Odd, "odd")]
            part=|line| &mut line.parity
        />
        <Shape
            live
            label="Stop bits"
            choices=&[(1, "1 stop"), (2, "2 stop")]
            part=|line| &mut line.stop_bits
        />
        <Menu label="Presets">{move || usual.get().into_iter().map(offer).collect_view()}</Menu>
    }
}

/// Those of a protocol's lines that the port can have, or else some common ones.
fn usual_lines(own: &[Line], is_bridged: bool) -> Vec<Line> {
    let is_possible = |line: &Line| match is_bridged {
        true => line.data_bits == 9 && BRIDGE_RATES.contains(&line.baud),
        false => line.data_bits <= 8,
    };
    let (data_bits, parity) = if is_bridged { (9, Parity::Even) } else { (8, Parity::None) };
    let common = RATES.map(|baud| Line::new(baud, data_bits, parity, 1));
    let lines = if own.iter().any(is_possible) { own } else { &common };
    lines.iter().copied().filter(is_possible).collect()
}

/// One part of a character's shape.
#[component]
fn Shape<T: Copy + PartialEq + Send + Sync + 'static>(
    live: Live,
    label: &'static str,
    choices: &'static [(T, &'static str)],
    part: fn(&mut Line) -> &mut T,
) -> impl IntoView {
    let chosen = live.setting(move |settings| {
        let value = *part(&mut settings.port.bus_line());
        choices.iter().find(|(choice, _)| *choice == value).map(|(_, title)| title.to_string())
    });
    let on_choose = move |title: Option<String>| {
        if let Some((value, _)) = choices.iter().find(|(_, other)| title.as_deref() == Some(other))
        {
            live.change(|it| *part(it.port.bus_line_mut()) = *value);
        }
    };
    let choices: Vec<_> = choices.iter().map(|(_, title)| Named::plain(*title)).collect();
    view! { <Select label choices chosen on_choose /> }
}

#[component]
fn AdapterSettings(live: Live, can_connect: bool) -> impl IntoView {
    let inputs = Memo::new(move |_| {
        let snapshot = live.snapshot.read();
        let named = |(name, is_on)| format!("{name} {}", if is_on { "on" } else { "off" });
        match snapshot.inputs {
            _ if snapshot.lacks_control_lines => "This port has no control lines.".into(),
            Some(inputs) => ["CTS", "DSR", "DCD", "RI"]
                .into_iter()
                .zip(inputs)
                .map(named)
                .collect::<Vec<_>>()
                .join(" · "),
            None => String::new(),
        }
    });

    view! {
        <Check
            label="Remove the echo"
            help="For a two-wire adapter that hears what it sends"
            checked=live.setting(|it| it.port.removes_echo)
            on_set=move |is_on| live.change(|it| it.port.removes_echo = is_on)
        />
        <Check
            label="Hardware flow control"
            help="RTS and CTS pace the bytes"
            checked=live.setting(|it| it.port.has_flow_control)
            on_set=move |is_on| live.change(|it| it.port.has_flow_control = is_on)
        />
        <Check
            label="DTR"
            help="Turning it off and on resets an Arduino"
            checked=live.setting(|it| it.port.dtr)
            on_set=move |is_on| live.change(|it| it.port.dtr = is_on)
        />
        <Check
            label="RTS"
            help="On some RS-485 adapters it drives the bus"
            checked=live.setting(|it| it.port.rts)
            on_set=move |is_on| live.change(|it| it.port.rts = is_on)
        />
        <label class="setting">
            <span>
                "Wait after opening"
                <small class="muted">"About 2000 for a board that resets"</small>
            </span>
            <NumberBox
                label="Wait after opening"
                unit="ms"
                range=0..=60_000
                value=live.setting(|it| it.port.reset_wait_ms)
                on_set=move |ms| live.change(|it| it.port.reset_wait_ms = ms)
            />
        </label>
        <div class="setting">
            <span class="muted">{inputs}</span>
            <span class="actions">
                <button
                    disabled=move || live.link.get() != Link::Open
                    on:click=move |_| live.order(LiveRequest::Break)
                >
                    "Send a break"
                </button>
                <button
                    hidden=move || !can_connect || live.link.get().has_adapter()
                    on:click=move |_| live.connect(true)
                >
                    "Choose a port…"
                </button>
            </span>
        </div>
    }
}
