//! A leg takes the peer's offer, and answers it.

use super::error::SessionError;
use super::leg::{Finality, Leg, read_peer};
use super::negotiation::{Negotiation, Occasion, Verdict};
use super::report::Report;
use super::state::Turn;
use crate::control::answer_text;
use crate::diagnostic::{Code, Diagnostics};
use crate::error::WriteError;
use crate::sdp::body::Body;
use crate::sdp::history::Party;

impl<P: Negotiation> Leg<P> {
    /// Reads the peer's offer, if it is one that the call can take now.
    pub fn receive<'a>(&self, text: &'a [u8]) -> Result<(P::Sdp<'a>, Occasion), SessionError> {
        self.ensure_no_open_offer()?;
        let (offer, mut faults) = (read_peer::<P>(text)?, Diagnostics::new());
        self.call.review_offer(Party::Far, &offer, &mut faults);
        faults.forbid(Code::SectionRemoved).map_err(SessionError::BadOffer)?;
        Ok((offer, self.call.occasion_of(Party::Far, text)))
    }

    /// Writes `verdict` into the host's `media` as our answer to `offer`, and moves the call on.
    pub fn reply(
        &mut self,
        offer: &P::Sdp<'_>,
        mut verdict: Verdict<'_, P>,
        media: &[u8],
        ports: impl IntoIterator<Item = u16>,
        finality: Finality,
    ) -> Result<Report<P>, SessionError> {
        for floor in &mut verdict.floors {
            let hold = self.call.floor_at(floor.index).and_then(|standing| standing.hold);
            floor.direction = floor.direction.and(hold.unwrap_or_default());
        }
        let (offered, ports) = (P::body(offer), self.ports_for(&verdict, ports));
        let body = match self.call.occasion_of(Party::Far, offered.text).is_refresh() {
            true => self.answer_refresh(offer, &mut verdict, media, &ports)?,
            false => self.stamp(verdict.write(offered, media, &ports)?)?,
        };

        let next = {
            let reread = |text| P::parse(text).map_err(WriteError::from);
            let (offer, answer) = (&reread(offered.text)?, &reread(&body)?);
            let turn = Turn { sender: Party::Far, offerer: self.role().peer(), offer, answer };
            self.call
                .after(&turn, |index, checked| verdict.agreed_at(index).unwrap_or(checked))
                .call
        };
        self.call.review_offer(Party::Far, offer, &mut verdict.offer_faults);
        (self.written, self.open) = (Some(body[..].into()), None);
        let changes = self.move_on(next, finality);
        Ok(Report::new(body, changes, verdict.offer_faults, &verdict.floors))
    }

    /// A port for each accepted floor. One that stands keeps its own, and a new one takes the
    /// next of `spare` that none of those has. A 0 stands for a port that is lacking.
    pub fn ports_for(
        &self,
        verdict: &Verdict<'_, P>,
        spare: impl IntoIterator<Item = u16>,
    ) -> Vec<u16> {
        let accepted = || verdict.floors.iter().filter(|floor| floor.is_accepted());
        let own = |index| self.call.floor_at(index).map(|standing| standing.port);
        let taken: Vec<_> = accepted().filter_map(|floor| own(floor.index)).collect();
        // The bound keeps an endless supply of one port from holding us up.
        let spare = spare.into_iter().take(usize::from(u16::MAX));
        let mut spare = spare.filter(|port| !taken.contains(port));
        accepted().map(|it| own(it.index).or_else(|| spare.next()).unwrap_or(0)).collect()
    }
}

impl<P: Negotiation> Verdict<'_, P> {
    pub fn write(
        &self,
        offer: &Body<'_>,
        media: &[u8],
        ports: &[u16],
    ) -> Result<Vec<u8>, WriteError> {
        let must_go = |stream| self.rejected_media.contains(stream);
        answer_text::write_into(offer, self.floors.iter(), must_go, media, ports.iter().copied())
    }

    pub fn agreed_at(&self, index: usize) -> Option<P::Agreed> {
        let nth = self.floors.binary_search_by_key(&index, |floor| floor.index).ok()?;
        Some(self.floors[nth].terms()?.agreed.clone())
    }

    /// The error that refuses the offer for leaving nothing.
    pub fn into_refusal(self) -> SessionError {
        let rejections = self.floors.iter().filter_map(|it| Some((it.index, it.rejection()?)));
        SessionError::NotAcceptable {
            rejections: rejections.collect(),
            diagnostics: self.offer_faults,
        }
    }
}
