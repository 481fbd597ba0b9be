//! The calculator's input, its list and its values.

use wirebench_capture::{Reading, Written, read_bytes};
use wirebench_checksum::{Algorithm, Kind, LONGEST_FRAME, Language, algorithm, algorithms};
use wirebench_protocol::spelling::text_bytes;

use super::{check_bytes, spaced};
use crate::api::checksum::{Check, Data, Described, Listed, Loaded, Params};
use crate::words::grouped;

/// One answer covers about this many bytes in all, so that progress shows and Cancel is prompt.
const BATCH_BYTES: usize = 32 << 20;

pub fn load(data: Data) -> Result<(Vec<u8>, Loaded), String> {
    let Written { bytes, how } = match data {
        Data::Hex { text, reading } => {
            let reading = reading.as_deref().and_then(Reading::named);
            read_bytes(&text, reading).map_err(|error| error.to_string())?
        }
        Data::Text(text) => Written { bytes: text_bytes(&text)?, how: None },
        Data::File(bytes) => Written { bytes, how: None },
    };
    let len = bytes.len();
    let size = format!("{} byte{}", grouped(len as u128), if len == 1 { "" } else { "s" });
    let about = how.map(|how| format!("{size}, read as {how}")).unwrap_or(size);
    let hex = (len <= LONGEST_FRAME).then(|| spaced(bytes.iter().copied()));
    Ok((bytes, Loaded { len, about, hex }))
}

pub fn listed(algorithm: &Algorithm) -> Listed {
    let hex = |value| algorithm.hex(value).to_string();
    let (definition, params) = match algorithm.kind() {
        Kind::Sum(sum) => (sum.description().into(), None),
        Kind::Crc(crc) => {
            let params = Params {
                width: crc.width.to_string(),
                poly: hex(crc.poly),
                init: hex(crc.init),
                xorout: hex(crc.xorout),
                refin: crc.refin,
                refout: crc.refout,
            };
            (crc.to_string(), Some(params))
        }
    };
    Listed {
        name: algorithm.to_string(),
        is_custom: algorithm.name().is_none(),
        aliases: algorithm.aliases().join(", "),
        definition,
        params,
    }
}

pub fn compute(first: usize, bytes: &[u8]) -> Vec<Check> {
    let count = BATCH_BYTES.div_ceil(bytes.len().max(1));
    algorithms().iter().skip(first).take(count).map(|it| check(it, bytes)).collect()
}

pub fn describe(name: &str, bytes: Option<&[u8]>) -> Result<Described, String> {
    let algorithm = algorithm(name).map_err(|error| error.to_string())?;
    Ok(Described {
        listed: listed(&algorithm),
        check: bytes.map(|bytes| check(&algorithm, bytes)),
        code: Language::ALL.map(|language| algorithm.code(language)).into(),
    })
}

fn check(algorithm: &Algorithm, bytes: &[u8]) -> Check {
    let value = algorithm.compute(bytes);
    let high_first = check_bytes(value, algorithm.width()).into_iter();
    Check {
        number: algorithm.hex(value).to_string(),
        low_first: spaced(high_first.clone().rev()),
        high_first: spaced(high_first),
    }
}
