//! One pass over a body's lines, which divides it into its head and its sections.

use nom::character::complete::u32;

use super::direction::Direction;
use super::few::Several;
use super::grammar;
use super::grammar::is_word;
use super::lines::{Line, Lines};
use super::section::{Notes, Section};
use crate::diagnostic::Span;
use crate::error::ParseError;
use crate::limits::{MAX_BODY, MAX_SECTIONS};

/// A whole body, a lone section or a lone `a=fmtp:` line.
#[derive(Clone)]
pub(crate) struct Body<'a> {
    pub text: &'a [u8],
    pub head: Head<'a>,
    pub sections: Several<Section<'a>, 6>,
    /// The fmtp lines of a floor's format that stand outside any floor.
    pub strays: Vec<Line<'a>>,
}

/// What the session-level lines say.
#[derive(Clone, Copy)]
pub(crate) struct Head<'a> {
    pub has_version: bool,
    /// The value of the `o=` line.
    pub origin: Option<&'a [u8]>,
    pub connection: Option<&'a [u8]>,
    pub direction: Direction,
    /// Where the lines end.
    pub end: usize,
}

impl<'a> Body<'a> {
    /// A floor is an `m=application` section with a format for which `is_floor_format` holds.
    pub fn read(
        text: &'a [u8],
        is_floor_format: impl Fn(&[u8]) -> bool,
    ) -> Result<Self, ParseError> {
        if text.len() > MAX_BODY {
            return Err(ParseError::BodyTooLarge);
        }
        let mut reader = Reader::new(text, is_floor_format);
        let head = reader.head();
        let mut sections = Several::new();
        while let Some(media_line) = reader.media_line.take() {
            if sections.len() == MAX_SECTIONS {
                return Err(ParseError::TooManySections);
            }
            sections.push(reader.section(sections.len(), media_line));
        }
        let mut strays = reader.strays;
        if sections.is_empty() && !head.has_version {
            let first = strays.first().ok_or(ParseError::NoSdp)?;
            sections.push(Section::lone_fmtp(text, *first));
            strays.clear();
        }
        Ok(Self { text, head, sections, strays })
    }

    /// Where `part`, a slice of the text, lies in it.
    pub fn span_of(&self, part: &[u8]) -> Span {
        Span::of(self.text, part)
    }

    pub fn is_lone_fmtp(&self) -> bool {
        self.sections.first().is_some_and(Section::is_lone_fmtp)
    }

    pub fn floors(&self) -> impl Iterator<Item = &Section<'a>> {
        self.sections.iter().filter(|section| section.is_floor())
    }

    /// The sections that are neither floors nor at port 0.
    pub fn streams(&self) -> impl Iterator<Item = &Section<'a>> {
        self.sections.iter().filter(|section| section.is_stream())
    }

    /// The sections that are not floors, those at port 0 included.
    pub fn media(&self) -> impl Iterator<Item = &Section<'a>> {
        self.sections.iter().filter(|section| !section.is_floor())
    }

    /// Whether the section at this position has port 0.
    pub fn has_closed(&self, index: usize) -> bool {
        self.sections.get(index).is_some_and(Section::is_rejected)
    }

    /// Whether the section at this position is a stream.
    pub fn has_stream(&self, index: usize) -> bool {
        self.sections.get(index).is_some_and(Section::is_stream)
    }

    /// The first audio stream with `i=speech`, else the first audio stream.
    pub fn speech(&self) -> Option<usize> {
        let audio = || self.streams().filter(|stream| stream.has_media("audio"));
        audio().find(|stream| stream.says_speech()).or_else(|| audio().next()).map(Section::index)
    }
}

struct Reader<'a, F> {
    text: &'a [u8],
    is_floor_format: F,
    lines: Lines<'a>,
    /// The `m=` line at which `each_line` stopped.
    media_line: Option<Line<'a>>,
    strays: Vec<Line<'a>>,
}

impl<'a, F: Fn(&[u8]) -> bool> Reader<'a, F> {
    fn new(text: &'a [u8], is_floor_format: F) -> Self {
        let lines = Lines::of_body(text);
        Self { text, is_floor_format, lines, media_line: None, strays: Vec::new() }
    }

    fn head(&mut self) -> Head<'a> {
        let (mut has_version, mut origin, mut connection, mut direction) =
            (false, None, None, None);
        let lines = self.each_line(|reader, line| match line.kind {
            Some(b'v') => has_version |= grammar::whole(u32, line.value).is_some(),
            Some(b'c') => connection = connection.or(Some(line.value)),
            Some(b'o') => origin = origin.or(Some(line.value)),
            Some(b'a') => {
                direction = direction.or(Direction::on(line));
                reader.note_if_stray(line);
            }
            _ => {}
        });
        let (direction, end) =
            (direction.unwrap_or_default(), Span::of(self.text, lines).range().end);
        Head { has_version, origin, connection, direction, end }
    }

    fn section(&mut self, index: usize, media_line: Line<'a>) -> Section<'a> {
        let (fields, is_floor) = Section::fields_of(media_line, &self.is_floor_format);
        let (mut label, mut says_speech) = (None, false);
        let lines = self.each_line(|reader, line| {
            if is_floor {
                // Its protocol reads these lines, once the labels of all streams are known.
            } else if line.kind == Some(b'i') {
                says_speech |= is_word(line.value, "speech");
            } else if let Some(name) = line.attribute("label") {
                label = label.or(Some(name));
            } else {
                reader.note_if_stray(line);
            }
        });
        let notes = Notes { fields, is_floor, label, says_speech };
        Section::new(index, self.text, media_line.text, lines, notes)
    }

    /// Visits the lines up to the next `m=` line, and returns their text.
    fn each_line(&mut self, mut visit: impl FnMut(&mut Self, Line<'a>)) -> &'a [u8] {
        let start = self.lines.rest();
        let mut rest = start;
        while let Some(line) = self.lines.next() {
            if line.kind == Some(b'm') {
                self.media_line = Some(line);
                break;
            }
            rest = self.lines.rest();
            visit(self, line);
        }
        &start[..start.len() - rest.len()]
    }

    fn note_if_stray(&mut self, line: Line<'a>) {
        if line.fmtp().is_some_and(|(format, _)| (self.is_floor_format)(format)) {
            self.strays.push(line);
        }
    }
}
