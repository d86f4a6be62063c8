//! Someone else's answer to a whole offer.

use super::channel_outcome::{ChannelOutcome, ChannelOutcomes};
use super::check_params::Exchange;
use super::standing::{Stage, faults_of_offer};
use crate::control::check::{Pair, pair, report_mismatched_sections, report_shared_ports};
use crate::control::role::Role;
use crate::control::settled::Settled;
use crate::diagnostic::{Diagnostics, Faults};
use crate::mcptt::channel::sdp::Sdp;
use crate::mcptt::channel::view::Channel;
use crate::sdp::binding::Bindings;

/// What an offer and its answer agree on, and the faults of both.
///
/// What is agreed is given even where the answer breaks a rule, at its safe value.
///
/// ```
/// use mbcp::Role;
/// use mbcp::mcptt::Sdp;
///
/// let offer = Sdp::parse("a=fmtp:MCPTT mc_priority=5")?;
/// let outcome = offer.check_answer(&Sdp::parse("a=fmtp:MCPTT mc_priority=9")?, Role::Client);
///
/// assert_eq!(outcome.channels()[0].agreed().unwrap().priority().unwrap().level(), 5);
/// let faults = outcome.validate().unwrap_err();
/// assert_eq!(faults.to_string(), "`mc_priority` is raised from 5 to 9 (raised)");
/// # Ok::<(), mbcp::ParseError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Outcome<'a> {
    pub(crate) channels: ChannelOutcomes<'a>,
    pub(crate) offer_diagnostics: Diagnostics,
    pub(crate) answer_diagnostics: Diagnostics,
}

impl<'a> Outcome<'a> {
    /// What became of each offered channel, in order.
    pub fn channels(&self) -> &[ChannelOutcome<'a>] {
        &self.channels
    }

    /// The faults of the offer. Spans refer to the offer.
    pub fn offer_diagnostics(&self) -> &Diagnostics {
        &self.offer_diagnostics
    }

    /// The faults of the answer, by itself and against the offer. Spans refer to the answer.
    pub fn answer_diagnostics(&self) -> &Diagnostics {
        &self.answer_diagnostics
    }

    /// Turns the errors of both bodies into a `Result`. A rejected channel is no error.
    ///
    /// # Errors
    ///
    /// The diagnostics of severity [`Error`](crate::Severity::Error), if there are any.
    pub fn validate(&self) -> Result<(), Faults> {
        Faults::among(self.offer_diagnostics.iter().chain(&self.answer_diagnostics))
    }
}

impl Sdp<'_> {
    /// Checks `answer` against this first offer of a call, which `offerer` made.
    pub fn check_answer<'a>(&self, answer: &Sdp<'a>, offerer: Role) -> Outcome<'a> {
        self.check_answer_at(Stage::First, answer, offerer)
    }

    pub(crate) fn check_answer_at<'a>(
        &self,
        stage: Stage,
        sdp: &Sdp<'a>,
        offerer: Role,
    ) -> Outcome<'a> {
        let mut faults = sdp.diagnostics().clone();
        report_mismatched_sections(&self.body, &sdp.body, &mut faults);
        let mut check = |Channel(offered): &Channel<'_>| {
            let answered = sdp.channel_at(offered.index).map(|channel| &channel.0);
            let Pair { answered, offer, answer } = pair(offered, answered, &sdp.body, &mut faults)?;
            let terms = Exchange { offer, answer, offerer, stage }.check(&mut faults);
            answered
                .unusable
                .map_or(Ok(Settled::checked(offered, answered, terms, Bindings::new())), Err)
        };
        let settle = |offered: &Channel<'_>| {
            ChannelOutcome(
                check(offered).unwrap_or_else(|why| Settled::rejected(offered.index(), why)),
            )
        };
        let channels: ChannelOutcomes<'a> = self.channels().iter().map(settle).collect();
        report_shared_ports(channels.iter().map(|channel| &channel.0), &sdp.body, &mut faults);
        Outcome { channels, offer_diagnostics: faults_of_offer(self), answer_diagnostics: faults }
    }
}
