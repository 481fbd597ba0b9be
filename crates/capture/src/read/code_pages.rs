//! Where text encodings other than UTF-8 come from.

use std::borrow::Cow;
use std::sync::OnceLock;

pub const UTF_8: &str = "UTF-8";

static LENT: OnceLock<Encodings> = OnceLock::new();

/// The encodings of the WHATWG Encoding Standard.
///
/// Their tables are large, and every browser has them. So on `wasm32-unknown-unknown` this crate
/// knows only UTF-8, until it is lent the rest.
#[derive(Clone, Copy, Debug)]
pub struct Encodings {
    /// The name of the encoding that has this label, in either case.
    pub name_for: fn(&str) -> Option<String>,
    /// Decodes in the encoding of this name. It drops a byte order mark, and replaces what is
    /// malformed.
    pub decode: fn(&str, &[u8]) -> Option<String>,
}

impl Encodings {
    /// Has these used from now on. Only the first call counts.
    pub fn lend(self) {
        let _ = LENT.set(self);
    }

    #[cfg(not(all(target_arch = "wasm32", target_os = "unknown")))]
    const OWN: Self = {
        use encoding_rs::Encoding;
        Self {
            name_for: |label| Some(Encoding::for_label(label.as_bytes())?.name().into()),
            decode: |name, bytes| {
                Some(Encoding::for_label(name.as_bytes())?.decode_with_bom_removal(bytes).0.into())
            },
        }
    };

    #[cfg(all(target_arch = "wasm32", target_os = "unknown"))]
    const OWN: Self =
        Self { name_for: |label| (label == UTF_8).then(|| label.into()), decode: |_, _| None };
}

fn in_use() -> &'static Encodings {
    LENT.get().unwrap_or(&Encodings::OWN)
}

pub fn name_for(label: &str) -> Option<String> {
    (in_use().name_for)(label)
}

pub fn decode<'a>(name: &str, bytes: &'a [u8]) -> Option<Cow<'a, str>> {
    if name != UTF_8 {
        return (in_use().decode)(name, bytes).map(Cow::Owned);
    }
    let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
    // Checking is much faster than mending, even where there is nothing to mend.
    Some(str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::Borrowed))
}
