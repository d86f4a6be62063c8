use std::fmt;

use super::sdp::Sdp;
use crate::control::answer_text::read_local;
use crate::error::WriteError;
use crate::mcptt::fmtp::list::Fmtp;
use crate::mcptt::fmtp::protocol::Mcptt;
use crate::sdp::binding::Bindings;
use crate::sdp::edit::{self, Slot, Slots};
use crate::sdp::outgoing::Outgoing;

/// A control channel for an offer. It displays as its lines with CRLF.
///
/// ```
/// use mbcp::mcptt::{ChannelSection, Fmtp, Format};
///
/// let channel = ChannelSection::new(2000, Fmtp::offer(Format::Mcptt).queueing(true).build()?);
/// assert_eq!(
///     channel.write_into("v=0\nm=audio 3456 RTP/AVP 97\n")?,
///     b"v=0\nm=audio 3456 RTP/AVP 97\nm=application 2000 udp MCPTT\na=fmtp:MCPTT mc_queueing\n"
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct ChannelSection {
    port: u16,
    fmtp: Fmtp,
}

impl ChannelSection {
    /// A channel that receives on `port`.
    pub fn new(port: u16, fmtp: Fmtp) -> Self {
        Self { port, fmtp }
    }

    /// Appends the channel to the host's own body, with that body's line ends. Every other byte
    /// stays.
    ///
    /// # Errors
    ///
    /// If `local` is not SDP, or has a channel with an error.
    pub fn write_into(&self, local: impl AsRef<[u8]>) -> Result<Vec<u8>, WriteError> {
        let local = read_local::<Mcptt>(local.as_ref())?;
        let kept = local.sections.iter().map(|own| Slot::Kept { own });
        let slots: Slots<_> =
            kept.chain([Slot::Floor { own: None, floor: self.outgoing() }]).collect();
        let body = edit::write(&local, &slots, None)?;
        Sdp::parse(&body)?.diagnostics().validate()?;
        Ok(body)
    }

    fn outgoing(&self) -> Outgoing<'_, Fmtp> {
        Outgoing {
            port: self.port,
            formats: [&self.fmtp].into_iter().collect(),
            direction: None,
            bindings: Bindings::new(),
        }
    }
}

impl fmt::Display for ChannelSection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.outgoing().put(&mut text, |_| None::<&str>);
        f.write_str(&text)
    }
}
