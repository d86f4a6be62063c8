//! A body, read for its MCPTT and MCVideo channels.

use std::fmt;

use super::view::Channel;
use crate::control::protocol::Protocol;
use crate::control::section::{Control, report_strays};
use crate::diagnostic::Diagnostics;
use crate::error::ParseError;
use crate::mcptt::fmtp::protocol::Mcptt;
use crate::sdp::body::Body;
use crate::sdp::few::Few;
use crate::sdp::section::Section;

/// An SDP body, read for its control channels. It borrows the text.
///
/// A body may have none, as that of a private call without floor control.
///
/// ```
/// use mbcp::Code;
/// use mbcp::mcptt::Sdp;
///
/// let sdp = Sdp::parse("m=application 2000 udp MCPTT\na=fmtp:MCPTT mc_queing;mc_priority=0")?;
/// let fmtp = &sdp.channels()[0].formats()[0];
/// assert_eq!((fmtp.queueing(), fmtp.priority()), (Some(true), None));
///
/// let codes: Vec<_> = sdp.diagnostics().iter().map(|found| found.code()).collect();
/// assert_eq!(codes, [Code::Alias, Code::BadValue]);
/// # Ok::<(), mbcp::ParseError>(())
/// ```
#[derive(Clone)]
pub struct Sdp<'a> {
    pub(crate) body: Body<'a>,
    channels: Few<Channel<'a>>,
    diagnostics: Diagnostics,
}

impl<'a> Sdp<'a> {
    /// Reads a whole body, a lone section or a lone `a=fmtp:` line. Its faults go to
    /// [`diagnostics`](Self::diagnostics).
    ///
    /// # Errors
    ///
    /// If there is no SDP, or it is over 1 MiB, 1,024 sections or 256 parameters a channel.
    pub fn parse(body: &'a (impl AsRef<[u8]> + ?Sized)) -> Result<Self, ParseError> {
        Self::read(body.as_ref())
    }

    fn read(text: &'a [u8]) -> Result<Self, ParseError> {
        let body = Body::read(text, Mcptt::is_format)?;
        let (mut channels, mut diagnostics) = (Few::new(), Diagnostics::new());
        report_strays::<Mcptt>(&body, &mut diagnostics);
        for section in body.floors() {
            // A channel has no bindings, so an `a=floorid` means nothing here.
            channels.push(Channel(Control::read(section, &body, &mut diagnostics, |_, _| {})?));
        }
        Ok(Self { body, channels, diagnostics })
    }

    /// The text that was read, which the spans of diagnostics refer to.
    pub fn as_bytes(&self) -> &'a [u8] {
        self.body.text
    }

    /// Every section in order. [`Section::is_floor`] holds for the channels.
    pub fn sections(&self) -> &[Section<'a>] {
        &self.body.sections
    }

    /// The control channels, in order.
    pub fn channels(&self) -> &[Channel<'a>] {
        &self.channels
    }

    /// The faults that show without knowing whether the body is an offer or an answer.
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.diagnostics
    }

    pub(crate) fn channel_at(&self, index: usize) -> Option<&Channel<'a>> {
        self.channels.get(self.channels.binary_search_by_key(&index, Channel::index).ok()?)
    }
}

impl fmt::Debug for Sdp<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sdp")
            .field("sections", &self.sections())
            .field("channels", &self.channels)
            .field("diagnostics", &self.diagnostics)
            .finish_non_exhaustive()
    }
}
