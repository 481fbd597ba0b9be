//! Answers the Checksum page.

mod calculate;
mod fool;
mod missed;
mod step;

use wirebench_checksum::algorithms;

use super::post;
use crate::api::checksum::ChecksumRequest;

/// Holds the calculator's input, unless that could not be read.
#[derive(Default)]
pub struct Checksums(Option<Vec<u8>>);

impl Checksums {
    pub fn answer(&mut self, request: ChecksumRequest) {
        let bytes = self.0.as_deref();
        match request {
            ChecksumRequest::List => {
                post(&algorithms().iter().map(calculate::listed).collect::<Vec<_>>())
            }
            ChecksumRequest::Load(data) => {
                self.0 = None;
                post(&calculate::load(data).map(|(bytes, loaded)| {
                    self.0 = Some(bytes);
                    loaded
                }))
            }
            ChecksumRequest::Compute { first } => {
                post(&calculate::compute(first, bytes.unwrap_or_default()))
            }
            ChecksumRequest::Describe { algorithm } => {
                post(&calculate::describe(&algorithm, bytes))
            }
            ChecksumRequest::Step { algorithm, offset } => {
                post(&step::stepped(&algorithm, bytes.unwrap_or_default(), offset))
            }
            ChecksumRequest::Missed { algorithm, row, len } => {
                post(&missed::cell(&algorithm, row, len))
            }
            ChecksumRequest::Fool { algorithm, hex } => post(&fool::fooled(&algorithm, &hex)),
        }
    }
}

fn spaced(bytes: impl IntoIterator<Item = u8>) -> String {
    bytes.into_iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
}

/// The bytes of a check of `width` bits, high byte first.
fn check_bytes(value: u128, width: u32) -> Vec<u8> {
    value.to_be_bytes()[16 - width.div_ceil(8) as usize..].to_vec()
}
