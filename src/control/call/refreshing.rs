//! A leg answers an offer that repeats the peer's last body (RFC 3264, section 8).

use super::error::SessionError;
use super::leg::Leg;
use super::negotiation::{Negotiation, Occasion, Verdict};
use crate::diagnostic::Code;
use crate::sdp::origin;

impl<P: Negotiation> Leg<P> {
    /// A refresh opens nothing. It gets our last body back, if that still says what we would.
    pub(super) fn answer_refresh(
        &self,
        offer: &P::Sdp<'_>,
        verdict: &mut Verdict<'_, P>,
        media: &[u8],
        ports: &[u16],
    ) -> Result<Vec<u8>, SessionError> {
        let (in_use, offered) = (self.positions_in_use(), P::body(offer));
        let closes_a_stream = verdict.rejected_media.iter().any(|stream| in_use.contains(stream));
        let streams = offered.streams().map(|stream| stream.index());
        verdict.rejected_media.extend(streams.filter(|&stream| !in_use.contains(stream)));

        let write = |media| self.stamp(verdict.write(offered, media, ports)?);
        let fresh = write(media)?;
        Ok(match self.repeatable_body() {
            Some(last)
                if !closes_a_stream
                    && self.is_left_standing_by(verdict)
                    && self.is_valid_answer(offer, last)
                    && write(last).is_ok_and(|again| origin::is_repeat(&again, &fresh)) =>
            {
                last.to_vec()
            }
            _ => fresh,
        })
    }

    fn is_left_standing_by(&self, verdict: &Verdict<'_, P>) -> bool {
        self.call.floors.iter().all(|floor| {
            verdict.agreed_at(floor.index).is_some_and(|now| {
                let now = P::following(&now, &floor.agreed, Occasion::RepeatedAnswer);
                P::lasting(&now) == P::lasting(&floor.agreed)
            })
        })
    }

    /// Our last body may have been an offer, which asked for more than the peer's repeats.
    fn is_valid_answer(&self, offer: &P::Sdp<'_>, body: &[u8]) -> bool {
        P::parse(body).is_ok_and(|answer| {
            let mut outcome = P::check(offer, &answer, self.role().peer(), Occasion::RepeatedOffer);
            let faults = P::parts(&mut outcome).answer_faults;
            faults.remove(Code::WrongRole);
            faults.validate().is_ok()
        })
    }
}
