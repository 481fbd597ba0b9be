//! Why a protocol needs the 9-bit bridge, and what keeps the bridge from working.

use leptos::prelude::*;
use wirebench_live::{BridgeState, Sketch};

use super::Live;
use super::arduino::SketchButton;
use crate::api::Link;

const STEPS: [&str; 3] = [
    "Upload the bridge sketch to an Arduino Mega 2560, and connect to the Mega's USB port.",
    "Wire its TX1 (pin 18) to the modules' RX, its RX1 (pin 19) to their TX, and ground to ground.",
    "The pins are 5 V logic: a bus at other levels needs a transceiver in between.",
];

fn trouble(state: BridgeState) -> Option<String> {
    match state {
        BridgeState::Unheard => Some(
            "Nothing is sent until the bridge says hello, which takes it about two seconds. If it \
             does not, upload its sketch, or untick “Use the 9-bit bridge” under Arduino."
                .into(),
        ),
        BridgeState::OtherVersion(version) => Some(format!(
            "This bridge speaks version {version} of the link, which this page does not. Upload \
             the sketch under Arduino."
        )),
        BridgeState::SettingLine | BridgeState::Ready => None,
    }
}

#[component]
pub fn BridgeNotice(live: Live) -> impl IntoView {
    let is_used = live.setting(|it| it.port.bridge.is_some());
    let is_needed = move || {
        live.abilities.read().is_nine_bit && !is_used.get() && live.link.get() != Link::Demo
    };
    let trouble = live.status(|it| trouble(it.bridge?));

    view! {
        <Show when=is_needed>
            <div class="notice checklist" role="alert">
                "This protocol has 9-bit characters, which Web Serial can neither send nor see. "
                "It works under “Try it without hardware”, and on a real bus through a bridge:"
                <ul>{STEPS.map(|step| view! { <li>{step}</li> })}</ul>
                <p class="offers">
                    <SketchButton live sketch=Sketch::Bridge label="Download the sketch" />
                    <button on:click=move |_| live.use_bridge(true)>"Use the bridge"</button>
                </p>
            </div>
        </Show>
        {move || trouble.get().map(|text| view! { <p class="notice" role="alert">{text}</p> })}
    }
}
