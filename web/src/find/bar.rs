//! The bar above the frame list, and the timeline under it.

use leptos::html::Input;
use leptos::prelude::*;

use super::filter_box::{FilterBox, FilterMistake};
use super::timeline::Timeline;
use super::{Search, Working};
use crate::export::{ExportMenu, ExportNotice};
use crate::keys::on_key;

#[component]
pub fn FindBar(
    search: Search,
    #[prop(into)] on_export: Callback<(usize,)>,
    /// Further controls, which share the bar where there is room.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    search.watch();
    let (frames, field) = (search.frames, NodeRef::<Input>::new());
    on_key(move |key| {
        match key {
            "/" => _ = field.get_untracked().map(|field| field.focus()),
            "n" => search.go_to_problem(true),
            "p" => search.go_to_problem(false),
            "b" => search.bookmark(),
            _ => return false,
        }
        true
    });
    let tally = move || match (search.remark.get(), frames.matching.get()) {
        ("", Some(lines)) => format!("{lines} of {}", frames.count.get()),
        (remark, _) => remark.into(),
    };
    let is_filtered = Signal::derive(move || frames.matching.read().is_some());
    let jump = move |is_forward, name: &'static str, key: &'static str, sign| {
        view! {
            <button
                aria-label=name
                aria-keyshortcuts=key
                title=format!("{name} ({key})")
                on:click=move |_| search.go_to_problem(is_forward)
            >
                {sign}
            </button>
        }
    };

    view! {
        <div class="find-bar" role="search">
            <FilterBox search field />
            <Working done=Signal::derive(move || search.filtered.read().done) />
            <span class="tally muted" aria-live=move || if frames.is_growing { "off" } else { "polite" }>
                {tally}
            </span>
            <span class="actions">
                <span class="segments">
                    {jump(false, "Previous problem", "P", "↑")}
                    {jump(true, "Next problem", "N", "↓ Problem")}
                </span>
                <button aria-keyshortcuts="B" title="Bookmark the selected frame (B)" on:click=move |_| search.bookmark()>
                    "Bookmark"
                </button>
                <ExportMenu is_filtered on_choose=move |format| on_export.run((format,)) />
            </span>
            {children.map(|children| children())}
        </div>
        <FilterMistake search />
        <ExportNotice />
        <Timeline search />
    }
}
