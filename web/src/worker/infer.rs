//! Holds an inference between its steps.

use crate::api::define::{InferRequest, Inferring};

#[derive(Default)]
pub struct Inferrer {}

impl Inferrer {
    pub fn answer(&mut self, _: InferRequest) -> Inferring {
        Inferring::Busy(0.0)
    }
}
