//! Text fit for a terminal.

const COLUMNS: usize = 80;

/// Makes control characters and invisible ones visible.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for symbol in text.chars() {
        match symbol {
            '"' | '\'' | '\\' => escaped.push(symbol),
            _ => escaped.extend(symbol.escape_debug()),
        }
    }
    escaped
}

/// Breaks a line at blanks, to fit the terminal when each part is indented by `indent`.
/// The caller indents the first part.
pub fn wrap(text: &str, indent: usize) -> String {
    parts(text, COLUMNS.saturating_sub(indent)).join(&format!("\n{:indent$}", ""))
}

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

fn parts(text: &str, room: usize) -> Vec<String> {
    let (mut parts, mut used) = (Vec::<String>::new(), 0);
    for word in text.split(' ') {
        let width = word.chars().count();
        match parts.last_mut() {
            Some(part) if used + 1 + width <= room => {
                part.extend([" ", word]);
                used += 1 + width;
            }
            _ => {
                parts.push(word.to_owned());
                used = width;
            }
        }
    }
    parts
}
