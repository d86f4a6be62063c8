//! What holds in a call, and how an exchange moves it on. Sessions and observers share this.

use std::mem;

use super::live_floor::{LiveFloor, floor_at};
use super::negotiation::{Checked, Negotiation, Occasion};
use crate::control::role::Role;
use crate::control::settled::Settled;
use crate::diagnostic::{Code, Diagnostics};
use crate::sdp::address::OwnedEndpoint;
use crate::sdp::binding::OwnedBinding;
use crate::sdp::history::{Exchange, Party, report_if_stale};

/// A call after some exchanges. A failed one leaves no trace: just keep the earlier value.
#[derive(Clone, Debug)]
pub(crate) struct Call<P: Negotiation> {
    /// The last exchange in which a party said something new.
    pub last: Option<(Exchange, Occasion)>,
    /// In order, as the near party sees them.
    pub floors: Vec<LiveFloor<P::Agreed>>,
}

/// An offer, by whom, and its answer.
pub(crate) struct Turn<'t, 'a, P: Negotiation> {
    pub sender: Party,
    /// The sender's role.
    pub offerer: Role,
    pub offer: &'t P::Sdp<'a>,
    pub answer: &'t P::Sdp<'a>,
}

/// One exchange, judged as a part of its call.
pub(crate) struct Step<'a, P: Negotiation> {
    pub outcome: P::Outcome<'a>,
    /// What holds if the exchange succeeds.
    pub call: Call<P>,
}

impl<P: Negotiation> Default for Call<P> {
    fn default() -> Self {
        Self { last: None, floors: Vec::new() }
    }
}

impl<P: Negotiation> Call<P> {
    pub fn floor_at(&self, index: usize) -> Option<&LiveFloor<P::Agreed>> {
        floor_at(&self.floors, index)
    }

    pub fn exchange(&self) -> Option<&Exchange> {
        self.last.as_ref().map(|(exchange, _)| exchange)
    }

    pub fn occasion_of(&self, sender: Party, offer: &[u8]) -> Occasion {
        match &self.last {
            None => Occasion::First,
            Some((last, _)) if !last.is_repeated_in(sender, offer) => Occasion::Later,
            Some((last, was)) if last.offerer == sender && *was != Occasion::RepeatedAnswer => {
                Occasion::RepeatedOffer
            }
            Some(_) => Occasion::RepeatedAnswer,
        }
    }

    /// Amends `faults`, those of `offer` by itself, by what the call shows.
    pub fn review_offer(&self, sender: Party, offer: &P::Sdp<'_>, faults: &mut Diagnostics) {
        let (Some(last), offer) = (self.exchange(), P::body(offer)) else { return };
        last.review_offer(sender, offer, faults);
        if last.is_repeated_in(sender, offer.text) {
            faults.remove(Code::WrongRole);
        }
    }

    /// Judges the next exchange. `amend` may add what a party knows of a floor and no body says.
    pub fn after<'a>(
        &self,
        turn: &Turn<'_, 'a, P>,
        amend: impl Fn(usize, P::Agreed) -> P::Agreed,
    ) -> Step<'a, P> {
        let (offer, answer) = (P::body(turn.offer).text, P::body(turn.answer).text);
        let occasion = self.occasion_of(turn.sender, offer);
        if let Some((last, was)) = &self.last
            && occasion.is_refresh()
            && last.is_repeated_in(turn.sender.other(), answer)
        {
            return self.after_both_repeat(turn, last.offerer, *was, amend);
        }

        let mut outcome = P::check(turn.offer, turn.answer, turn.offerer, occasion);
        let Checked { mut floors, offer_faults, answer_faults } = P::parts(&mut outcome);
        self.review_offer(turn.sender, turn.offer, offer_faults);
        if let Some(last) = self.exchange() {
            report_if_stale(last.body_of(turn.sender.other()), answer, answer_faults);
        }
        for floor in &mut floors {
            let Ok(terms) = &mut floor.terms else { continue };
            terms.agreed = amend(floor.index, terms.agreed.clone());
            if let Some(earlier) = self.floor_at(floor.index) {
                terms.agreed = P::following(&terms.agreed, &earlier.agreed, occasion);
            }
            if occasion.is_refresh() {
                terms.agreed = P::lasting(&terms.agreed);
            }
        }
        let still_held = |floor: LiveFloor<_>| LiveFloor {
            hold: self.floor_at(floor.index).and_then(|earlier| earlier.hold),
            ..floor
        };
        let floors = floors.iter().filter_map(|it| turn.live_floor(it)).map(still_held).collect();
        let exchange =
            Exchange { offerer: turn.sender, offer: offer.into(), answer: answer.into() };
        Step { outcome, call: Self { last: Some((exchange, occasion)), floors } }
    }

    /// Both bodies mean what they meant when `first_sender` offered, whoever offers now.
    fn after_both_repeat<'a>(
        &self,
        turn: &Turn<'_, 'a, P>,
        first_sender: Party,
        occasion: Occasion,
        amend: impl Fn(usize, P::Agreed) -> P::Agreed,
    ) -> Step<'a, P> {
        let mut call = self.clone();
        for LiveFloor { index, agreed, .. } in &mut call.floors {
            let amended = amend(*index, agreed.clone());
            *agreed = P::lasting(&P::following(&amended, agreed, Occasion::RepeatedAnswer));
        }

        let is_reversed = first_sender != turn.sender;
        let mut outcome = match is_reversed {
            true => P::check(turn.answer, turn.offer, turn.offerer.peer(), occasion),
            false => P::check(turn.offer, turn.answer, turn.offerer, occasion),
        };
        let Checked { floors, offer_faults, answer_faults } = P::parts(&mut outcome);
        offer_faults.remove(Code::WrongRole);
        answer_faults.remove(Code::WrongRole);
        if is_reversed {
            mem::swap(offer_faults, answer_faults);
        }
        for floor in floors {
            let (Ok(terms), Some(standing)) = (&mut floor.terms, call.floor_at(floor.index)) else {
                continue;
            };
            terms.agreed = standing.agreed.clone();
            if let Some((answered, _)) =
                P::floor_at(turn.answer, floor.index).filter(|_| is_reversed)
            {
                (floor.peer, floor.direction) = (answered.address, floor.direction.mirrored());
            }
        }
        Step { outcome, call }
    }
}

impl<P: Negotiation> Turn<'_, '_, P> {
    /// One of its floors as the near party sees it, if that is accepted.
    pub fn live_floor(&self, settled: &Settled<'_, P>) -> Option<LiveFloor<P::Agreed>> {
        let (index, agreed) = (settled.index, settled.terms()?.agreed.clone());
        let ((offered, bindings), (answered, _)) =
            (P::floor_at(self.offer, index)?, P::floor_at(self.answer, index)?);
        let (near, far, direction) = match self.sender {
            Party::Near => (offered.address, answered.address, settled.direction),
            Party::Far => (answered.address, offered.address, settled.direction.mirrored()),
        };
        let (offer, answer) = (P::body(self.offer), P::body(self.answer));
        let is_in_use = |stream| offer.has_stream(stream) && answer.has_stream(stream);
        let bindings: Vec<_> =
            bindings.iter().map(|it| OwnedBinding::of(&it.keeping(is_in_use))).collect();
        let speech = offer.speech();
        Some(LiveFloor {
            index,
            agreed,
            port: near.port.unwrap_or_default(),
            peer: far.peer().map(OwnedEndpoint::of),
            direction,
            hold: None,
            controls_speech: bindings
                .iter()
                .flat_map(|it| &it.streams)
                .any(|&it| Some(it) == speech),
            bindings,
        })
    }
}
