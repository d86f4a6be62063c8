//! How a leg of a PoC call answers, given what stands.

use crate::control::call::error::SessionError;
use crate::control::call::leg::{Finality, Leg};
use crate::control::call::live_floor::LiveFloor;
use crate::control::call::negotiation::{Occasion, Verdict};
use crate::control::call::report::Report;
use crate::control::role::Role;
use crate::poc::floor::view::Floor;
use crate::poc::fmtp::priority::Priority;
use crate::poc::fmtp::protocol::Poc;
use crate::poc::fmtp::table::Param;
use crate::poc::negotiate::agreed::Agreed;
use crate::poc::negotiate::answer::Answer;
use crate::poc::negotiate::policy::Policy;

impl Leg<Poc> {
    pub(super) fn answer(
        &mut self,
        offer: &[u8],
        media: &[u8],
        ports: impl IntoIterator<Item = u16>,
        finality: Finality,
    ) -> Result<Report<Poc>, SessionError> {
        let (offer, occasion) = self.receive(offer)?;
        let answer = Answer::per_floor(&offer, |floor| self.policy_for(floor, occasion));
        let verdict = self.if_acceptable(&answer, media)?;
        self.reply(&offer, verdict, media, ports, finality)
    }

    /// `answer` with the host's `media`, unless that leaves nothing of the call.
    pub(super) fn if_acceptable<'a>(
        &self,
        answer: &Answer<'a>,
        media: &[u8],
    ) -> Result<Verdict<'a, Poc>, SessionError> {
        let leaves_nothing = |answer: &Answer<'_>| {
            answer.needs_488() || answer.floors().is_empty() && !self.call.floors.is_empty()
        };
        // An offer that the policy refuses is refused whatever the host made of its media.
        let answer = if leaves_nothing(answer) { answer } else { &answer.with_media(media)? };
        let verdict = Verdict::from(answer);
        if leaves_nothing(answer) { Err(verdict.into_refusal()) } else { Ok(verdict) }
    }

    /// The policy under which we answer one floor of the peer's offer.
    pub(super) fn policy_for(&self, floor: &Floor<'_>, occasion: Occasion) -> Policy {
        let policy = self.policies.at(floor.index()).clone();
        let names_priority = floor.formats().iter().any(|fmtp| fmtp.priority().is_some());
        match self.call.floor_at(floor.index()).map(LiveFloor::agreed) {
            None if occasion.is_refresh() => policy.formats([]),
            Some(standing) if occasion.is_refresh() => Policy::repeating(standing, self.role()),
            Some(standing) if standing.listen_only_lost && !names_priority => {
                policy.max_priority(Priority::LISTEN_ONLY)
            }
            _ => policy,
        }
    }
}

impl Policy {
    /// The policy under which an offer that led to `standing` does so again, but for a grant.
    fn repeating(standing: &Agreed, role: Role) -> Self {
        let mut policy =
            Self::permissive(role).formats([standing.format]).narrowed_to(&standing.lasting());
        if standing.listen_only_lost {
            policy.set_limit(Param::Priority, None);
        }
        policy
    }
}
