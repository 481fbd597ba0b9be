//! Files of text that are opened in an editor.

use web_sys::File;
use wirebench_capture::Source;

/// Thousands of lines, and few enough for the editor to draw.
const LARGEST: f64 = 250_000.0;

/// The text as the editor's box will have it, or a sentence on why there is none.
pub async fn read(file: &File) -> Result<String, String> {
    let refusal = |why| format!("{} was not opened: {why}.", file.name());
    if file.size() > LARGEST {
        return Err(refusal("it is larger than 250 kB"));
    }
    let buffer = file.array_buffer().await.map_err(|_| refusal("it could not be read"))?;
    let source = Source::from_bytes(js_sys::Uint8Array::new(&buffer).to_vec(), None).ok();
    let text = source.as_ref().and_then(Source::text).ok_or_else(|| refusal("it is not text"))?;
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// A key's text, in a TOML file that wirebench has written. It spares the page a parser.
pub fn text_of<'a>(source: &'a str, key: &str) -> Option<&'a str> {
    source.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix(" = \"")?.split('"').next())
}
