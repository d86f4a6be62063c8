//! What a logger puts before each line, such as a time stamp or a line number.
//!
//! Its width may vary, as numbers and names grow. So it is also known by the delimiter that ends
//! it: `12:00 [main] ` ends with the first `]` that has a blank after it.

use crate::trace::input::line::Line;
use crate::trace::input::{sdp_text, signs};
use crate::trace::sip;

#[derive(Clone, Copy)]
pub struct Prefix {
    /// In bytes, on the line that it was learnt from.
    width: usize,
    delimiter: Delimiter,
    /// How often the delimiter occurs in it.
    count: usize,
    has_words: bool,
    has_equals: bool,
}

#[derive(Clone, Copy)]
struct Delimiter {
    /// The last byte before the blanks, unless it is part of a word.
    mark: Option<u8>,
    blanks: usize,
}

impl Delimiter {
    /// The width of the prefix, for each place in the text where this stands.
    fn ends(self, text: &[u8]) -> impl Iterator<Item = usize> {
        (0..text.len()).filter_map(move |at| {
            let is_mark = match self.mark {
                // grep tells a match from its context by these two.
                Some(b':' | b'-') if self.blanks == 0 => b":-".contains(&text[at]),
                Some(mark) => text[at] == mark,
                None => self.blanks > 0 && !text[at].is_ascii_whitespace(),
            };
            let after = &text[at + 1..];
            let blanks = after.iter().take(self.blanks).take_while(|it| it.is_ascii_whitespace());
            let blanks = is_mark.then(|| blanks.count())?;
            (self.blanks == 0 || blanks > 0 || after.is_empty()).then_some(at + 1 + blanks)
        })
    }
}

impl Prefix {
    /// `None` for mere indentation.
    pub fn like(sample: &[u8]) -> Option<Self> {
        let text = sample.trim_ascii_end();
        let mark = Some(*text.last()?).filter(|last| !last.is_ascii_alphanumeric());
        let delimiter = Delimiter { mark, blanks: sample.len() - text.len() };
        Some(Self {
            width: sample.len(),
            delimiter,
            count: delimiter.ends(sample).count(),
            has_words: sample.iter().any(u8::is_ascii_alphanumeric),
            has_equals: sample.contains(&b'='),
        })
    }

    /// The line after its prefix, or all of it if it has none.
    pub fn strip(self, line: &[u8]) -> &[u8] {
        let by_delimiter = self.count.checked_sub(1).and_then(|n| self.delimiter.ends(line).nth(n));
        let rests = [by_delimiter, self.by_width(line)].map(|width| {
            let (prefix, rest) = line.split_at(width?);
            self.resembles(prefix).then_some(rest)
        });
        let rests = || rests.into_iter().flatten();
        if let Some(rest) = rests().find(|rest| is_message_line(rest)) {
            return rest;
        }
        let rest = rests().find(|rest| rest.trim_ascii().is_empty()).or(rests().next());
        // What cannot be read must still be there to be counted.
        rest.filter(|rest| signs::holds_sip(rest) || !signs::holds_sip(line)).unwrap_or(line)
    }

    fn by_width(self, line: &[u8]) -> Option<usize> {
        let Delimiter { mark, blanks } = self.delimiter;
        let Some((prefix, rest)) = line.split_at_checked(self.width) else {
            return (line.len() + blanks >= self.width).then_some(line.len());
        };
        let is_word = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_alphanumeric);
        let may_end_in_word = mark.is_none() && blanks == 0;
        (may_end_in_word || !is_word(prefix.last()) || !is_word(rest.first())).then_some(self.width)
    }

    /// Keeps a line that has no prefix, such as the rest of a wrapped one, from losing its start.
    fn resembles(self, prefix: &[u8]) -> bool {
        (self.has_equals || !prefix.contains(&b'='))
            && (self.has_words || !prefix.iter().any(u8::is_ascii_alphanumeric))
    }
}

fn is_message_line(text: &[u8]) -> bool {
    let line = Line::new(text);
    sdp_text::is_sdp(line) || sip::is_known_header(line.trimmed()) || text.starts_with(b"--")
}
