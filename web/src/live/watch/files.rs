//! The watch table's rows, to and from a CSV file.

use js_sys::Uint8Array;
use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::File;
use wirebench_live::WatchRow;

use crate::api::LiveRequest;
use crate::download::download;
use crate::live::Live;
use crate::widgets::FileButton;

/// Far more than any register map, and few enough rows for the page to draw.
const LARGEST_FILE: f64 = 1e6;
const MOST_ROWS: usize = 500;

type Imported = Result<(Vec<WatchRow>, Vec<String>), String>;

#[component]
pub fn FileButtons(live: Live) -> impl IntoView {
    let export = move |_| {
        live.ask(LiveRequest::Export(live.table.rows.get_untracked()), move |text: String| {
            if download("watch.csv", &text).is_err() {
                live.refusal.set(Some("The browser would not save the file.".into()));
            }
        });
    };

    view! {
        <FileButton label="Import CSV" on_file=move |file| spawn_local(import(live, file)) />
        <button disabled=move || live.table.rows.read().is_empty() on:click=export>
            "Export CSV"
        </button>
    }
}

/// The file's rows are added to those that are there.
async fn import(live: Live, file: File) {
    let name = file.name();
    let refuse =
        move |why: &str| live.refusal.set(Some(format!("{name} was not imported: {why}.")));
    if file.size() > LARGEST_FILE {
        return refuse("it is larger than 1 MB");
    }
    let Ok(buffer) = file.array_buffer().await else { return refuse("it could not be read") };
    live.ask(LiveRequest::Import(Uint8Array::new(&buffer).to_vec()), move |imported: Imported| {
        match imported {
            Err(why) => refuse(&why),
            Ok((rows, _)) if rows.is_empty() => refuse("it has no rows"),
            Ok((rows, _)) if rows.len() + live.table.rows.read_untracked().len() > MOST_ROWS => {
                refuse(&format!("the table holds up to {MOST_ROWS} rows"));
            }
            Ok((rows, unknown)) => {
                live.append_rows(rows);
                let columns = Some(unknown.join(", ")).filter(|it| !it.is_empty());
                live.refusal.set(columns.map(|it| format!("These columns were left out: {it}.")));
            }
        }
    });
}
