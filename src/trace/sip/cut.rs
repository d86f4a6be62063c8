//! Tells whether a logger has cut a message short, and where.

use memchr::memmem;

use super::length::Declared;
use crate::trace::input::Cut;
use crate::trace::input::line::{self, Line};

/// How loggers start what they write in place of the rest.
const MARKS: [&str; 6] = ["...", "\u{2026}", "[trunc", "<trunc", "(trunc", "[cut"];

/// The length of the logger's mark at the end of the line, or 0.
fn mark_length(line: Line<'_>) -> usize {
    let text = line.trimmed().to_ascii_lowercase();
    let starts = MARKS.iter().filter_map(|mark| memmem::find(&text, mark.as_bytes()));
    starts.min().map_or(0, |start| text.len() - start)
}

/// Where the body `lines[..end]` stops, if that is too early. `has_own_line_ends` says that no
/// line end can be the logger's.
pub fn of_body(
    length: &Declared<'_>,
    lines: &[Line<'_>],
    end: usize,
    has_own_line_ends: bool,
) -> Option<Cut> {
    let (body, after) = lines.split_at(end);
    let last = *body.last()?;
    let mark = mark_length(last);
    if !length.exceeds(body, mark) || mark == 0 && length.fits(lines, end) {
        return None;
    }
    Some(match last.end() {
        _ if mark > 0 => Cut::Midway,
        b"" => Cut::Midway,
        _ if has_own_line_ends => Cut::AfterLine,
        // A logger ends a cut line as it ends its own.
        b"\r\n" if after.first().is_some_and(|next| next.end() != b"\r\n") => Cut::AfterLine,
        _ => Cut::Unsure,
    })
}

/// A cut body without the logger's mark at its end.
pub fn without_mark(body: &[u8]) -> &[u8] {
    match line::split(body).last().map_or(0, mark_length) {
        0 => body,
        mark => &body[..body.trim_ascii_end().len() - mark],
    }
}

/// Whether headers that no blank line ends show that more of them were sent.
pub fn is_in_headers(head: &[Line<'_>]) -> bool {
    head.last().is_some_and(|&last| {
        !last.is_blank()
            && (last.end().is_empty() || head.iter().any(|&line| mark_length(line) > 0))
    })
}
