//! Markdown tables that also line up in a terminal.

/// A heading, and the cell that an item has under it, if any.
pub type Column<Item> = (&'static str, fn(&Item) -> Option<String>);

/// A line for each item. A column with no cell is left out, so without items there is no table.
pub fn table<Item>(items: &[Item], columns: &[Column<Item>]) -> String {
    let columns: Vec<_> = columns.iter().filter_map(|column| cells(items, column)).collect();
    let line = |index: usize| {
        columns.iter().map(|cells| format!("| {} ", cells[index])).collect::<String>() + "|\n"
    };
    (0..columns.first().map_or(0, Vec::len)).map(line).collect()
}

/// The heading, the rule and the cells of a column, all of one width.
fn cells<Item>(items: &[Item], &(heading, cell): &Column<Item>) -> Option<Vec<String>> {
    let widest = items.iter().filter_map(cell).map(|text| text.chars().count()).max()?;
    let width = widest.max(heading.chars().count());
    let head = [heading.to_owned(), "-".repeat(width)];
    let body = items.iter().map(|item| cell(item).unwrap_or_default());
    Some(head.into_iter().chain(body).map(|text| format!("{text:width$}")).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_line_up_and_empty_ones_are_left_out() {
        let columns: [Column<u32>; 3] = [
            ("n", |number| Some(format!("{number}×"))),
            ("never", |_| None),
            ("even", |number| (number % 2 == 0).then(|| "yes".to_owned())),
        ];
        let lines = ["| n   | even |", "| --- | ---- |", "| 1×  |      |", "| 10× | yes  |", ""];
        assert_eq!(table(&[1, 10], &columns), lines.join("\n"));
        assert_eq!(table(&[], &columns), "");
    }
}
