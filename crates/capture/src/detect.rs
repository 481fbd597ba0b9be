//! Finds the protocol and options that explain a capture best.

use std::fmt;
use std::sync::Arc;

use wirebench_protocol::{Description, Dialect, Library, Options, Protocol, Setting};

use crate::decoder::Tally;
use crate::{Capture, Decoder, Error};

/// The one option that belongs to the line and not to a protocol.
const ECHO: &str = "echo";

/// The options that decoding takes for a protocol: its own, and `echo`.
pub fn settings(description: &Description) -> Vec<Setting> {
    let help = "Whether the adapter hears back every request that it sends";
    let echo = Setting::new(ECHO, &["off", "on"], help);
    description.settings.iter().cloned().chain([echo]).collect()
}

/// A protocol with a value for each of its [`settings`].
#[derive(Clone)]
pub struct Spoken {
    description: Arc<Description>,
    options: Options,
    dialect: Arc<dyn Dialect>,
    /// `echo=off` was chosen, and is not merely the default.
    rules_out_echo: bool,
}

impl Spoken {
    /// The protocol.
    pub fn description(&self) -> &Description {
        &self.description
    }

    /// The protocol with its options.
    pub fn dialect(&self) -> &dyn Dialect {
        &*self.dialect
    }

    /// All its options.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// Those that are not at their default.
    pub fn unusual_options(&self) -> Options {
        let settings = settings(&self.description);
        let is_default =
            |key, value| settings.iter().any(|it| it.key == key && it.choices[0] == value);
        self.options.iter().filter(|&(key, value)| !is_default(key, value)).collect()
    }

    pub(crate) fn decoder(&self) -> Decoder {
        let decoder = Decoder::new(self.dialect.clone(), self.options.get(ECHO) == Some("on"));
        if self.rules_out_echo { decoder.sure_of_no_echo() } else { decoder }
    }

    pub(crate) fn decode(&self, capture: &Capture) -> Decoder {
        let mut decoder = self.decoder();
        decoder.update(capture);
        decoder
    }

    /// Whether it differs from `other` in an option that no check can reveal.
    fn reinterprets(&self, other: &Self) -> bool {
        let differs = |key| self.options.get(key) != other.options.get(key);
        self.is_like(other)
            && self.description.settings.iter().any(|it| it.meaning_only && differs(&it.key))
    }

    fn is_like(&self, other: &Self) -> bool {
        self.description.name == other.description.name
    }
}

impl PartialEq for Spoken {
    fn eq(&self, other: &Self) -> bool {
        self.is_like(other)
            && self.options.iter().all(|(key, it)| other.options.get(key) == Some(it))
    }
}

/// Its title, and any option that is not at its default.
impl fmt::Display for Spoken {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.unusual_options().to_string().as_str() {
            "" => write!(f, "{}", self.description.title),
            options => write!(f, "{} ({options})", self.description.title),
        }
    }
}

/// A protocol, and how well it did on a capture.
#[derive(Clone)]
pub(crate) struct Attempt {
    pub spoken: Spoken,
    pub tally: Tally,
}

impl Attempt {
    pub fn merit(&self) -> (bool, bool, i64) {
        (self.tally.is_certain(), self.tally.fits(), self.tally.score - self.tally.stray_cost)
    }
}

/// The protocols and options that are still in question.
#[derive(Clone)]
pub(crate) struct Contenders {
    all: Vec<Spoken>,
    echo_is_chosen: bool,
}

impl Contenders {
    /// Everything that agrees with the user's choices.
    pub fn new(protocol: Option<&Arc<dyn Protocol>>, options: &Options) -> Result<Self, Error> {
        Self::among(&Library::default(), protocol, options)
    }

    /// The same, where there may be more protocols than are built in.
    pub fn among(
        library: &Library,
        protocol: Option<&Arc<dyn Protocol>>,
        options: &Options,
    ) -> Result<Self, Error> {
        let echo_is_chosen = options.get(ECHO).is_some();
        let rules_out_echo = options.get(ECHO) == Some("off");
        let fixed =
            if echo_is_chosen { options.clone() } else { options.clone().with(ECHO, "off") };
        let dialects = |protocol: &Arc<dyn Protocol>| {
            let description = Arc::new(protocol.description());
            let mut with_echo = Description::clone(&description);
            with_echo.settings = settings(&description);
            let spoken = |options: Options| {
                let dialect = protocol.dialect(&options).into();
                Spoken { description: description.clone(), options, dialect, rules_out_echo }
            };
            with_echo
                .choices(&fixed)
                .map(|choices| choices.into_iter().map(spoken).collect::<Vec<_>>())
        };
        let all = match protocol {
            Some(protocol) => dialects(protocol)?,
            None => library.protocols().iter().flat_map(dialects).flatten().collect(),
        };
        if all.is_empty() {
            return Err(Error::NoProtocolTakes(options.to_string()));
        }
        Ok(Self { all, echo_is_chosen })
    }

    /// Every dialect of every protocol.
    pub fn all() -> Self {
        Self::new(None, &Options::default()).expect("every protocol takes no options")
    }

    /// Only the dialects of one protocol.
    pub fn like(&self, spoken: &Spoken) -> Self {
        Self { all: self.all.iter().filter(|it| it.is_like(spoken)).cloned().collect(), ..*self }
    }

    /// Decodes with the best, and again with echoes expected if the traffic shows them.
    pub fn decode(&self, capture: &Capture) -> (Spoken, Decoder) {
        let (mut attempt, mut decoder) = self.contest(capture);
        if self.expect_any_echo(&mut attempt, capture) {
            decoder = attempt.spoken.decode(capture);
        }
        (attempt.spoken, decoder)
    }

    /// Turns on an attempt's `echo` if its traffic shows echoes, and returns whether it did.
    pub fn expect_any_echo(&self, attempt: &mut Attempt, capture: &Capture) -> bool {
        let has_echo =
            !self.echo_is_chosen && attempt.tally.suggests_echo(capture.has_directions());
        if has_echo {
            attempt.spoken.options = attempt.spoken.options.clone().with(ECHO, "on");
        }
        has_echo
    }

    /// The one that does best on `capture`; the earliest among equals.
    pub fn contest(&self, capture: &Capture) -> (Attempt, Decoder) {
        let attempt = |spoken: &Spoken| {
            let decoder = spoken.decode(capture);
            (Attempt { spoken: spoken.clone(), tally: *decoder.tally() }, decoder)
        };
        // `new` refuses an empty list.
        let mut best = attempt(&self.all[0]);
        for spoken in &self.all[1..] {
            let tally = best.0.tally;
            let could_pair_more = tally.counts.unanswered > 0 && tally.intact_bytes > 0;
            if spoken.reinterprets(&best.0.spoken) {
                if could_pair_more {
                    best = Some(attempt(spoken))
                        .filter(|it| it.0.tally.paired > tally.paired)
                        .unwrap_or(best);
                }
            } else {
                best = Some(attempt(spoken))
                    .filter(|it| it.0.merit() > best.0.merit())
                    .unwrap_or(best);
            }
        }
        best
    }
}
