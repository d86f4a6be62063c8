use std::io::{self, Write};

use super::{escape, style, wrap};

/// A longer cell is cut, except in the last column, which wraps.
const MAX_CELL: usize = 21;

/// Aligned columns under a heading, indented by two.
pub struct Table<const N: usize>(Vec<[String; N]>);

impl<const N: usize> Table<N> {
    pub fn new(heading: [&str; N]) -> Self {
        Self(vec![heading.map(str::to_owned)])
    }

    pub fn row(&mut self, cells: [String; N]) {
        let mut cells = cells.map(|cell| escape(&cell));
        for cell in cells[..N - 1].iter_mut().filter(|cell| cell.chars().count() > MAX_CELL) {
            *cell = cell.chars().take(MAX_CELL - 3).chain("...".chars()).collect();
        }
        self.0.push(cells);
    }

    /// Writes the table, or `if_empty` in place of one with no rows.
    pub fn write_or(&self, out: &mut impl Write, if_empty: &str) -> io::Result<()> {
        if self.0.len() == 1 {
            return writeln!(out, "  {if_empty}");
        }
        let width = |column: usize| self.0.iter().map(|row| row[column].chars().count()).max();
        let widths: Vec<_> = (0..N - 1).filter_map(width).collect();
        for (nth, row) in self.0.iter().enumerate() {
            let padded = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}  "));
            let mut line = format!("  {}", padded.collect::<String>());
            line += &wrap(&row[N - 1], line.chars().count());
            writeln!(out, "{}", if nth == 0 { style::faint(line) } else { line })?;
        }
        Ok(())
    }
}
