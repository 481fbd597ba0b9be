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

    /// The address of something on it, such as a lesson.
    pub fn address_of(self, detail: &str) -> String {
        format!("{}/{detail}", self.address())
    }

    /// Goes there, as a link does.
    pub fn open(self) {
        let _ = window().location().set_hash(self.address());
    }

    /// What follows its address in `hash`, which may be nothing. `None` if that names another page.
    fn detail_in(self, hash: &str) -> Option<&str> {
        // What a link shares comes after a `?`.
        let rest = hash.split('?').next()?.strip_prefix(self.address())?;
        if rest.is_empty() { Some(rest) } else { rest.strip_prefix('/') }
    }
}

/// The page in the address bar, from now on. The document's title follows it.
pub fn current_page() -> Memo<Page> {
    let hash = hash();
    let page = Memo::new(move |_| page_of(&hash.read()));
    Effect::new(move || document().set_title(&format!("{} · wirebench", page.get().title())));
    page
}

/// What the address bar names on a page, from now on: `A.1` in `#/verify/A.1`.
pub fn detail(page: Page) -> Memo<Option<String>> {
    let hash = hash();
    Memo::new(move |_| page.detail_in(&hash.read()).filter(|it| !it.is_empty()).map(String::from))
}

fn hash() -> RwSignal<String> {
    let read = || window().location().hash().unwrap_or_default();
    let hash = RwSignal::new(read());
    let listener = window_event_listener(hashchange, move |_| hash.set(read()));
    on_cleanup(move || listener.remove());
    hash
}

fn page_of(hash: &str) -> Page {
    Page::ALL.into_iter().find(|page| page.detail_in(hash).is_some()).unwrap_or_else(|| {
        // Replaced, so that Back does not lead to the unknown address again.
        let _ = window().location().replace(Page::Decode.address());
        Page::Decode
    })
}
