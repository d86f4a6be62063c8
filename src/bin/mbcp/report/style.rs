//! Colours. `anstream` strips them unless it writes to a terminal that wants them.

use std::fmt::Display;

use clap::builder::styling::{AnsiColor, Style};
use mbcp::Severity;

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
    severity(Severity::Error, text)
}

pub fn severity(severity: Severity, text: impl Display) -> String {
    let colour = match severity {
        Severity::Error => AnsiColor::Red,
        Severity::Warning => AnsiColor::Yellow,
        _ => AnsiColor::Cyan,
    };
    paint(colour.on_default().bold(), text)
}
