//! The state of the calculator, and what can be done to it.

use js_sys::Uint8Array;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen_futures::JsFuture;
use web_sys::File;
use wirebench_capture::MAX_INPUT;

use crate::api::Handover;
use crate::api::checksum::{
    Check, ChecksumRequest, Data, Described, Listed, Loaded, Params, Stepped,
};
use crate::checksum::job::{Job, fetch_list};
use crate::client::Client;

#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    Hex,
    Text,
    File,
}

#[derive(Clone, Copy)]
pub struct Calculator {
    pub source: RwSignal<Source>,
    pub hex: RwSignal<String>,
    pub reading: RwSignal<Option<String>>,
    pub text: RwSignal<String>,
    pub file: RwSignal<Option<File>, LocalStorage>,
    pub loaded: RwSignal<Result<Loaded, String>>,
    is_loading: RwSignal<bool>,

    pub list: RwSignal<Vec<Listed>>,
    /// Those of the list that have been computed so far.
    pub checks: RwSignal<Vec<Check>>,
    pub search: RwSignal<String>,
    pub expected: RwSignal<String>,

    chosen: RwSignal<String>,
    /// The chosen CRC's parameters as they are typed, which may be wrong.
    pub params: RwSignal<Option<Params>>,
    last_custom: StoredValue<Option<Params>>,
    pub described: RwSignal<Result<Described, String>>,
    /// How many bits of the input the steps have taken in.
    pub bits_done: RwSignal<usize>,
    pub stepped: RwSignal<Option<Stepped>>,

    loading: Job,
    pub computing: Job,
    describing: Job,
    stepping: Job,
}

impl Calculator {
    pub fn new() -> Self {
        let client = Client::unstarted();
        let calculator = Self {
            source: RwSignal::new(Source::Hex),
            hex: RwSignal::new("01 03 00 6B 00 02".into()),
            reading: RwSignal::default(),
            text: RwSignal::new("123456789".into()),
            file: RwSignal::new_local(None),
            loaded: RwSignal::new(Ok(Loaded::default())),
            is_loading: RwSignal::new(true),
            list: RwSignal::default(),
            checks: RwSignal::default(),
            search: RwSignal::default(),
            expected: RwSignal::default(),
            chosen: RwSignal::default(),
            params: RwSignal::default(),
            last_custom: StoredValue::default(),
            described: RwSignal::new(Ok(Described::default())),
            bits_done: RwSignal::new(0),
            stepped: RwSignal::default(),
            loading: Job::new(client),
            computing: Job::new(client),
            describing: Job::new(client),
            stepping: Job::new(client),
        };
        client.after_crash(move || match calculator.list.with_untracked(Vec::is_empty) {
            true => calculator.start(),
            false => calculator.load(),
        });
        calculator
    }

    /// On the first visit, fetches the list and works out the example.
    pub fn start(self) {
        if self.list.read_untracked().is_empty() {
            fetch_list(self.loading.client, move |list| {
                let first = list[0].clone();
                self.list.set(list);
                if self.chosen.read_untracked().is_empty() {
                    self.choose(first);
                }
                self.load();
            });
        }
    }

    /// Takes over an identified check, with the bytes of one of its frames.
    pub fn open(self, Handover { algorithm, bytes, expected }: Handover) {
        self.source.set(Source::Hex);
        self.hex.set(bytes);
        self.reading.set(Some("hex".into()));
        self.search.set(String::new());
        self.expected.set(expected);
        self.chosen.set(algorithm);
        self.params.set(None);
        self.load();
    }

    /// Reads the input afresh, and computes everything from it.
    pub fn load(self) {
        self.loading.revive();
        self.loading.cancel();
        self.computing.cancel();
        self.is_loading.set(true);
        match self.source.get_untracked() {
            Source::Hex => {
                let (text, reading) = (self.hex.get_untracked(), self.reading.get_untracked());
                self.submit(Data::Hex { text, reading });
            }
            Source::Text => self.submit(Data::Text(self.text.get_untracked())),
            Source::File => self.load_file(),
        }
    }

