//! A borrowed view of an SDP body, and edits to one.

mod address;
mod binding;
mod edit;
mod faults;
mod floor;
mod floor_section;
mod lines;
mod media_line;
mod read;
mod section;
mod write;

use std::fmt;

pub use address::{Endpoint, Host};
pub use binding::Binding;
pub(crate) use binding::Bindings;
pub(crate) use edit::Editor;
pub(crate) use faults::multimedia_required;
pub use floor::Floor;
pub(crate) use floor::FloorState;
pub use floor_section::FloorSection;
pub use section::Section;
pub(crate) use section::SectionSet;
pub(crate) use write::FloorWriter;

use crate::ParseError;
use crate::diagnostic::Diagnostics;
use crate::inline_vec::InlineVec;

/// An SDP body, read for its floor control. It borrows the text.
///
/// Floors are parsed in full. Of other sections it notes only what floors refer to, and it
/// never judges them.
///
/// ```
/// use mbcp::{Priority, Sdp};
///
/// let sdp = Sdp::parse("m=application 2000 udp TBCP\na=fmtp:TBCP tb_priority=2; queuing=9")?;
/// let fmtp = &sdp.floors()[0].formats()[0];
/// assert_eq!(fmtp.priority(), Some(Priority::HIGH));
/// assert_eq!(fmtp.queuing(), None);
///
/// let faults = sdp.diagnostics().validate().unwrap_err();
/// assert_eq!(faults.to_string(), "`queuing` cannot be `9` (bad-value)");
/// # Ok::<(), mbcp::ParseError>(())
/// ```
#[derive(Clone)]
pub struct Sdp<'a> {
    body: &'a [u8],
    /// Where the session-level lines end.
    head_end: usize,
    connection: Option<&'a [u8]>,
    speech: Option<u16>,
    sections: InlineVec<Section<'a>, 6>,
    floors: InlineVec<Floor<'a>, 1>,
    diagnostics: Diagnostics,
}

impl<'a> Sdp<'a> {
    /// Reads a whole body, a lone floor section or a lone `a=fmtp:` line, from bytes or text.
    ///
    /// Faults do not stop it: they go to [`diagnostics`](Self::diagnostics).
    ///
    /// # Errors
    ///
    /// If there is no SDP, or it is over 1 MiB, 1,024 sections or 256 parameters a floor.
    #[inline]
    pub fn parse(body: &'a (impl AsRef<[u8]> + ?Sized)) -> Result<Self, ParseError> {
        let mut sdp = Self::UNREAD;
        sdp.read(body.as_ref())?;
        Ok(sdp)
    }

    /// The text that was read, which the spans of diagnostics refer to.
    pub fn as_bytes(&self) -> &'a [u8] {
        self.body
    }

    /// Every section, floors included, in order. A lone fmtp line counts as one.
    #[inline]
    pub fn sections(&self) -> &[Section<'a>] {
        &self.sections
    }

    /// The floor-control sections, in order.
    #[inline]
    pub fn floors(&self) -> &[Floor<'a>] {
        &self.floors
    }

    /// The faults that show without knowing who sent the body or what it answers.
    #[inline]
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.diagnostics
    }

    pub(crate) fn floor_at(&self, index: usize) -> Option<&Floor<'a>> {
        self.floors.get(self.floors.binary_search_by_key(&index, Floor::index).ok()?)
    }

    pub(crate) fn is_lone_fmtp(&self) -> bool {
        self.sections.first().is_some_and(|section| section.is_lone_fmtp)
    }

    /// The sections that are neither floors nor at port 0.
    #[inline]
    pub(crate) fn streams(&self) -> impl Iterator<Item = &Section<'a>> {
        self.sections.iter().filter(|section| section.is_stream())
    }

    /// Whether it can do without multimedia: it has no media, or speech and one floor.
    #[inline]
    pub(crate) fn is_simple(&self) -> bool {
        let floors = self.floors.iter().filter(|floor| !floor.is_at_port_0());
        match self.streams().count() {
            0 => true,
            1 => self.speech().is_some() && floors.count() == 1,
            _ => false,
        }
    }

    /// The first audio stream with `i=speech`, else the first audio stream.
    #[inline]
    pub(crate) fn speech(&self) -> Option<usize> {
        self.speech.map(usize::from)
    }

    #[inline]
    fn find_speech(&self) -> Option<u16> {
        let audio = || self.streams().filter(|stream| stream.is_audio);
        audio().find(|stream| stream.says_speech).or_else(|| audio().next()).map(|it| it.index)
    }
}

impl fmt::Debug for Sdp<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sdp")
            .field("sections", &self.sections)
            .field("floors", &self.floors)
            .field("diagnostics", &self.diagnostics)
            .finish_non_exhaustive()
    }
}
