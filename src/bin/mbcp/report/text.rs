//! Text fit for a terminal.

pub use mbcp::trace::for_command::{COLUMNS, escape, wrap};

/// Wraps at blanks, and then breaks what is still too long, such as a URI.
pub fn fit(text: &str, indent: usize) -> String {
    let margin = format!("\n{:indent$}", "");
    let mut lines = Vec::new();
    for line in wrap(text, indent).split(&margin) {
        let symbols: Vec<_> = line.chars().collect();
        lines.extend(symbols.chunks(COLUMNS - indent).map(String::from_iter));
    }
    lines.join(&margin)
}
