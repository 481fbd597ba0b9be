//! Which capture a page shows. A reloaded tab gets its own back, and a new tab the latest of any.

use leptos::prelude::*;

use super::Store;

#[derive(Clone, Copy)]
pub struct Shown {
    pub id: RwSignal<Option<String>>,
    key: &'static str,
    store: Store<Option<String>>,
}

impl Shown {
    pub fn load(key: &'static str) -> Self {
        let (store, tab) = (Store::new(key, 1), tab_storage());
        let own = tab.as_ref().and_then(|tab| tab.get_item(key).ok()?);
        let id = own.or_else(|| store.load()?).unwrap_or_default();
        tab.map(|tab| tab.set_item(key, &id));
        Self { id: RwSignal::new(Some(id).filter(|id| !id.is_empty())), key, store }
    }

    pub fn key(self) -> &'static str {
        self.key
    }

    pub fn set(self, id: Option<String>) {
        if *self.id.read_untracked() != id {
            tab_storage().map(|tab| tab.set_item(self.key, id.as_deref().unwrap_or_default()));
            self.store.save(&id);
            self.id.set(id);
        }
    }
}

fn tab_storage() -> Option<web_sys::Storage> {
    window().session_storage().ok()?
}
