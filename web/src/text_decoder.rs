//! Lends the browser's text encodings to the core, whose own would add 150 kB to the download.

use web_sys::TextDecoder;
use wirebench_capture::Encodings;

pub fn lend() {
    Encodings { name_for, decode }.lend();
}

fn name_for(label: &str) -> Option<String> {
    Some(TextDecoder::new_with_label(label).ok()?.encoding())
}

fn decode(name: &str, bytes: &[u8]) -> Option<String> {
    TextDecoder::new_with_label(name).ok()?.decode_with_u8_array(bytes).ok()
}
