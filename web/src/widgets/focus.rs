//! Keeps the keyboard's focus on the page.

use leptos::prelude::*;
use web_sys::HtmlElement;

/// A row that is moved or removed loses the focus, which would strand a keyboard's user.
pub fn focus_when_drawn(element: HtmlElement) {
    request_animation_frame(move || {
        if document().active_element().is_none_or(|it| it.tag_name() == "BODY") {
            let _ = element.focus();
        }
    });
}
