//! Colours. `anstream` strips them unless it writes to a terminal that wants them.

use std::fmt::Display;

use annotate_snippets::renderer::{AnsiColor, Style};

fn paint(style: Style, text: impl Display) -> String {
    format!("{style}{text}{style:#}")
}

pub fn heading(text: impl Display) -> String {
    paint(Style::new().bold(), text)
}

pub fn faint(text: impl Display) -> String {
    paint(Style::new().dimmed(), text)
}

pub fn error(text: impl Display) -> String {
    paint(AnsiColor::BrightRed.on_default().bold(), text)
}
