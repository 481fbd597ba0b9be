//! A form for any message of any protocol, made from what a worker says of it.

mod choices;
mod composer;
mod field;

use leptos::prelude::*;

use choices::{MessageSelect, OptionSelects, ProtocolSelect};
pub use composer::{Composer, Offer};
use field::FieldRow;

#[component]
pub fn MessageForm(
    composer: Composer,
    /// Leaves out the protocol and its options, which [`Composer::set_protocol`] then sets.
    #[prop(optional)]
    is_protocol_fixed: bool,
) -> impl IntoView {
    Effect::new(move || {
        composer.draft.track();
        // A restarted worker sends its catalogue again, and has dropped what it was asked.
        composer.client.catalogue.track();
        composer.build(move |built| composer.built.set(built));
    });
    let slots = move || {
        let built = composer.built.read();
        built.fields.iter().map(|field| field.slot.clone()).collect::<Vec<_>>()
    };
    let error = move || {
        let error = composer.built.read().error.clone();
        error.map(|text| view! { <p class="field-error" role="alert">{text}</p> })
    };

    view! {
        <div class="message-form" data-message=move || composer.built.read().draft.message.clone()>
            <div class="choices">
                {(!is_protocol_fixed).then(|| view! { <ProtocolSelect composer /> })}
                <MessageSelect composer />
                {(!is_protocol_fixed).then(|| view! { <OptionSelects composer /> })}
            </div>
            <For each=slots key=Clone::clone let:described>
                <FieldRow described composer />
            </For>
            {error}
        </div>
    }
}
