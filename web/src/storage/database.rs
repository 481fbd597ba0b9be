//! The IndexedDB database: short texts by key, and the parts of each capture's bytes.
//!
//! All texts are read at the start, and each tab tells the others what it writes. So they can be
//! read at once, and a tab never writes over a text that it has not seen.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::LazyLock;

use js_sys::{Array, Promise};
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::prelude::*;
use web_sys::{
    Blob, BroadcastChannel, DomException, IdbDatabase, IdbKeyRange, IdbObjectStore, IdbRequest,
    IdbTransaction, IdbTransactionMode, MessageEvent,
};

const NAME: &str = "wirebench";
const VERSION: u32 = 1;
const TEXTS: &str = "texts";
const PARTS: &str = "parts";
/// So many parts are read at a time, which takes the page a few milliseconds.
const BATCH: u32 = 256;

/// Why the last write that failed did so, as a clause.
pub static FAILURE: LazyLock<ArcRwSignal<Option<&'static str>>> = LazyLock::new(Default::default);

type Watcher = Rc<dyn Fn(&str)>;

struct State {
    database: Result<IdbDatabase, JsValue>,
    channel: Option<BroadcastChannel>,
    texts: BTreeMap<String, String>,
    watchers: Vec<Watcher>,
}

thread_local! {
    static STATE: RefCell<State> = const {
        let database = Err(JsValue::NULL);
        RefCell::new(State { database, channel: None, texts: BTreeMap::new(), watchers: Vec::new() })
    };
}

/// Reads the texts. If the browser refuses, the app runs without, and says so at the first write.
pub async fn open() {
    if let Ok(channel) = BroadcastChannel::new(NAME) {
        let on_message =
            Closure::<dyn Fn(MessageEvent)>::new(|it: MessageEvent| hear(&it.data().into()));
        channel.set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
        STATE.with_borrow_mut(|state| state.channel = Some(channel));
    }
    let database = connect().await;
    STATE.with_borrow_mut(|state| state.database = database);
}

async fn connect() -> Result<IdbDatabase, JsValue> {
    let request = window().indexed_db()?.ok_or(JsValue::NULL)?.open_with_u32(NAME, VERSION)?;
    let upgrading = request.clone();
    let create = Closure::once_into_js(move || {
        let database: IdbDatabase = upgrading.result()?.into();
        database.create_object_store(TEXTS).and(database.create_object_store(PARTS))
    });
    request.set_onupgradeneeded(Some(create.unchecked_ref()));
    let database: IdbDatabase = result(&request).await?.into();
    // An open connection would hold up a newer version's upgrade in another tab.
    let own = database.clone();
    database.set_onversionchange(Some(Closure::once_into_js(move || own.close()).unchecked_ref()));

    let store = database.transaction_with_str(TEXTS)?.object_store(TEXTS)?;
    let (keys, texts) = (store.get_all_keys()?, store.get_all()?);
    let texts: Array = result(&texts).await?.into();
    for (key, text) in Array::from(&keys.result()?).iter().zip(texts) {
        note(&key.as_string().unwrap_or_default(), Some(text.as_string().unwrap_or_default()));
    }
    Ok(database)
}

async fn result(request: &IdbRequest) -> Result<JsValue, JsValue> {
    let done = Promise::new(&mut |resolve, reject| {
        request.set_onsuccess(Some(&resolve));
        request.set_onerror(Some(&reject));
    });
    done.await.map_err(|_| JsValue::from(request.error().ok().flatten()))?;
    request.result()
}

/// Takes `[key, text]` from another tab.
fn hear(message: &Array) {
    let key = message.get(0).as_string().unwrap_or_default();
    note(&key, message.get(1).as_string());
    STATE.with_borrow(|state| state.watchers.clone()).iter().for_each(|watch| watch(&key));
}

fn note(key: &str, text: Option<String>) {
    STATE.with_borrow_mut(|state| match text {
        Some(text) => state.texts.insert(key.into(), text),
        None => state.texts.remove(key),
    });
}

pub fn text(key: &str) -> Option<String> {
    STATE.with_borrow(|state| state.texts.get(key).cloned())
}

pub fn keys() -> Vec<String> {
    STATE.with_borrow(|state| state.texts.keys().cloned().collect())
}

/// From now on, calls `watch` with each key that another tab changes.
pub fn watch(watch: impl Fn(&str) + 'static) {
    STATE.with_borrow_mut(|state| state.watchers.push(Rc::new(watch)));
}

fn database() -> Result<IdbDatabase, JsValue> {
    STATE.with_borrow(|state| state.database.clone())
}

