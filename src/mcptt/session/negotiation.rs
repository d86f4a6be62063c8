//! How MCPTT takes part in the code for a whole call.

use super::stance::Stance;
use crate::control::call::negotiation::{Checked, Negotiation, Occasion};
use crate::control::protocol::Store;
use crate::control::role::Role;
use crate::control::section::Control;
use crate::diagnostic::Diagnostics;
use crate::error::ParseError;
use crate::mcptt::channel::sdp::Sdp;
use crate::mcptt::fmtp::list::Fmtp;
use crate::mcptt::fmtp::protocol::Mcptt;
use crate::mcptt::fmtp::table::Param;
use crate::mcptt::fmtp::value::Value;
use crate::mcptt::negotiate::agreed::Agreed;
use crate::mcptt::negotiate::change::Change;
use crate::mcptt::negotiate::check::Outcome;
use crate::mcptt::negotiate::standing::{Stage, faults_of_offer};
use crate::sdp::binding::Binding;
use crate::sdp::body::Body;

impl Stage {
    /// SDP does not tell an upgrade from any other later offer, so `later` does.
    pub(super) fn of(occasion: Occasion, later: Self) -> Self {
        match occasion {
            Occasion::First => Self::First,
            Occasion::Later => later,
            Occasion::RepeatedOffer | Occasion::RepeatedAnswer => Self::Refresh,
        }
    }
}

impl Negotiation for Mcptt {
    type Policy = Stance;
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
        sdp.channel_at(index).map(|channel| (&channel.0, &[][..]))
    }

    fn faults_of_offer(offer: &Sdp<'_>, _: Role) -> Diagnostics {
        faults_of_offer(offer)
    }

    /// An answerer that accepts a later request has taken the offer for an upgrade.
    fn check<'a>(
        offer: &Sdp<'_>,
        answer: &Self::Sdp<'a>,
        offerer: Role,
        occasion: Occasion,
    ) -> Self::Outcome<'a> {
        offer.check_answer_at(Stage::of(occasion, Stage::Upgrade), answer, offerer)
    }

    fn parts<'o, 'a>(outcome: &'o mut Self::Outcome<'a>) -> Checked<'o, 'a, Self> {
        Checked {
            floors: outcome.channels.iter_mut().map(|channel| &mut channel.0).collect(),
            offer_faults: &mut outcome.offer_diagnostics,
            answer_faults: &mut outcome.answer_diagnostics,
        }
    }

    fn following(now: &Agreed, earlier: &Agreed, occasion: Occasion) -> Agreed {
        if !occasion.is_refresh() || now.format != earlier.format {
            return now.clone();
        }
        let mut now = now.clone();
        // To a repeated answer, the other party cannot say all that it said in its offer.
        if occasion == Occasion::RepeatedAnswer {
            now.values.no_floor_ctrl = now.values.no_floor_ctrl.or(earlier.values.no_floor_ctrl);
            now.ssrc_to_client = now.ssrc_to_client.or(earlier.ssrc_to_client);
            now.ssrc_to_server = now.ssrc_to_server.or(earlier.ssrc_to_server);
        }
        let earlier = earlier.lasting();
        if now.lasting().changes_since(&earlier).is_empty() { earlier } else { now }
    }

    fn lasting(agreed: &Agreed) -> Agreed {
        agreed.lasting()
    }

    fn changes(now: &Agreed, earlier: &Agreed) -> Vec<Change> {
        now.changes_since(earlier)
    }

    fn acting_as(mut stance: Stance, role: Role) -> Stance {
        stance.policy.role = role;
        stance
    }

    fn offer_again(
        standing: &Agreed,
        stance: &Stance,
        wishes: &[(Param, Value)],
    ) -> Result<Fmtp, String> {
        stance.offer_again(standing, wishes)
    }

    fn describe(standing: &Agreed, role: Role) -> Fmtp {
        let mut values = standing.lasting().values;
        let own = standing.control_ssrc_to(role).map(Value::Ssrc);
        values.set(Param::control_ssrc(standing.format), own);
        Fmtp::of(standing.format, &values)
    }

    fn check_offer(fmtp: &Fmtp, stance: &Stance) -> Result<(), String> {
        stance.check_offer(fmtp)
    }

    fn complete(fmtp: &mut Fmtp, stance: &Stance) {
        stance.complete(fmtp);
    }
}
