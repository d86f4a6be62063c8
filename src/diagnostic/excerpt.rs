use std::fmt;
use std::ops::Range;

use super::quote::{Symbol, symbols};

/// With a line number before it, an excerpt this wide fits 80 columns.
const WIDTH: usize = 68;
/// The least that is shown on either side of the marked text.
const CONTEXT: usize = 12;
const CUT: &str = "...";

/// The place of a byte span as people count it, with the text there made safe to print.
///
/// It displays as the numbered line with carets under the span.
///
/// ```
/// let body = "m=application 2000 udp TBCP\r\na=fmtp:TBCP tb_priority=7\r\n";
/// let sdp = mbcp::Sdp::parse(body)?;
/// let fault = sdp.diagnostics().iter().next().unwrap();
///
/// let excerpt = mbcp::Excerpt::new(body, fault.span());
/// assert_eq!((excerpt.line(), excerpt.column()), (2, 13));
/// assert_eq!(excerpt.text(),   "a=fmtp:TBCP tb_priority=7");
/// assert_eq!(excerpt.carets(), "            ^^^^^^^^^^^^^");
/// # Ok::<(), mbcp::ParseError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excerpt {
    line: usize,
    column: usize,
    text: String,
    /// In characters of `text`.
    marked: Range<usize>,
}

impl Excerpt {
    /// Looks up `span` in the body that it was reported for. A span is cut at its line's end.
    pub fn new(body: impl AsRef<[u8]>, span: Range<usize>) -> Self {
        let body = body.as_ref();
        let (earlier, later) = body.split_at(span.start.min(body.len()));
        let earlier = earlier.strip_prefix("\u{feff}".as_bytes()).unwrap_or(earlier);
        let before = &earlier[memchr::memrchr2(b'\r', b'\n', earlier).map_or(0, |end| end + 1)..];
        let later = &later[..memchr::memchr2(b'\r', b'\n', later).unwrap_or(later.len())];
        let (marked, after) = later.split_at(span.len().min(later.len()));

        let before_len = char_count(before);
        let marked = head(marked, WIDTH - 2 * CONTEXT);
        let after_reserve = width(&head(after, CONTEXT));
        let mut text = tail(before, WIDTH - width(&marked) - after_reserve);
        let marked_range = width(&text)..width(&text) + width(&marked);
        text.push_str(&marked);
        text.push_str(&head(after, WIDTH - width(&text)));
        Self { line: line_ends(earlier) + 1, column: before_len + 1, text, marked: marked_range }
    }

    /// The line, from 1. CRLF, LF and CR each end a line.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The line with control characters escaped, cut around the span if it is long.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line to print under [`text`](Self::text): blanks, then carets under the span.
    pub fn carets(&self) -> String {
        " ".repeat(self.marked.start) + &"^".repeat(self.marked.len().max(1))
    }
}

impl fmt::Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:>4} | {}\n     | {}", self.line, self.text, self.carets())
    }
}

fn line_ends(text: &[u8]) -> usize {
    let is_half_of_crlf = |at: usize| text[at..].starts_with(b"\r\n");
    memchr::memchr2_iter(b'\r', b'\n', text).filter(|&at| !is_half_of_crlf(at)).count()
}

fn char_count(text: &[u8]) -> usize {
    text.utf8_chunks().map(|chunk| width(chunk.valid()) + chunk.invalid().len()).sum()
}

fn width(text: &str) -> usize {
    text.chars().count()
}

/// As much of the start of `text` as fits `room`.
fn head(text: &[u8], room: usize) -> String {
    fit(symbols(text), room).concat()
}

/// As much of the end of `text` as fits `room`.
fn tail(text: &[u8], room: usize) -> String {
    let enough = &text[text.len().saturating_sub(4 * (room + 2))..];
    let backwards = symbols(enough).collect::<Vec<_>>().into_iter().rev();
    fit(backwards, room).into_iter().rev().collect()
}

fn fit(symbols: impl Iterator<Item = Symbol>, room: usize) -> Vec<String> {
    let mut shown: Vec<String> = symbols.take(room + 1).map(|symbol| symbol.to_string()).collect();
    let mut used: usize = shown.iter().map(|symbol| width(symbol)).sum();
    if used > room {
        while used + CUT.len() > room
            && let Some(dropped) = shown.pop()
        {
            used -= width(&dropped);
        }
        shown.push(CUT.to_owned());
    }
    shown
}
