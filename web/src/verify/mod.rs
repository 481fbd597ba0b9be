use leptos::prelude::*;

use crate::simulate::Simulate;

#[derive(Clone, Copy)]
pub struct Verify {}

impl Verify {
    pub fn new(_simulate: Simulate) -> Self {
        Self {}
    }
}

#[component]
pub fn VerifyPage(verify: Verify) -> impl IntoView {
    let _ = verify;
    view! { <main class="page verify"></main> }
}