    fn load_file(self) {
        let Some(file) = self.file.get_untracked() else {
            return self.submit(Data::File(Vec::new()));
        };
        let (name, limit) = (file.name(), MAX_INPUT >> 20);
        self.loaded.set(Ok(Loaded { about: "reading the file".into(), ..Loaded::default() }));
        self.checks.set(Vec::new());
        if file.size() > MAX_INPUT as f64 {
            return self.show(Err(format!("{name} is over the limit of {limit} MiB")));
        }
        spawn_local(async move {
            let buffer = JsFuture::from(file.array_buffer()).await;
            let is_still_wanted = self.source.get_untracked() == Source::File
                && self.file.get_untracked() == Some(file);
            match buffer {
                _ if !is_still_wanted => {}
                Ok(buffer) => self.submit(Data::File(Uint8Array::new(&buffer).to_vec())),
                Err(_) => self.show(Err(format!("{name} could not be read"))),
            }
        });
    }

    fn submit(self, data: Data) {
        self.loading.ask(ChecksumRequest::Load(data), move |loaded| self.show(loaded));
    }

    fn show(self, loaded: Result<Loaded, String>) {
        self.is_loading.set(false);
        self.loaded.set(loaded);
        self.checks.set(Vec::new());
        self.describe();
        self.compute_the_rest();
    }

    /// How many checks have been computed, of how many that can be.
    pub fn progress(self) -> (usize, usize) {
        match self.is_loading.get() || self.loaded.read().is_err() {
            true => (0, 0),
            false => (self.checks.read().len(), self.list.read().len()),
        }
    }

    /// Goes on after Cancel. A worker that has stopped has lost the input too.
    pub fn resume(self) {
        let has_stopped = self.computing.client.failure.read_untracked().is_some();
        if has_stopped { self.load() } else { self.compute_the_rest() }
    }

    fn compute_the_rest(self) {
        let first = self.checks.read_untracked().len();
        if first < self.list.read_untracked().len() && self.loaded.read_untracked().is_ok() {
            self.computing.ask(ChecksumRequest::Compute { first }, move |more: Vec<Check>| {
                self.checks.write().extend(more);
                self.compute_the_rest();
            });
        }
    }

    pub fn len(self) -> usize {
        self.loaded.read().as_ref().map_or(0, |loaded| loaded.len)
    }

    /// Whether a row is the chosen one, also if that was reached by typing its parameters.
    pub fn is_chosen(self, name: &str) -> bool {
        *self.chosen.read() == name
    }

    pub fn choose(self, listed: Listed) {
        self.params.set(listed.params);
        self.chosen.set(listed.name);
        self.describe();
    }

    /// Goes back to the last custom CRC, or starts one.
    pub fn choose_custom(self) {
        let example = || {
            let [width, poly, init, xorout] = ["16", "1021", "1234", "0000"].map(String::from);
            Params { width, poly, init, xorout, refin: false, refout: false }
        };
        self.set_params(self.last_custom.get_value().unwrap_or_else(example));
    }

    pub fn set_params(self, params: Params) {
        let digits = |typed: &str| typed.to_lowercase().replace("0x", "").replace([' ', ','], "");
        let [poly, init, xorout] =
            [&params.poly, &params.init, &params.xorout].map(|it| digits(it));
        let (width, refin, refout) = (params.width.trim(), params.refin, params.refout);
        // The extra 0 makes an empty field count as zero.
        let numbers = format!("width={width},poly=0x0{poly},init=0x0{init},xorout=0x0{xorout}");
        self.chosen.set(format!("{numbers},refin={refin},refout={refout}"));
        self.params.set(Some(params));
        self.describe();
    }

    fn describe(self) {
        let request = ChecksumRequest::Describe { algorithm: self.chosen.get_untracked() };
        self.describing.ask(request, move |described: Result<Described, String>| {
            if let Ok(Described { listed, .. }) = &described {
                self.chosen.set(listed.name.clone());
                if self.params.read_untracked().is_none() {
                    self.params.set(listed.params.clone());
                }
                if listed.is_custom {
                    self.last_custom.set_value(listed.params.clone());
                }
            }
            self.described.set(described);
            self.step_to(self.bits_done.get_untracked());
        });
    }

    /// A sum has no steps within a byte, so there this goes on to the byte's end.
    pub fn step_to(self, bits: usize) {
        let len = untrack(|| self.len());
        if len == 0 {
            self.stepping.cancel();
            return self.stepped.set(None);
        }
        let is_crc = self.params.read_untracked().is_some();
        let bits = if is_crc { bits } else { bits.max(1).next_multiple_of(8) }.min(8 * len);
        self.bits_done.set(bits);
        let (algorithm, offset) = (self.chosen.get_untracked(), bits.saturating_sub(1) / 8);
        self.stepping
            .ask(ChecksumRequest::Step { algorithm, offset }, move |it| self.stepped.set(it));
    }
}
