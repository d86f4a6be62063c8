//! Finds SIP inside one line of a log: a whole message with escaped line ends, or one line of a
//! message in a JSON string.

use std::iter;
use std::ops::Range;

use super::escapes::Escaping;
use crate::trace::input::line::{self, Line};
use crate::trace::input::signs;
use crate::trace::input::text::{Text, Walker};
use crate::trace::sip::{self, StartLine};

/// How often a message may have been escaped, as by a program, its logger and its container.
const MAX_DEPTH: usize = 3;

/// Each stretch of the walker's line that holds messages, unescaped.
pub fn messages(walker: &mut Walker<'_>) -> Vec<Text> {
    let mut found = Vec::new();
    add_messages(walker, 1, &mut found);
    found
}

fn add_messages(walker: &mut Walker<'_>, depth: usize, found: &mut Vec<Text>) {
    let mut rest = Line::new(walker.bytes).content();
    while let Some(version) = signs::versions(rest).next() {
        let (stretch, is_quoted) = stretch_around(rest, version.start);
        let (escaped, from_version) = (&rest[stretch.clone()], &rest[version.start..stretch.end]);
        rest = rest.get(stretch.end + 1..).unwrap_or_default();
        let Some(line_ends) = Escaping::of_line_ends(from_version) else { continue };
        let is_string = is_quoted && escaped.contains(&b'\\');
        let escaping = if is_string { Escaping::Backslashes } else { line_ends };

        let text = escaping.undo(escaped, walker);
        if has_message(&text.bytes) {
            found.push(text);
        } else if depth < MAX_DEPTH {
            add_messages(&mut text.walker(), depth + 1, found);
        }
    }
}

/// Whether a header follows a start line, or a logger has cut the message before one.
fn has_message(text: &[u8]) -> bool {
    let filled = || line::split(text).filter(|line| !line.is_blank());
    filled().zip(filled().skip(1)).any(|(line, next)| {
        sip::is_header(next.trimmed())
            && StartLine::find(line.content()).is_some()
            && Escaping::of_line_ends(line.content()).is_none()
    })
}

/// The inside of the quotes around this offset, or else all of the text.
fn stretch_around(text: &[u8], offset: usize) -> (Range<usize>, bool) {
    let Some(string) = strings(text).find(|it| it.end > offset).filter(|it| it.start <= offset)
    else {
        return (0..text.len(), false);
    };
    // A logger that does not escape quotes leaves those of the message among its own.
    let is_closed = text.get(string.end + 1).is_none_or(|next| b",}]); \t".contains(next));
    let quote = text[string.start - 1];
    let end = if is_closed { Some(string.end) } else { memchr::memrchr(quote, text) };
    let end = end.filter(|&end| end > string.end || is_closed).unwrap_or(text.len());
    (string.start..end, true)
}

/// The inside of each string in quotes. The last may be left open.
fn strings(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    // An apostrophe opens none, but Python's `b'` does.
    let opens = |&at: &usize| {
        let before = text[..at].last();
        text[at] == b'"' || !before.is_some_and(|&it| it.is_ascii_alphanumeric() && it != b'b')
    };
    let mut from = 0;
    iter::from_fn(move || {
        let quotes = memchr::memchr2_iter(b'"', b'\'', text.get(from..)?);
        let open = quotes.map(|at| from + at).find(opens)?;
        let mut end = open + 1;
        while text.get(end).is_some_and(|&byte| byte != text[open]) {
            end += if text[end] == b'\\' { 2 } else { 1 };
        }
        from = end + 1;
        Some(open + 1..end.min(text.len()))
    })
}

/// Follows a log that has a JSON object for each line of a message, as docker's has.
#[derive(Default)]
pub struct Records {
    /// The key under which the last start line stood.
    key: Option<Vec<u8>>,
}

impl Records {
    /// The line that the walker's record stands for, with a line end.
    pub fn line(&mut self, walker: &mut Walker<'_>) -> Option<Text> {
        let line = Line::new(walker.bytes).trimmed();
        if !line.ends_with(b"}") && !line.ends_with(b"},") {
            return None;
        }
        let object = &line[memchr::memchr(b'{', line)?..];
        let members = || {
            let pairs = strings(object).zip(strings(object).skip(1));
            pairs
                .filter(|(key, value)| object[key.end + 1..value.start - 1].trim_ascii() == b":")
                .map(|(key, value)| (&object[key], &object[value]))
        };
        if let Some((key, _)) = members().find(|(_, value)| signs::holds_start_line(value)) {
            self.key = Some(key.to_vec());
        }
        let (_, value) = members().find(|(key, _)| self.key.as_deref() == Some(key))?;
        let mut text = Escaping::Backslashes.undo(value, walker);
        if !text.bytes.ends_with(b"\n") {
            text.push(b"\n", walker.position_of(&value[value.len()..]));
        }
        Some(text)
    }
}
