//! What a logger has added to every line of a message.

use super::prefix::Prefix;
use crate::trace::input::line::{self, Line};
use crate::trace::input::text::Text;

/// What tools put at the end of each line: a line end as ngrep, `cat -v`, syslog and other loggers
/// show it, or the end of a terminal's colour.
const SUFFIXES: [&[u8]; 9] =
    [b".", b"^M", b"#015", b"#015#012", b"\\r", b"\\r\\n", b"\\r\\n\"", b"\x1b[0m", b"\x1b[m"];

pub fn suffix_of(line: Line<'_>) -> Option<&'static [u8]> {
    SUFFIXES.into_iter().find(|mark| line.content().ends_with(mark))
}

#[derive(Clone, Copy, Default)]
pub struct Wrapping {
    pub prefix: Option<Prefix>,
    pub suffix: Option<&'static [u8]>,
}

impl Wrapping {
    /// What the logger was given, without a line end.
    pub fn content<'l>(&self, line: Line<'l>) -> &'l [u8] {
        let content = line.content();
        let content = self.suffix.and_then(|mark| content.strip_suffix(mark)).unwrap_or(content);
        self.prefix.map_or(content, |prefix| prefix.strip(content))
    }

    /// A start line keeps its prefix, which may be of another form.
    pub fn remove(&self, text: Text, has_start_line: bool) -> Text {
        if self.prefix.is_none() && self.suffix.is_none() {
            return text;
        }
        let (mut plain, mut walker) = (Text::default(), text.walker());
        for (index, line) in line::split(&text.bytes).enumerate() {
            let prefix = self.prefix.filter(|_| index > 0 || !has_start_line);
            let content = Self { prefix, ..*self }.content(line);
            walker.copy(content, &mut plain);
            plain.push_blank(line.end());
        }
        plain
    }
}
