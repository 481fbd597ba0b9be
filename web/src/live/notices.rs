//! What the user must know of the connection, and what to try.

use leptos::prelude::*;

use super::Live;
use super::bridge_notice::BridgeNotice;
use super::connect::obstacle;
use crate::api::{LineSearch, Link, LiveRequest, Request, Snapshot};
use crate::decode::WorkOut;
use crate::words::date_and_time;

/// Every failed open gives the same error, so the page can only list the causes.
const CAUSES: [&str; 6] = [
    "Another program or tab has the port open. Close it there.",
    "The driver refuses these settings. Try a standard baud rate.",
    "On Linux, you are not in the group dialout (uucp on Arch): \
     run sudo usermod -aG dialout $USER, and log in again.",
    "On Linux, ModemManager probes a new adapter for some seconds. Try again.",
    "On Linux, brltty seizes CH340 and CP210x adapters. Remove it, unless you use braille.",
    "The browser is a snap, and needs its raw-usb interface connected.",
];

fn warning(snapshot: &Snapshot) -> Option<&'static str> {
    Some(match snapshot.link {
        Link::Lost => {
            "The adapter was unplugged. All that was captured is kept, and plugging it in \
                       again resumes. If it does not, press Disconnect and then Connect."
        }
        Link::Broken => {
            "Every read of the port failed, so it was closed. Replug the adapter and connect again."
        }
        _ if snapshot.is_full => {
            "The recording has reached its limit of 256 MiB, and has stopped. Polling and answering \
             go on. Press Clear to start another; this one stays under Captures."
        }
        Link::Open if snapshot.status.has_unfit_frame => {
            "A frame was not sent: it has bytes over 7F, and the line is set to 7 data bits."
        }
        Link::Open if snapshot.status.suspects_echo => {
            "The stand-in seemed to be answering its own replies, so it left one out. If the \
             adapter hears itself, tick “Remove the echo” under Adapter."
        }
        _ if snapshot.status.is_muted => {
            "A master has told the stand-in to listen only. Stop and start answering to end that."
        }
        Link::Open if snapshot.has_failed_write => {
            "The system did not take the last frame that was sent."
        }
        _ => return None,
    })
}

fn notice(text: &str) -> impl IntoView + use<> {
    view! { <p class="notice" role="alert">{text.to_string()}</p> }
}

#[component]
pub fn Notices(live: Live) -> impl IntoView {
    let warning = Memo::new(move |_| warning(&live.snapshot.read()));
    let ended = Memo::new(move |_| live.ended_recording().map(|it| (it.name, it.made)));
    let ended = move || {
        let (name, made) = ended.get()?;
        let text = format!(
            "This is “{name}” of {}. Connecting starts a new recording; this one stays under Captures.",
            date_and_time(made)
        );
        Some(view! { <p class="notice busy">{text}</p> })
    };
    let refusal = move || {
        let text = live.refusal.get()?;
        // A clause from the worker continues this sentence; anything else is one already.
        let text = if text.ends_with('.') { text } else { format!("That was not done: {text}.") };
        Some(view! {
            <p class="notice error" role="alert">
                {text}
                <button class="link" on:click=move |_| live.refusal.set(None)>"Dismiss"</button>
            </p>
        })
    };

    view! {
        {obstacle().map(notice)}
        {move || warning.get().map(notice)}
        {move || live.storage_problem().map(|text| notice(&text))}
        <Show when=move || live.client.failure.read().is_some()>
            <p class="notice error" role="alert">
                "The worker that holds the port has stopped, or could not be loaded."
                <button on:click=move |_| live.restart()>"Start again"</button>
            </p>
        </Show>
        <Show when=move || live.link.get() == Link::Refused>
            <div class="notice error checklist" role="alert">
                "The port would not open, and the browser does not say why. The usual causes:"
                <ul>{CAUSES.map(|cause| view! { <li>{cause}</li> })}</ul>
            </div>
        </Show>
        {ended}
        <BridgeNotice live />
        <SearchNotice live />
        <UnknownNotice live />
        {refusal}
    }
}

/// Offers to work out a protocol that detection does not know.
#[component]
fn UnknownNotice(live: Live) -> impl IntoView {
    let WorkOut(work_out) = expect_context();
    let is_unknown = move || live.snapshot.with(|it| it.spoken.is_none() && it.has_heard_much);
    let hand_over =
        move |_| live.client.ask(Request::Live(LiveRequest::Log), move |log| work_out.run(log));
    view! {
        <Show when=is_unknown>
            <p class="notice busy">
                "No protocol fits. If the baud rate is right, it may be a format of the device's own."
                <button on:click=hand_over>"Work out this protocol"</button>
            </p>
        </Show>
    }
}

#[component]
fn SearchNotice(live: Live) -> impl IntoView {
    let search = Memo::new(move |_| live.snapshot.read().search);
    let progress = move || match search.get() {
        Some(LineSearch::Trying { step, steps, .. }) => Some(step as f64 / steps as f64),
        _ => None,
    };
    let words = move || {
        Some(match search.get()? {
            LineSearch::Trying { line, .. } => format!("Listening for valid frames at {line}…"),
            LineSearch::Found(line) => format!("Found valid frames at {line}."),
            LineSearch::Likely(line) => {
                format!("No known protocol was heard, but the bytes look right at {line}.")
            }
            LineSearch::Failed { heard_anything: true } => {
                "No usual setting gave valid frames. The rate or the protocol may be unusual, \
                 or A and B swapped."
                    .into()
            }
            LineSearch::Failed { heard_anything: false } => {
                "Nothing was heard at any setting. The bus must be talking meanwhile.".into()
            }
        })
    };

    view! {
        <Show when=move || search.read().is_some()>
            <p class="notice busy">
                <progress aria-label="Search" hidden=move || progress().is_none() value=progress />
                {words}
                <button class="link" on:click=move |_| live.order(LiveRequest::Find(false))>
                    {move || if progress().is_some() { "Cancel" } else { "Dismiss" }}
                </button>
            </p>
        </Show>
    }
}
