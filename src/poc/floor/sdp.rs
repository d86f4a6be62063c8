//! A body, read for its TBCP and MBCP floors.

use std::cell::LazyCell;
use std::fmt;

use super::view::Floor;
use crate::control::protocol::Protocol;
use crate::control::section::{Control, report_strays};
use crate::diagnostic::{Code, Diagnostics, Severity, Span};
use crate::error::ParseError;
use crate::poc::fmtp::protocol::Poc;
use crate::sdp::binding::{Binding, Bindings, Labels, streams_of};
use crate::sdp::body::Body;
use crate::sdp::few::Few;
use crate::sdp::section::Section;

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
    pub(crate) body: Body<'a>,
    floors: Few<Floor<'a>>,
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
    pub fn parse(body: &'a (impl AsRef<[u8]> + ?Sized)) -> Result<Self, ParseError> {
        Self::read(body.as_ref())
    }

    fn read(text: &'a [u8]) -> Result<Self, ParseError> {
        let body = Body::read(text, Poc::is_format)?;
        let (mut floors, mut faults) = (Few::new(), Diagnostics::new());
        report_strays::<Poc>(&body, &mut faults);

        let (labels, speech, only_floor) = (Labels::of(&body), body.speech(), only_floor(&body));
        let is_simple = LazyCell::new(|| is_simple(&body));
        for section in body.floors() {
            let mut bindings = Bindings::new();
            let control = Control::read(section, &body, &mut faults, |line, faults| {
                if let Some(binding) = Binding::read(line, &body, &labels, faults) {
                    bindings.push(binding);
                }
            })?;
            if bindings.is_empty() && only_floor == Some(section.index()) && speech.is_some() {
                bindings.push(Binding::new(None, speech));
            }
            let controls_speech = streams_of(&bindings).any(|stream| Some(stream) == speech);
            let floor = Floor { control, bindings, controls_speech };
            if !section.is_rejected() && !floor.has_multimedia() && !*is_simple {
                report_multimedia_required(section.media_line(), &mut faults);
            }
            floors.push(floor);
        }
        Ok(Self { body, floors, diagnostics: faults })
    }

    /// The text that was read, which the spans of diagnostics refer to.
    pub fn as_bytes(&self) -> &'a [u8] {
        self.body.text
    }

    /// Every section, floors included, in order. A lone fmtp line counts as one.
    pub fn sections(&self) -> &[Section<'a>] {
        &self.body.sections
    }

    /// The floor-control sections, in order.
    pub fn floors(&self) -> &[Floor<'a>] {
        &self.floors
    }

    /// The speech stream: the first audio in use with `i=speech`, else the first audio in use.
    pub fn speech(&self) -> Option<&Section<'a>> {
        self.sections().get(self.body.speech()?)
    }

    /// The faults that show without knowing who sent the body or what it answers.
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.diagnostics
    }

    pub(crate) fn floor_at(&self, index: usize) -> Option<&Floor<'a>> {
        self.floors.get(self.floors.binary_search_by_key(&index, Floor::index).ok()?)
    }
}

/// The position of the one floor, not counting those at port 0 if there are several.
fn only_floor(body: &Body<'_>) -> Option<usize> {
    let is_alone = body.floors().count() == 1;
    let mut counted = body.floors().filter(|floor| is_alone || !floor.is_rejected());
    counted.next().filter(|_| counted.next().is_none()).map(Section::index)
}

/// Whether a body can do without multimedia: it has no media, or speech and one floor.
pub(crate) fn is_simple(body: &Body<'_>) -> bool {
    let floors = body.floors().filter(|floor| !floor.is_rejected());
    match body.streams().count() {
        0 => true,
        1 => body.speech().is_some() && floors.count() == 1,
        _ => false,
    }
}

pub(crate) fn report_multimedia_required(media_line: Span, faults: &mut Diagnostics) {
    faults.add(Severity::Error, Code::MultimediaRequired, media_line, || {
        (
            "without multimedia, a session is one speech stream and one floor",
            "give this floor `multimedia=1`, or give the other sections port 0",
        )
    });
}

impl fmt::Debug for Sdp<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sdp")
            .field("sections", &self.sections())
            .field("floors", &self.floors)
            .field("diagnostics", &self.diagnostics)
            .finish_non_exhaustive()
    }
}
