//! One party's side of a call, whatever its protocol.
//!
//! The bodies in force are stored, and of each floor only what they cannot tell. Reading settles
//! them again, and refuses a form whose parts do not fit together.

use serde::{Deserialize, Serialize};

use super::text::StoredText;
use crate::control::call::leg::{Leg, OpenOffer, read_peer};
use crate::control::call::live_floor::LiveFloor;
use crate::control::call::negotiation::{Negotiation, Occasion};
use crate::control::call::policies::Policies;
use crate::control::call::state::{Call, Turn};
use crate::control::role::Role;
use crate::diagnostic::Code;
use crate::sdp::direction::Direction;
use crate::sdp::history::{Exchange, Party};
use crate::sdp::origin::Origin;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a session")]
#[serde(bound(deserialize = "Policy: Deserialize<'de>, Agreed: Deserialize<'de>"))]
pub(crate) struct StoredLeg<Policy, Agreed> {
    pub policy: Policy,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    floor_policies: Vec<FloorPolicy<Policy>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    call: Option<StoredCall<Agreed>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    before_early_answer: Option<Before<Agreed>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    written: Option<StoredText>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    open_offer: Option<StoredOffer>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct FloorPolicy<Policy> {
    index: usize,
    policy: Policy,
}

/// It is empty before a call's first exchange, and there all the same.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, bound(deserialize = "Agreed: Deserialize<'de>"))]
struct Before<Agreed> {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    call: Option<StoredCall<Agreed>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredCall<Agreed> {
    offerer: Party,
    occasion: Occasion,
    offer: StoredText,
    answer: StoredText,
    floors: Vec<StoredFloor<Agreed>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredFloor<Agreed> {
    index: usize,
    agreed: Agreed,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    hold: Option<Direction>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredOffer {
    answered_early: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    holds: Vec<(usize, Direction)>,
}

impl<P: Negotiation> Leg<P> {
    pub fn to_stored(&self) -> StoredLeg<P::Policy, P::Agreed> {
        let by_position = self.policies.by_position();
        StoredLeg {
            policy: self.policies.usual().clone(),
            floor_policies: by_position
                .map(|(index, it)| FloorPolicy { index, policy: it.clone() })
                .collect(),
            call: store_call(&self.call),
            before_early_answer: self.fallback.as_ref().map(|it| Before { call: store_call(it) }),
            written: self.written.as_deref().map(StoredText::of),
            open_offer: self.open.clone().map(|open| StoredOffer {
                answered_early: open.is_answered_early,
                holds: open.holds,
            }),
        }
    }

    /// The error says which parts of `stored` do not fit together.
    pub fn from_stored(
        role: Role,
        stored: StoredLeg<P::Policy, P::Agreed>,
    ) -> Result<Self, String> {
        let mut policies = Policies::new(role, stored.policy);
        for FloorPolicy { index, policy } in stored.floor_policies {
            policies.set_at(index, Some(policy));
        }
        let fallback = stored.before_early_answer.map(|before| restore_call(role, before.call));
        let leg = Self {
            policies,
            call: restore_call(role, stored.call).map_err(|why| format!("in `call`: {why}"))?,
            fallback: fallback
                .transpose()
                .map_err(|why| format!("in `before_early_answer`: {why}"))?,
            written: stored.written.map(|text| text.into_bytes().into()),
            open: (stored.open_offer)
                .map(|it| OpenOffer { holds: it.holds, is_answered_early: it.answered_early }),
        };
        leg.check_stored().map(|()| leg).map_err(str::to_owned)
    }

    fn check_stored(&self) -> Result<(), &'static str> {
        let is_ours = |body| Origin::of(body).is_some() && read_peer::<P>(body).is_ok();
        let is_answered_early = self.open.as_ref().is_some_and(|open| open.is_answered_early);
        match self.written.as_deref() {
            None if self.open.is_some() || self.call.last.is_some() => Err("`written` is missing"),
            Some(body) if !is_ours(body) => Err("`written` is not SDP with an `o=` version"),
            _ if self.fallback.is_some() && self.call.last.is_none() => {
                Err("there is `before_early_answer`, but no `call`")
            }
            _ if is_answered_early && self.fallback.is_none() => {
                Err("the offer is answered early, but `before_early_answer` is missing")
            }
            _ => Ok(()),
        }
    }
}

fn store_call<P: Negotiation>(call: &Call<P>) -> Option<StoredCall<P::Agreed>> {
    let (exchange, occasion) = call.last.as_ref()?;
    let store_floor = |floor: &LiveFloor<P::Agreed>| StoredFloor {
        index: floor.index,
        agreed: floor.agreed.clone(),
        hold: floor.hold,
    };
    Some(StoredCall {
        offerer: exchange.offerer,
        occasion: *occasion,
        offer: StoredText::of(&exchange.offer),
        answer: StoredText::of(&exchange.answer),
        floors: call.floors.iter().map(store_floor).collect(),
    })
}

fn restore_call<P: Negotiation>(
    role: Role,
    stored: Option<StoredCall<P::Agreed>>,
) -> Result<Call<P>, String> {
    let Some(StoredCall { offerer: sender, occasion, offer, answer, floors }) = stored else {
        return Ok(Call::default());
    };
    let exchange = Exchange {
        offerer: sender,
        offer: offer.into_bytes().into(),
        answer: answer.into_bytes().into(),
    };
    let floors = restore_floors::<P>(role, &exchange, occasion, floors)?;
    Ok(Call { last: Some((exchange, occasion)), floors })
}

fn restore_floors<P: Negotiation>(
    role: Role,
    exchange: &Exchange,
    occasion: Occasion,
    stored: Vec<StoredFloor<P::Agreed>>,
) -> Result<Vec<LiveFloor<P::Agreed>>, String> {
    let read = |key, text| read_peer::<P>(text).map_err(|why| format!("`{key}`: {why}"));
    let (offer, answer) = (&read("offer", &exchange.offer)?, &read("answer", &exchange.answer)?);
    let offerer = if exchange.offerer == Party::Near { role } else { role.peer() };
    let turn = Turn::<P> { sender: exchange.offerer, offerer, offer, answer };
    let mut outcome = P::check(offer, answer, offerer, occasion);
    let checked = P::parts(&mut outcome);
    checked.answer_faults.forbid(Code::SectionMismatch).map_err(|why| why.to_string())?;

    let settled: Vec<_> =
        checked.floors.iter().filter_map(|floor| turn.live_floor(floor)).collect();
    if !settled.iter().map(|it| it.index).eq(stored.iter().map(|it| it.index)) {
        return Err("`floors` are not those that the answer accepts".to_owned());
    }
    let restore = |(mut floor, StoredFloor { index, agreed, hold }): (LiveFloor<_>, _)| {
        let agreed = P::unrounded(agreed, &floor.agreed);
        let again = P::following(&floor.agreed, &agreed, occasion);
        if agreed != again && agreed != P::lasting(&again) {
            return Err(format!("the offer and answer do not agree on what section {index} has"));
        }
        (floor.agreed, floor.hold) = (agreed, hold);
        Ok(floor)
    };
    settled.into_iter().zip(stored).map(restore).collect()
}
