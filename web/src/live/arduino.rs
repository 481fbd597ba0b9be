//! The sketches for an Arduino, and setting the page up for them.

use leptos::prelude::*;
use wirebench_live::{BRIDGE_LINE, DEMO_DEVICES, DemoDevice, Sketch};

use super::Live;
use super::tools::Tool;
use crate::api::{LiveRequest, Named};
use crate::download::download;
use crate::widgets::{Check, Menu, Select};

impl Live {
    fn set_up_for(self, device: &DemoDevice) {
        self.leave_demo();
        self.change(|settings| device.set_up(settings));
        let rows = device.rows_beside(&self.table.rows.read_untracked());
        self.append_rows(rows);
        self.tool.set(Some(Tool::Watch));
    }

    pub fn use_bridge(self, is_used: bool) {
        self.change(|settings| settings.port.bridge = is_used.then_some(BRIDGE_LINE));
    }
}

#[component]
pub fn ArduinoMenu(live: Live) -> impl IntoView {
    view! {
        <Menu label="Arduino">
            <DemoDeviceOffer live />
            <Check
                label="Use the 9-bit bridge"
                help="A Mega 2560 with the bus on TX1 and RX1, for ADROIT"
                checked=live.setting(|it| it.port.bridge.is_some())
                on_set=move |is_used| live.use_bridge(is_used)
            />
            <div class="setting">
                <SketchButton live sketch=Sketch::Bridge label="Bridge sketch" />
                <SketchButton live sketch=Sketch::AdroitModule label="ADROIT module sketch" />
            </div>
        </Menu>
    }
}

#[component]
fn DemoDeviceOffer(live: Live) -> impl IntoView {
    let index = RwSignal::new(0);
    let device = move || &DEMO_DEVICES[index.get()];
    let choices: Vec<_> = DEMO_DEVICES.iter().map(|it| Named::plain(it.title)).collect();
    let chosen = Signal::derive(move || Some(device().title.to_string()));
    let on_choose = move |title: Option<String>| {
        let place = DEMO_DEVICES.iter().position(|it| title.as_deref() == Some(it.title));
        index.set(place.unwrap_or_default());
    };
    let sketch = Signal::derive(move || Sketch::DemoDevice(index.get()));

    view! {
        <div class="demo-device">
            <div class="setting">
                <span>"Demo device" <small class="muted">"For an Uno or a Mega 2560"</small></span>
                <Select label="Demo device" choices chosen on_choose />
            </div>
            <div class="setting">
                <SketchButton live sketch label="Demo device sketch" />
                <button on:click=move |_| live.set_up_for(device())>"Set up for it"</button>
            </div>
            <p class="muted">{move || device().hint}</p>
        </div>
    }
}

/// The worker holds the sketches, which keeps them out of the page's first download.
#[component]
pub fn SketchButton(
    live: Live,
    #[prop(into)] sketch: Signal<Sketch>,
    label: &'static str,
) -> impl IntoView {
    let save = move |_| {
        let sketch = sketch.get_untracked();
        live.ask(LiveRequest::Sketch(sketch), move |text: String| {
            if download(sketch.file_name(), &text).is_err() {
                live.refusal.set(Some("The browser would not save the file.".into()));
            }
        });
    };
    view! { <button on:click=save><span aria-hidden="true">"↓ "</span> {label}</button> }
}
