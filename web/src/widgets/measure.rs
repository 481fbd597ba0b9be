//! What only the browser's layout knows.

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
