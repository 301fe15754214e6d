//! The results, as a Markdown table. A ratio below 1 is in favour of lsubc.

use crate::race::Score;

const COLUMNS: usize = 8;

const HEADINGS: [&str; COLUMNS] =
    ["program", "twin", "lsubc s", "twin s", "time ratio", "lsubc MB", "twin MB", "memory ratio"];

pub type Row = [String; COLUMNS];

/// A row for each twin. The first score is that of lsubc.
pub fn rows(program: &str, scores: &[Score]) -> Vec<Row> {
    let seconds = |score: &Score| score.time.as_secs_f64();
    let megabytes = |score: &Score| score.peak_bytes as f64 / 1e6;
    let ours = &scores[0];
    let row = |twin: &Score| {
        [
            program.to_owned(),
            twin.name.to_owned(),
            format!("{:.3}", seconds(ours)),
            format!("{:.3}", seconds(twin)),
            format!("{:.2}", seconds(ours) / seconds(twin)),
            format!("{:.1}", megabytes(ours)),
            format!("{:.1}", megabytes(twin)),
            format!("{:.2}", megabytes(ours) / megabytes(twin)),
        ]
    };
    scores[1..].iter().map(row).collect()
}

pub fn table(rows: &[Row]) -> String {
    let widths: [usize; COLUMNS] = std::array::from_fn(|column| {
        rows.iter().map(|row| row[column].len()).fold(HEADINGS[column].len(), usize::max)
    });
    let line = |row: &Row| {
        let cells = row.iter().zip(widths).map(|(cell, width)| format!("| {cell:width$} "));
        cells.collect::<String>() + "|\n"
    };
    let head = [HEADINGS.map(str::to_owned), widths.map(|width| "-".repeat(width))];
    head.iter().chain(rows).map(line).collect()
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn ratios_are_of_lsubc_to_its_twin() {
        let ours = Score { name: "lsubc", time: Duration::from_secs(1), peak_bytes: 6_000_000 };
        let twin = Score { name: "other", time: Duration::from_secs(4), peak_bytes: 2_000_000 };
        assert_eq!(
            table(&rows("calls", &[ours, twin])).lines().last().unwrap(),
            "| calls   | other | 1.000   | 4.000  | 0.25       | 6.0      | 2.0     | 3.00         |"
        );
    }
}
