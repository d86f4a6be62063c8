//! Joins an fmtp line that a mail program or a terminal has wrapped.

use crate::trace::input::line::{self, Line};
use crate::trace::input::text::Text;
use crate::trace::input::{Place, sdp_text};
use crate::trace::sip;

/// The message with such lines joined, if its Content-Length shows that it was sent so. Otherwise
/// the rest of the line stays in the body, where it is reported.
pub fn join(text: Text) -> Text {
    let lines: Vec<Line<'_>> = line::split(&text.bytes).collect();
    let (mut in_fmtp, mut rests) = (false, Vec::new());
    for (index, &line) in lines.iter().enumerate() {
        let is_word = !line.is_blank() && line.trimmed().iter().all(u8::is_ascii_alphanumeric);
        let is_rest = in_fmtp && (is_word || sdp_text::may_continue_fmtp(line));
        in_fmtp = is_rest || sdp_text::is_floor_fmtp(line);
        rests.extend(is_rest.then_some(index));
    }
    if rests.is_empty() || fits(&text) {
        return text;
    }
    // A line is broken at a blank, which may be dropped, or anywhere.
    let joined = [&b""[..], b" "].into_iter().map(|glue| joined(&text, &lines, &rests, glue));
    joined.into_iter().find(fits).unwrap_or(text)
}

fn joined(text: &Text, lines: &[Line<'_>], rests: &[usize], glue: &[u8]) -> Text {
    let (mut joined, mut walker) = (Text::default(), text.walker());
    let is_rest = |index| rests.binary_search(&index).is_ok();
    for (index, &line) in lines.iter().enumerate() {
        let indent = if is_rest(index) { line.indent() } else { 0 };
        walker.copy(&line.content()[indent..], &mut joined);
        joined.push_blank(if is_rest(index + 1) { glue } else { line.end() });
    }
    joined
}

fn fits(text: &Text) -> bool {
    let lines: Vec<Line<'_>> = line::split(&text.bytes).collect();
    let setting =
        sip::Setting { origin: "", place: Place::Line(1), flow: None, has_own_line_ends: false };
    sip::read(&lines, &mut text.walker(), setting).is_some_and(|read| read.fits)
}
