//! The frame around every page.

use leptos::prelude::*;

use crate::api::Link;
use crate::benchmark::{Benchmark, BenchmarkPage};
use crate::build::{BuildPage, Builder};
use crate::checksum::{Checksum, ChecksumPage};
use crate::client::Client;
use crate::crash::CrashNotice;
use crate::decode::{Decode, DecodePage, WorkOut};
use crate::define::Definitions;
use crate::export::Exporter;
use crate::keys::Help;
use crate::lessons::Lessons;
use crate::live::{Live, LivePage};
use crate::route::{Page, current_page};
use crate::share::LinkNotice;
use crate::simulate::{Simulate, SimulatePage};
use crate::storage::{Captures, StorageNotice};
use crate::update::UpdateNotice;
use crate::verify::{Verify, VerifyPage};
use crate::widgets::OpenInBuilder;
use crate::workspace::{CapturesButton, Workspace};

#[component]
pub fn App() -> impl IntoView {
    // A page is dropped when it is left, so its model lives here.
    let client = Client::start();
    let definitions = Definitions::new(client);
    provide_context(definitions);
    let (captures, exporter) = (Captures::new(), Exporter::new());
    definitions.share_with(exporter.client);
    provide_context(exporter);
    let decode = Decode::new(client, definitions, captures);
    let builder = Builder::new(definitions);
    provide_context(OpenInBuilder(Callback::new(move |opening| builder.open(opening))));
    let live = Live::new(captures);
    definitions.share_with(live.client);
    provide_context(WorkOut(Callback::new(move |log| decode.work_out_log(log))));
    provide_context(live.outlet());
    let workspace = Workspace::new(captures, decode, live);
    provide_context(workspace);
    let checksum = Checksum::new();
    let simulate = Simulate::new();
    provide_context(Lessons::new(simulate));
    let verify = Verify::new(simulate);
    let benchmark = Benchmark::new();

    let current = current_page();
    let link = move |page: Page| {
        let is_current = move || (current.get() == page).then_some("page");
        view! { <a href=page.address() aria-current=is_current>{page.title()}</a> }
    };
    let page = move || match current.get() {
        Page::Decode => view! { <DecodePage decode /> }.into_any(),
        Page::Live => view! { <LivePage live /> }.into_any(),
        Page::Build => view! { <BuildPage builder /> }.into_any(),
        Page::Checksum => view! { <ChecksumPage checksum /> }.into_any(),
        Page::Simulate => view! { <SimulatePage simulate /> }.into_any(),
        Page::Verify => view! { <VerifyPage verify /> }.into_any(),
        Page::Benchmark => view! { <BenchmarkPage benchmark /> }.into_any(),
    };

    view! {
        <header class="top-bar">
            <h1>"wirebench"</h1>
            <nav aria-label="Pages">{Page::ALL.map(link)}</nav>
            <CapturesButton workspace />
            <Help />
        </header>
        <UpdateNotice is_connected=Signal::derive(move || live.link.get() != Link::Closed) />
        <CrashNotice />
        <StorageNotice />
        <LinkNotice decode builder simulate />
        {page}
    }
}
