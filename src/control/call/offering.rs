//! A leg makes an offer, and takes the peer's answer.

use super::compose::Composer;
use super::error::SessionError;
use super::leg::{Finality, Leg, OpenOffer, read_peer};
use super::negotiation::{Checked, Negotiation};
use super::plan::Plan;
use super::report::Report;
use super::state::{Call, Step, Turn};
use crate::control::answer_text::read_local;
use crate::diagnostic::Code;
use crate::error::WriteError;
use crate::sdp::body::Body;
use crate::sdp::history::Party;
use crate::sdp::layout::Layout;
use crate::sdp::section_set::SectionSet;

/// What a body is put together for. Only a new offer opens a stream that the call does not use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Offer,
    Refresh,
    /// It tells what stands, whether or not our role may offer that.
    Description,
}

impl<P: Negotiation> Leg<P> {
    pub fn offer(&mut self, media: &[u8], plan: &Plan<P>) -> Result<Vec<u8>, SessionError> {
        self.ensure_no_open_offer()?;
        let (body, open) = self.compose(media, plan, Purpose::Offer)?;
        self.send_offer(body, open)
    }

    pub fn refresh(&mut self) -> Result<Vec<u8>, SessionError> {
        self.ensure_no_open_offer()?;
        let body = match self.repeatable_body() {
            Some(body) => body.to_vec(),
            None => self.as_it_stands(Purpose::Refresh)?,
        };
        self.send_offer(body, OpenOffer::default())
    }

    pub fn in_use(&self) -> Result<Vec<u8>, SessionError> {
        self.as_it_stands(Purpose::Description)
    }

    /// Our body in force, with what stands in its floors and port 0 for all that does not.
    fn as_it_stands(&self, purpose: Purpose) -> Result<Vec<u8>, SessionError> {
        let own = self.own_body().ok_or(SessionError::NothingAgreed)?;
        Ok(self.compose(own, &Plan::default(), purpose)?.0)
    }

    /// Gives a whole offer its version, and holds it open.
    pub fn send_offer(&mut self, body: Vec<u8>, open: OpenOffer) -> Result<Vec<u8>, SessionError> {
        let body = self.stamp(body)?;
        (self.written, self.open) = (Some(body[..].into()), Some(open));
        Ok(body)
    }

    /// Takes the peer's answer. A final one that cannot be taken ends the offer all the same.
    pub fn take_answer(
        &mut self,
        answer: &[u8],
        finality: Finality,
    ) -> Result<Report<P>, SessionError> {
        let offer = self.open_offer()?.to_vec();
        let policies = self.policies.clone();
        let heed = |index, agreed| P::heed(agreed, policies.at(index));
        let taken = self.settle(&offer, answer, finality, heed).map(|(report, _)| report);
        if taken.is_err() && finality == Finality::Final {
            self.abandon_offer();
        }
        taken
    }

    /// The offer that waits for its final answer.
    pub fn open_offer(&self) -> Result<&[u8], SessionError> {
        self.written.as_deref().filter(|_| self.open.is_some()).ok_or(SessionError::NoOffer)
    }

    /// What held when the open offer was made: a second answer takes the place of the first.
    pub fn before_open_offer(&self) -> &Call<P> {
        let is_answered = self.open.as_ref().is_some_and(|open| open.is_answered_early);
        self.fallback.as_ref().filter(|_| is_answered).unwrap_or(&self.call)
    }

    /// Moves the call on by `answer` to `offer`, a copy of the [open](Self::open_offer) one.
    pub fn settle<'a>(
        &mut self,
        offer: &'a [u8],
        answer: &'a [u8],
        finality: Finality,
        amend: impl Fn(usize, P::Agreed) -> P::Agreed,
    ) -> Result<(Report<P>, P::Outcome<'a>), SessionError> {
        let open = self.open.clone().ok_or(SessionError::NoOffer)?;
        let (offered, answered) =
            (P::parse(offer).map_err(WriteError::from)?, read_peer::<P>(answer)?);
        let turn =
            Turn { sender: Party::Near, offerer: self.role(), offer: &offered, answer: &answered };
        let Step { mut outcome, mut call } = self.before_open_offer().after(&turn, amend);

        let Checked { floors, answer_faults, .. } = P::parts(&mut outcome);
        answer_faults.forbid(Code::SectionMismatch).map_err(SessionError::BadAnswer)?;
        for floor in &mut call.floors {
            let wished = open.holds.iter().find(|(index, _)| *index == floor.index);
            floor.hold = wished.map(|&(_, direction)| direction).or(floor.hold);
        }
        let changes = self.move_on(call, finality);
        if open.is_answered_early && finality == Finality::Final {
            self.fallback = None;
        }
        self.open =
            (finality == Finality::Early).then_some(OpenOffer { is_answered_early: true, ..open });
        let floors = floors.iter().map(|floor| &**floor);
        Ok((Report::new(answer.to_vec(), changes, answer_faults.clone(), floors), outcome))
    }

    /// The positions of the call's streams and floors.
    pub(super) fn positions_in_use(&self) -> SectionSet {
        let mut in_use: SectionSet = self.call.floors.iter().map(|floor| floor.index).collect();
        if let Some(last) = self.call.exchange()
            && let Some((offer, answer)) = read::<P>(&last.offer).zip(read::<P>(&last.answer))
        {
            in_use.extend(offer.streams().map(|it| it.index()).filter(|&it| answer.has_stream(it)));
        }
        in_use
    }

    fn compose(
        &self,
        media: &[u8],
        plan: &Plan<P>,
        purpose: Purpose,
    ) -> Result<(Vec<u8>, OpenOffer), SessionError> {
        let local = read_local::<P>(media)?;
        let last_offer = self.call.exchange().and_then(|last| read::<P>(&last.offer));
        let sections = last_offer.as_ref().map_or(&[][..], |offer| &offer.sections);
        let layout = Layout { sections, in_use: self.positions_in_use() };

        let mut composer = Composer::new(&local, &layout, &self.policies, purpose)?;
        composer.carry_over(&self.call.floors, plan)?;
        plan.new_floors.iter().try_for_each(|floor| composer.add(floor))?;
        let holds = composer.holds();
        let body = composer.write(self.own_body().and_then(read::<P>).as_ref())?;

        if purpose != Purpose::Description {
            let offer = P::parse(&body).map_err(WriteError::from)?;
            P::faults_of_offer(&offer, self.role()).validate().map_err(WriteError::from)?;
        }
        Ok((body, OpenOffer { holds, is_answered_early: false }))
    }
}

/// Reads a body of the call again. It was read when it came, so this does not fail.
fn read<P: Negotiation>(text: &[u8]) -> Option<Body<'_>> {
    Body::read(text, P::is_format).ok()
}
