use crate::api::verify::VerifyRequest;

#[derive(Default)]
pub struct Verifier {}

impl Verifier {
    pub fn answer(&mut self, request: VerifyRequest) {
        match request {}
    }
}
