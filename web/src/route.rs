//! Which page the address names. It is in the hash, so that any static server can serve the app.

use leptos::ev::hashchange;
use leptos::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Page {
    Decode,
    Live,
    Build,
    Checksum,
    Simulate,
    Verify,
    Benchmark,
}

impl Page {
    pub const ALL: [Self; 7] = [
        Self::Decode,
        Self::Live,
        Self::Build,
        Self::Checksum,
        Self::Simulate,
        Self::Verify,
        Self::Benchmark,
    ];

    pub fn address(self) -> &'static str {
        match self {
            Self::Decode => "#/decode",
            Self::Live => "#/live",
            Self::Build => "#/build",
            Self::Checksum => "#/checksum",
            Self::Simulate => "#/simulate",
            Self::Verify => "#/verify",
            Self::Benchmark => "#/benchmark",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Decode => "Decode",
            Self::Live => "Live",
            Self::Build => "Build",
            Self::Checksum => "Checksum",
            Self::Simulate => "Simulate",
            Self::Verify => "Verify",
            Self::Benchmark => "Benchmark",
        }
    }

    /// Goes there, as a link does.
    pub fn open(self) {
        let _ = window().location().set_hash(self.address());
    }
}

/// The page in the address bar, from now on. The document's title follows it.
pub fn current_page() -> Memo<Page> {
    let addressed = RwSignal::new(read_address());
    window_event_listener(hashchange, move |_| addressed.set(read_address()));
    let page = Memo::new(move |_| addressed.get());
    Effect::new(move || document().set_title(&format!("{} · wirebench", page.get().title())));
    page
}

fn read_address() -> Page {
    let location = window().location();
    let hash = location.hash().unwrap_or_default();
    Page::ALL.into_iter().find(|page| page.address() == hash).unwrap_or_else(|| {
        // Replaced, so that Back does not lead to the unknown address again.
        let _ = location.replace(Page::Decode.address());
        Page::Decode
    })
}
