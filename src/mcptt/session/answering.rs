//! How a leg of an MCPTT call answers, given what stands.

use crate::control::call::error::SessionError;
use crate::control::call::leg::{Finality, Leg};
use crate::control::call::live_floor::LiveFloor;
use crate::control::call::negotiation::{Occasion, Verdict};
use crate::control::call::report::Report;
use crate::mcptt::fmtp::protocol::Mcptt;
use crate::mcptt::negotiate::answer::Answer;
use crate::mcptt::negotiate::policy::Policy;
use crate::mcptt::negotiate::ssrcs::Ssrcs;
use crate::mcptt::negotiate::standing::Stage;
use crate::sdp::section_set::SectionSet;

impl Leg<Mcptt> {
    /// `later` is the stage of the offer if it is neither the first nor a refresh.
    pub(super) fn answer(
        &mut self,
        offer: &[u8],
        media: &[u8],
        ports: impl IntoIterator<Item = u16>,
        finality: Finality,
        later: Stage,
    ) -> Result<Report<Mcptt>, SessionError> {
        let (offer, occasion) = self.receive(offer)?;
        let stage = Stage::of(occasion, later);
        let Answer { channels, diagnostics, .. } =
            Answer::per_channel(&offer, stage, |index| self.choices_for(index, occasion));
        let verdict = Verdict {
            floors: channels.iter().map(|channel| channel.0.clone()).collect(),
            rejected_media: SectionSet::default(),
            offer_faults: diagnostics,
        };
        self.reply(&offer, verdict, media, ports, finality)
    }

    /// The policy and the SSRCs with which we answer the channel at this position.
    fn choices_for(&self, index: usize, occasion: Occasion) -> (Policy, Ssrcs) {
        let (stance, role) = (self.policies.at(index), self.role());
        let standing = self.call.floor_at(index).map(LiveFloor::agreed);
        let named_before = standing.and_then(|standing| standing.control_ssrc_to(role));
        if !occasion.is_refresh() {
            let ssrcs = stance.ssrcs.with_control(stance.ssrcs.control.or(named_before));
            return (stance.policy.clone(), ssrcs);
        }
        let limits = standing.map(|standing| standing.lasting().values).unwrap_or_default();
        let policy = Policy { limits, ..Policy::nothing(role) };
        (policy.formats(standing.map(|it| it.format)), Ssrcs::new().with_control(named_before))
    }
}
