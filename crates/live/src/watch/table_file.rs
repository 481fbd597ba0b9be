//! The watch table's rows as CSV.

use wirebench_capture::{Source, guard_cell, unguard_cell};

use super::WatchRow;

const COLUMNS: [&str; 8] = ["name", "device", "area", "address", "type", "order", "scale", "unit"];
/// What other tools, and the table's own headings, call some of them.
const ALIASES: [(&str, &str); 4] =
    [("word order", "order"), ("slave", "device"), ("table", "area"), ("register", "address")];
/// Without it, Excel reads a file in the system's code page and spoils units such as °C.
const BYTE_ORDER_MARK: char = '\u{FEFF}';

fn cells(row: &mut WatchRow) -> [&mut String; 8] {
    let WatchRow { name, device, area, address, kind, order, scale, unit, .. } = row;
    [name, device, area, address, kind, order, scale, unit]
}

pub fn export_rows(rows: Vec<WatchRow>) -> String {
    let records = rows.into_iter().map(|mut row| cells(&mut row).map(|it| guard_cell(it)));
    let mut writer = csv::Writer::from_writer(Vec::new());
    for record in [COLUMNS.map(String::from)].into_iter().chain(records) {
        writer.write_record(record).expect("records of one length, into memory");
    }
    let bytes = writer.into_inner().unwrap_or_default();
    format!("{BYTE_ORDER_MARK}{}", String::from_utf8_lossy(&bytes))
}

/// The rows of a file, and the headings that were not understood. A cell that is wrong is kept as
/// it is, so that the table can explain it and the user can mend it.
pub fn import_rows(file: Vec<u8>) -> Result<(Vec<WatchRow>, Vec<String>), String> {
    let source = Source::from_bytes(file, None).map_err(|error| error.to_string())?;
    let text = source.text().ok_or("it is not text; save the sheet as CSV")?;
    let missing = || format!("it has no heading “address”; use {}", COLUMNS.join(","));
    let (table, separator) =
        find_table(text.trim_start_matches(BYTE_ORDER_MARK)).ok_or_else(missing)?;
    let mut reader =
        csv::ReaderBuilder::new().delimiter(separator).flexible(true).from_reader(table.as_bytes());
    let headings = reader.headers().map_err(|error| error.to_string())?.clone();
    let columns = columns(&headings);
    let mut rows = Vec::new();
    for record in reader.records() {
        let record = record.map_err(|error| error.to_string())?;
        if record.iter().any(|cell| !cell.trim().is_empty() && !cell.starts_with("```")) {
            rows.push(row(&columns, &record));
        }
    }
    let unused =
        headings.iter().zip(&columns).filter(|(it, to)| to.is_none() && !it.trim().is_empty());
    Ok((rows, unused.map(|(heading, _)| heading.into()).collect()))
}

/// The text from its line of headings on, and its separator. A title may come before them.
fn find_table(text: &str) -> Option<(&str, u8)> {
    let mut rest = text;
    for line in text.split_inclusive(['\r', '\n']) {
        let has_address = |separator: &u8| {
            let mut cells = line.split(char::from(*separator));
            cells.any(|cell| column(cell.trim().trim_matches('"')) == column("address"))
        };
        if let Some(separator) = [b',', b';', b'\t'].into_iter().find(has_address) {
            return Some((rest, separator));
        }
        rest = &rest[line.len()..];
    }
    None
}

/// Which of [`COLUMNS`] each heading fills. Of two for one, our own name wins, or else the first.
fn columns(headings: &csv::StringRecord) -> Vec<Option<usize>> {
    let best = |wanted: usize| {
        let is_own = |heading: &str| heading.trim().eq_ignore_ascii_case(COLUMNS[wanted]);
        headings
            .iter()
            .position(is_own)
            .or(headings.iter().position(|it| column(it) == Some(wanted)))
    };
    let fills = |(index, heading)| column(heading).filter(|&wanted| best(wanted) == Some(index));
    headings.iter().enumerate().map(fills).collect()
}

fn column(heading: &str) -> Option<usize> {
    let heading = heading.trim().to_lowercase().replace('_', " ");
    let alias = ALIASES.iter().find(|(alias, _)| *alias == heading);
    COLUMNS.iter().position(|&name| name == alias.map_or(&heading[..], |(_, name)| name))
}

/// The ASCII for a full-width character.
fn narrow(letter: char) -> char {
    if ('！'..='～').contains(&letter) {
        char::from((letter as u32 - 0xFEE0) as u8)
    } else {
        letter
    }
}

fn row(columns: &[Option<usize>], record: &csv::StringRecord) -> WatchRow {
    // An address is never guessed; any other empty cell has its default.
    let mut row = WatchRow { address: String::new(), ..WatchRow::default() };
    for (column, cell) in columns.iter().zip(record) {
        // With many control codes, the next export would not pass as text.
        let is_code = |it: char| it.is_control() && !it.is_ascii_whitespace();
        let cell = unguard_cell(cell).replace(is_code, " ");
        if let Some(column) = column.filter(|_| !cell.trim().is_empty()) {
            *cells(&mut row)[column] = cell.trim().into();
        }
    }
    let WatchRow { device, area, address, kind, order, scale, .. } = &mut row;
    for cell in [&mut *device, area, &mut *address, kind, order, scale] {
        *cell = cell.chars().map(narrow).collect();
    }
    // As a column of floats is saved. With three zeros it may be a thousand.
    for cell in [device, address] {
        let whole = [".0", ",0", ".00", ",00"].iter().find_map(|end| cell.strip_suffix(end));
        let whole = whole.filter(|it| it.parse::<u16>().is_ok());
        cell.truncate(whole.map_or(cell.len(), str::len));
    }
    match row.kind.to_lowercase().as_str() {
        "float" => row.kind = "float32".into(),
        "double" => row.kind = "float64".into(),
        _ => {}
    }
    row
}