fn part_key(id: &str, number: u32) -> JsValue {
    Array::of2(&id.into(), &number.into()).into()
}

fn parts_from(id: &str, first: u32) -> Result<IdbKeyRange, JsValue> {
    IdbKeyRange::bound(&part_key(id, first), &part_key(id, u32::MAX))
}

/// A capture's bytes, up to any part that could not be written.
pub async fn read_parts(id: &str) -> Result<Blob, JsValue> {
    let (blobs, mut next) = (Array::new(), 0);
    loop {
        let store = database()?.transaction_with_str(PARTS)?.object_store(PARTS)?;
        let range = parts_from(id, next)?;
        let keys = store.get_all_keys_with_key_and_limit(&range, BATCH)?;
        let parts: Array = result(&store.get_all_with_key_and_limit(&range, BATCH)?).await?.into();
        let follows = |(key, number): &(JsValue, u32)| Array::from(key).get(1) == *number;
        let count =
            Array::from(&keys.result()?).iter().zip(next..).take_while(follows).count() as u32;
        blobs.push(&Blob::new_with_blob_sequence(&parts.slice(0, count))?.into());
        next += count;
        if count < BATCH {
            return if next == 0 {
                Err(JsValue::NULL)
            } else {
                Blob::new_with_blob_sequence(&blobs)
            };
        }
    }
}

/// Writes that are made together or not at all. This tab sees the texts either way.
pub struct Change {
    transaction: Result<IdbTransaction, JsValue>,
    news: Vec<Array>,
}

impl Change {
    pub fn begin() -> Self {
        let stores = Array::of2(&TEXTS.into(), &PARTS.into());
        let begin = |it: IdbDatabase| {
            it.transaction_with_str_sequence_and_mode(&stores, IdbTransactionMode::Readwrite)
        };
        Self { transaction: database().and_then(begin), news: Vec::new() }
    }

    /// `None` deletes.
    pub fn text(mut self, key: &str, text: Option<String>) -> Self {
        let (stored_key, stored) = (JsValue::from(key), JsValue::from(text.as_deref()));
        self.news.push(Array::of2(&stored_key, &stored));
        note(key, text);
        self.write(TEXTS, &|store| match stored.is_string() {
            true => store.put_with_key(&stored, &stored_key),
            false => store.delete(&stored_key),
        })
    }

    /// `part` is a text, bytes or a `Blob`.
    pub fn part(self, id: &str, number: u32, part: &JsValue) -> Self {
        self.write(PARTS, &|store| store.put_with_key(part, &part_key(id, number)))
    }

    pub fn without_parts(self, id: &str) -> Self {
        self.write(PARTS, &|store| store.delete(&parts_from(id, 0)?.into()))
    }

    fn write(
        mut self,
        store: &str,
        write: &dyn Fn(IdbObjectStore) -> Result<IdbRequest, JsValue>,
    ) -> Self {
        if let Ok(transaction) = &self.transaction
            && let Err(error) = transaction.object_store(store).and_then(write)
        {
            let _ = transaction.abort();
            self.transaction = Err(error);
        }
        self
    }

    pub fn commit(self) {
        self.commit_or(Box::new(|| ()));
    }

    /// If it fails, the user is told and `failed` is called.
    pub fn commit_or(self, failed: Box<dyn FnOnce()>) {
        let done = self.transaction.map(|transaction| {
            let ended = Promise::new(&mut |resolve, reject| {
                transaction.set_oncomplete(Some(&resolve));
                transaction.set_onabort(Some(&reject));
            });
            // Otherwise it waits for this page to hear of each write, which a closing page never does.
            #[expect(deprecated, reason = "web-sys marks it so, but it is in the standard")]
            let _ = transaction.commit();
            (transaction, ended)
        });
        spawn_local(async move {
            let outcome = match done {
                Ok((transaction, ended)) => ended.await.map_err(|_| transaction.error().into()),
                Err(error) => Err(error),
            };
            match (outcome, STATE.with_borrow(|state| state.channel.clone())) {
                (Ok(_), Some(channel)) => {
                    self.news.iter().for_each(|it| drop(channel.post_message(it)))
                }
                (Ok(_), None) => {}
                (Err(error), _) => {
                    FAILURE.set(Some(cause(error)));
                    failed();
                }
            }
        });
    }
}

fn cause(error: JsValue) -> &'static str {
    match error.dyn_into::<DomException>().map(|error| error.name()).as_deref() {
        Ok("QuotaExceededError") => "its storage is full",
        Ok("VersionError") => "its storage is in use by a newer wirebench",
        _ => "its storage is full or turned off",
    }
}
