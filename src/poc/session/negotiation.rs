//! How PoC takes part in the code for a whole call.

use super::offer_params;
use crate::control::call::negotiation::{Checked, Negotiation, Occasion, Verdict};
use crate::control::role::Role;
use crate::control::section::Control;
use crate::diagnostic::Diagnostics;
use crate::error::ParseError;
use crate::poc::floor::sdp::Sdp;
use crate::poc::fmtp::list::Fmtp;
use crate::poc::fmtp::protocol::Poc;
use crate::poc::fmtp::table::Param;
use crate::poc::fmtp::value::Value;
use crate::poc::negotiate::agreed::Agreed;
use crate::poc::negotiate::answer::Answer;
use crate::poc::negotiate::change::Change;
use crate::poc::negotiate::check::Outcome;
use crate::poc::negotiate::policy::Policy;
use crate::poc::negotiate::standing::faults_of;
use crate::sdp::binding::Binding;
use crate::sdp::body::Body;

impl Negotiation for Poc {
    type Policy = Policy;
    type Change = Change;
    type Sdp<'a> = Sdp<'a>;
    type Outcome<'a> = Outcome<'a>;

    fn parse(text: &[u8]) -> Result<Sdp<'_>, ParseError> {
        Sdp::parse(text)
    }

    fn body<'s, 'a>(sdp: &'s Self::Sdp<'a>) -> &'s Body<'a> {
        &sdp.body
    }

    fn floor_at<'s, 'a>(
        sdp: &'s Self::Sdp<'a>,
        index: usize,
    ) -> Option<(&'s Control<'a, Self>, &'s [Binding<'a>])> {
        sdp.floor_at(index).map(|floor| (&floor.control, floor.bindings()))
    }

    fn faults_of_offer(offer: &Sdp<'_>, offerer: Role) -> Diagnostics {
        faults_of(offer, offerer)
    }

    fn check<'a>(
        offer: &Sdp<'_>,
        answer: &Self::Sdp<'a>,
        offerer: Role,
        _: Occasion,
    ) -> Self::Outcome<'a> {
        offer.check_answer(answer, offerer)
    }

    fn parts<'o, 'a>(outcome: &'o mut Self::Outcome<'a>) -> Checked<'o, 'a, Self> {
        Checked {
            floors: outcome.floors.iter_mut().map(|floor| &mut floor.settled).collect(),
            offer_faults: &mut outcome.offer_diagnostics,
            answer_faults: &mut outcome.answer_diagnostics,
        }
    }

    fn following(now: &Agreed, earlier: &Agreed, occasion: Occasion) -> Agreed {
        let mut now = now.clone();
        // What a client wrote as an answer could not hold its parameters either.
        now.silence.on_client_params |= occasion == Occasion::RepeatedAnswer;
        now.following(earlier).wanting_listener(occasion.is_refresh() && earlier.listen_only_lost)
    }

    fn lasting(agreed: &Agreed) -> Agreed {
        agreed.lasting()
    }

    fn changes(now: &Agreed, earlier: &Agreed) -> Vec<Change> {
        now.differences_from(earlier)
    }

    fn acting_as(policy: Policy, role: Role) -> Policy {
        Policy { role, ..policy }
    }

    fn offer_again(
        standing: &Agreed,
        policy: &Policy,
        wishes: &[(Param, Value)],
    ) -> Result<Fmtp, String> {
        offer_params::again(standing, policy, wishes)
    }

    fn describe(standing: &Agreed, _: Role) -> Fmtp {
        standing.description()
    }

    fn check_offer(fmtp: &Fmtp, policy: &Policy) -> Result<(), String> {
        offer_params::check(fmtp, policy)
    }

    #[cfg(feature = "serde")]
    fn unrounded(mut stored: Agreed, settled: &Agreed) -> Agreed {
        // By default serde_json may miss a float's last digit.
        if let Some((read, exact)) = stored.compfactor().zip(settled.compfactor())
            && (read.get() / exact.get() - 1.0).abs() < 1e-12
        {
            stored.values.compfactor = Some(exact);
        }
        stored
    }

    fn heed(agreed: Agreed, policy: &Policy) -> Agreed {
        agreed.wanting_listener(policy.limits.is_listen_only())
    }
}

impl<'a> From<&Answer<'a>> for Verdict<'a, Poc> {
    fn from(answer: &Answer<'a>) -> Self {
        Self {
            floors: answer.floors().iter().map(|floor| floor.settled.clone()).collect(),
            rejected_media: answer.reject_media().collect(),
            offer_faults: answer.diagnostics().clone(),
        }
    }
}
