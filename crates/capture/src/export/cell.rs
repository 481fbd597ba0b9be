//! Keeps text from being run as a formula by a spreadsheet that opens a CSV file.

/// Where lists are separated by semicolons, a spreadsheet starts a new cell at each.
const SEPARATORS: [char; 4] = [';', '\t', '\r', '\n'];

/// Whether a part of a cell would be run, once any apostrophes before it are gone. A later part
/// also loses its quotes, which were doubled for the cell as a whole.
fn is_formula(index: usize, part: &str) -> bool {
    let is_dropped = |it: char| it.is_whitespace() || it == '\'' || it == '"' && index > 0;
    let bare = part.trim_start_matches(is_dropped);
    let number = bare.trim_end_matches(SEPARATORS).replace(',', ".");
    let is_number = !bare.contains(char::is_alphabetic) && number.parse::<f64>().is_ok();
    bare.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) && !is_number
}

/// `text` with an apostrophe before whatever a spreadsheet would take for a formula.
///
/// ```
/// assert_eq!(wirebench_capture::guard_cell("=1+1;@A1;-2.5"), "'=1+1;'@A1;-2.5");
/// ```
pub fn guard_cell(text: &str) -> String {
    let parts = text.split_inclusive(SEPARATORS).enumerate();
    parts.flat_map(|(at, part)| [if is_formula(at, part) { "'" } else { "" }, part]).collect()
}

/// The text that [`guard_cell`] was given.
pub fn unguard_cell(cell: &str) -> String {
    let parts = cell.split_inclusive(SEPARATORS).enumerate();
    parts
        .map(|(at, it)| it.strip_prefix('\'').filter(|_| is_formula(at, it)).unwrap_or(it))
        .collect()
}
