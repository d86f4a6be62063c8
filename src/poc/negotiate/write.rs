//! An answer as text: its floor sections alone, or written into the host's own answer.

use super::answer::Answer;
use crate::control::answer_text;
use crate::control::settled::Settled;
use crate::error::WriteError;
use crate::poc::fmtp::protocol::Poc;

impl Answer<'_> {
    /// Appends the floor sections to `out`, with CRLF. A lone fmtp line is answered by one.
    ///
    /// Each [accepted](Self::accepted) floor takes the next of `ports`; a rejected one takes none.
    /// Bindings name streams by the offer's labels, which the host must give to its own. This
    /// does not allocate if `out` has room.
    ///
    /// # Errors
    ///
    /// If the ports run out or one is 0. Then `out` is as it was.
    pub fn write_floors(
        &self,
        out: &mut String,
        ports: impl IntoIterator<Item = u16>,
    ) -> Result<(), WriteError> {
        answer_text::write_floors(&self.offer.body, self.settled(), ports, out)
    }

    /// Writes the floors into the host's own answer, and returns the whole body.
    ///
    /// `local` has either the offer's media sections in order, or all of its sections; then
    /// whatever stands at a floor's position is replaced. The lines under an `m=application`
    /// there stay, but for fmtp, rtpmap, floorid and direction, and unless it has port 0. Each
    /// [accepted](Self::accepted) floor takes the next of `ports`; a rejected one takes none.
    ///
    /// Media that must be rejected gets port 0. A bound stream is named by its own label, and
    /// gets the offer's if it has none. A stream that the host rejected is not bound, and a floor
    /// that is left with none gets port 0, though it takes its port: see
    /// [`with_media`](Self::with_media). A floor with no address gets that of a stream in use.
    /// New lines take `local`'s line ends. Every other byte stays.
    ///
    /// # Errors
    ///
    /// [`WriteError::LoneFmtp`] if the offer or `local` is only an fmtp line. All others are the
    /// host's fault: `local` is not SDP, fits neither shape or has an unusable label, or the ports
    /// run out or one is 0.
    pub fn write_into(
        &self,
        local: impl AsRef<[u8]>,
        ports: impl IntoIterator<Item = u16>,
    ) -> Result<Vec<u8>, WriteError> {
        let must_go = |stream| self.rejected_media.contains(stream);
        answer_text::write_into(&self.offer.body, self.settled(), must_go, local.as_ref(), ports)
    }

    fn settled(&self) -> impl Iterator<Item = &Settled<'_, Poc>> {
        self.floors.iter().map(|floor| &floor.settled)
    }
}
