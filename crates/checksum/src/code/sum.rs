//! The body of a sum's function. The arithmetic reads the same in all three languages.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::Language;
use crate::Sum;
use crate::recipe::{Finish, Fold, Recipe, Word};

pub(super) fn body(sum: Sum, language: Language) -> Vec<String> {
    let recipe = Recipe::of(sum);
    let variables = [("a", recipe.start), ("b", 0)];
    let variables = variables.iter().take(if recipe.is_double { 2 } else { 1 });
    let mut lines: Vec<_> = variables
        .map(|(name, start)| match language {
            Language::C => format!("uint32_t {name} = {start};"),
            Language::Rust => format!("let mut {name}: u32 = {start};"),
            Language::Python => format!("{name} = {start}"),
        })
        .collect();

    let (head, term) = each_word(recipe.word, language);
    lines.extend(head.iter().map(|&line| line.into()));
    let end = if language == Language::Python { "" } else { ";" };
    lines.extend(statements(&recipe, term).iter().map(|line| format!("    {line}{end}")));

    let (result, unsigned) = (result(&recipe), language.unsigned(sum.width()));
    let operand = if result.contains(' ') { format!("({result})") } else { result.clone() };
    match language {
        Language::C => lines.extend(["}".into(), format!("return ({unsigned}){operand};")]),
        Language::Rust if sum.width() == 32 => lines.extend(["}".into(), result]),
        Language::Rust => lines.extend(["}".into(), format!("{operand} as {unsigned}")]),
        Language::Python => lines.push(format!("return {result}")),
    }
    lines
}

/// The first lines of the loop, and the expression for what it takes in.
fn each_word(word: Word, language: Language) -> (&'static [&'static str], &'static str) {
    let head: &[&str] = match (language, word) {
        (Language::C, Word::Byte) => return (&["for (size_t i = 0; i < len; i++) {"], "data[i]"),
        (Language::Rust, Word::Byte) => return (&["for &byte in data {"], "u32::from(byte)"),
        (Language::Python, Word::Byte) => return (&["for byte in data:"], "byte"),
        (Language::C, _) => &[
            "for (size_t i = 0; i < len; i += 2) {",
            "    uint32_t first = data[i];",
            "    uint32_t second = i + 1 < len ? data[i + 1] : 0;",
        ],
        (Language::Rust, _) => &[
            "for pair in data.chunks(2) {",
            "    let first = u32::from(pair[0]);",
            "    let second = u32::from(*pair.get(1).unwrap_or(&0));",
        ],
        (Language::Python, _) => &[r#"for first, second in zip(data[::2], data[1::2] + b"\0"):"#],
    };
    (head, if word == Word::BigEndian { "256 * first + second" } else { "first + 256 * second" })
}

fn statements(recipe: &Recipe, term: &str) -> Vec<String> {
    match recipe.fold {
        Fold::Xor => vec![format!("a ^= {term}")],
        Fold::AddEndAround => vec![format!("a += {term}"), "a = (a & 0xFFFF) + (a >> 16)".into()],
        Fold::AddModulo(modulus) => {
            let mut lines = vec![format!("a = (a + {term}) % {modulus}")];
            if recipe.is_double {
                lines.push(format!("b = (b + a) % {modulus}"));
            }
            lines
        }
    }
}

fn result(recipe: &Recipe) -> String {
    match recipe.finish {
        Finish::AsItIs if recipe.is_double => format!("(b << {}) | a", recipe.bits),
        Finish::AsItIs => "a".into(),
        Finish::Invert => format!("a ^ 0x{:X}", recipe.mask()),
        Finish::Negate => format!("({0} - a) % {0}", recipe.mask() + 1),
    }
}
