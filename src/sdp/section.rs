use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use super::lines::{split_word, token, words};
use super::media_line::MediaLine;
use crate::diagnostic::{Quoted, Span};
use crate::inline_vec::{Blank, InlineVec};
use crate::scan::is_word;

/// An `m=` line and the lines under it.
#[derive(Clone)]
pub struct Section<'a> {
    pub(super) index: u16,
    pub(super) span: Span,
    pub(super) media_line: Span,
    pub(super) port: Span,
    /// What follows `m=`.
    pub(super) fields: &'a [u8],
    pub(super) label: Option<&'a [u8]>,
    pub(super) is_floor: bool,
    pub(super) is_audio: bool,
    pub(super) is_rejected: bool,
    pub(super) is_lone_fmtp: bool,
    pub(super) says_speech: bool,
}

impl Blank for Section<'_> {
    const BLANK: Self = Self {
        index: 0,
        span: Span::NOWHERE,
        media_line: Span::NOWHERE,
        port: Span::NOWHERE,
        fields: &[],
        label: None,
        is_floor: false,
        is_audio: false,
        is_rejected: false,
        is_lone_fmtp: false,
        says_speech: false,
    };
}

impl<'a> Section<'a> {
    /// The position among the body's `m=` lines, from 0.
    #[inline]
    pub fn index(&self) -> usize {
        self.index.into()
    }

    /// The media as written, such as `audio`.
    pub fn media(&self) -> Cow<'a, str> {
        String::from_utf8_lossy(self.media_field())
    }

    /// The `a=label:` (RFC 4574) by which a floor can bind this media section.
    pub fn label(&self) -> Option<&'a str> {
        token(self.label?)
    }

    /// Whether it is `m=application` with TBCP or MBCP among its formats.
    #[inline]
    pub fn is_floor(&self) -> bool {
        self.is_floor
    }

    /// Whether its port is 0.
    #[inline]
    pub fn is_rejected(&self) -> bool {
        self.is_rejected
    }

    /// Its bytes in the body, through the line end of its last line.
    pub fn span(&self) -> Range<usize> {
        self.span.range()
    }

    /// The `m=` line that rejects this section in an answer, without a line end: port 0 with
    /// the offered transport and formats (RFC 3264, section 6).
    ///
    /// A word that is not plain text is left out, and a field that is then missing gets a usual
    /// value, so the line is always well formed.
    ///
    /// ```
    /// let offer = mbcp::Sdp::parse("m=message 2855 TCP/MSRP *\r\n")?;
    /// assert_eq!(offer.sections()[0].rejection_line(), "m=message 0 TCP/MSRP *");
    /// # Ok::<(), mbcp::ParseError>(())
    /// ```
    pub fn rejection_line(&self) -> String {
        let mut line = String::new();
        self.push_rejection_line(&mut line);
        line
    }

    pub(super) fn push_rejection_line(&self, out: &mut String) {
        let line = MediaLine::split(self.fields);
        let media = token(line.media).filter(|_| !self.is_floor).unwrap_or("application");
        let usual_transport = if self.is_floor { "udp" } else { "RTP/AVP" };
        out.extend(["m=", media, " 0 ", token(line.transport).unwrap_or(usual_transport)]);
        let mut formats = words(line.formats).filter_map(token);
        let first = formats.next().unwrap_or("0");
        [first].into_iter().chain(formats).for_each(|format| out.extend([" ", format]));
    }

    pub(crate) fn media_line(&self) -> Span {
        self.media_line
    }

    /// What a message calls this kind of section.
    pub(crate) fn describe(&self) -> String {
        if self.is_floor { "a floor".to_owned() } else { Quoted(self.media_field()).to_string() }
    }

    pub(crate) fn is_application(&self) -> bool {
        is_word(self.media_field(), "application")
    }

    pub(crate) fn has_media_of(&self, other: &Section<'_>) -> bool {
        self.media_field().eq_ignore_ascii_case(other.media_field())
    }

    #[inline]
    pub(crate) fn is_stream(&self) -> bool {
        !self.is_floor && !self.is_rejected
    }

    fn media_field(&self) -> &'a [u8] {
        split_word(self.fields).0
    }
}

impl fmt::Debug for Section<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Section")
            .field("index", &self.index)
            .field("media", &self.media())
            .field("label", &self.label())
            .field("is_floor", &self.is_floor)
            .field("is_rejected", &self.is_rejected)
            .finish_non_exhaustive()
    }
}

/// A set of section indices.
#[derive(Clone)]
pub(crate) struct SectionSet(InlineVec<u64, 1>);

impl Blank for u64 {
    const BLANK: Self = 0;
}

impl Default for SectionSet {
    #[inline]
    fn default() -> Self {
        Self(InlineVec::EMPTY)
    }
}

impl SectionSet {
    /// Returns whether the index is new.
    #[inline]
    pub(crate) fn insert(&mut self, index: usize) -> bool {
        let is_new = !self.contains(index);
        while self.0.len() <= index / 64 {
            self.0.push(0);
        }
        self.0[index / 64] |= 1 << (index % 64);
        is_new
    }

    #[inline]
    pub(crate) fn contains(&self, index: usize) -> bool {
        self.0.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 == 1)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> {
        (0..self.0.len() * 64).filter(|&index| self.contains(index))
    }
}

impl Extend<usize> for SectionSet {
    #[inline]
    fn extend<I: IntoIterator<Item = usize>>(&mut self, indices: I) {
        indices.into_iter().for_each(|index| _ = self.insert(index));
    }
}

impl fmt::Debug for SectionSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
