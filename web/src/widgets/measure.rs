//! What only the browser's layout knows.

use leptos::ev::MouseEvent;
use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{Element, ResizeObserver};

/// Calls `then` now, whenever the element's size changes, and when it is removed.
pub fn on_resize(element: &Element, then: impl Fn() + 'static) {
    let then = Closure::<dyn Fn()>::new(then).into_js_value();
    if let Ok(observer) = ResizeObserver::new(then.unchecked_ref()) {
        observer.observe(element);
    }
}

/// Scrolls `scroller` just so far that `inner` is in view. The page around it stays where it is.
pub fn reveal(scroller: &Element, inner: &Element) {
    let (outer, inner) = (scroller.get_bounding_client_rect(), inner.get_bounding_client_rect());
    let (above, below) = (outer.top() - inner.top(), inner.bottom() - outer.bottom());
    scroller.set_scroll_top(scroller.scroll_top() + below.max(0.0) - above.max(0.0));
}

/// How far across an element a click is, from 0 to 1.
pub fn share_across(element: NodeRef<Div>, click: &MouseEvent) -> f64 {
    let bounds = element.get_untracked().map(|element| element.get_bounding_client_rect());
    bounds.map_or(0.0, |bounds| (click.client_x() - bounds.left()) / bounds.width())
}

/// Browsers count a text's positions in UTF-16.
pub fn byte_offset(text: &str, units: usize) -> usize {
    let mut seen = 0;
    let found = text.char_indices().find(|(_, letter)| {
        seen += letter.len_utf16();
        seen > units
    });
    found.map_or(text.len(), |(offset, _)| offset)
}
