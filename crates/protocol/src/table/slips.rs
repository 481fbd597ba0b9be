//! What word processors, chats and other countries' habits do to TOML, and a parser cannot name.

use alloc::format;
use alloc::string::String;

use toml_edit::Item;

/// The likely cause of a syntax error at `offset`, if it is one of those.
pub fn slip_at(source: &str, offset: usize) -> Option<String> {
    let start = source.get(..offset)?.rfind('\n').map_or(0, |at| at + 1);
    let line = source[start..].lines().next()?;
    if line.trim_start().starts_with("```") {
        return Some("remove the lines of backticks around it".into());
    }
    // Anything may stand in a text or a comment.
    let bare: String = line.split('"').step_by(2).collect();
    let bare = bare.split('#').next()?;
    if let Some(letter) = bare.chars().find(|letter| !letter.is_ascii()) {
        return Some(match letter {
            '‘'..='‟' | '«' | '»' => format!("{letter} is a curly quote; use \""),
            '！'..='～' => format!("{letter} is a full-width character; type it in ASCII"),
            _ if letter.is_whitespace() => {
                "it has a no-break or wide space; use a plain one".into()
            }
            _ => return None,
        });
    }
    let value = bare.split_once('=')?.1.trim();
    let is_number = value.contains(',') && value.replacen(',', ".", 1).parse::<f64>().is_ok();
    is_number.then(|| format!("write `{value}` with a decimal point, and without separators"))
}

/// Words to follow what a key takes, where its value only has quotes too many.
pub fn slip_in(item: &Item, wanted: &str) -> &'static str {
    let is_bare = ["a whole number", "a number", "true or"].iter().any(|it| wanted.starts_with(it));
    let is_value = |text: &str| text.parse::<f64>().is_ok() || text.parse::<bool>().is_ok();
    if is_bare && item.as_str().is_some_and(is_value) { ", without quotes" } else { "" }
}
