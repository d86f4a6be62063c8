//! Our answer to a whole offer.

use super::answer_params::Question;
use super::channel_outcome::{ChannelOutcome, ChannelOutcomes};
use super::policy::Policy;
use super::ssrcs::Ssrcs;
use super::standing::{Stage, faults_of_offer};
use crate::control::answer_text;
use crate::control::settled::Settled;
use crate::diagnostic::Diagnostics;
use crate::error::WriteError;
use crate::mcptt::channel::sdp::Sdp;
use crate::mcptt::channel::view::Channel;
use crate::mcptt::fmtp::protocol::Mcptt;
use crate::sdp::binding::Bindings;

/// Our answer to an offer's channels. It borrows the offer; clone what is
/// [agreed](ChannelOutcome::agreed) to keep it.
///
/// Each channel is answered by itself, and no media is rejected with one. Whether a call can go
/// on without its channel is the host's decision.
#[derive(Clone, Debug)]
#[must_use]
pub struct Answer<'a> {
    offer: &'a Sdp<'a>,
    pub(crate) channels: ChannelOutcomes<'a>,
    pub(crate) diagnostics: Diagnostics,
}

impl Policy {
    /// Answers every channel of a call's first offer. Faults in the offer never stop this: a
    /// parameter that does not count is left out, and a channel that cannot be used is rejected.
    pub fn answer<'a>(&self, offer: &'a Sdp<'a>) -> Answer<'a> {
        self.answer_with(offer, Ssrcs::new())
    }

    /// The same with the SSRCs that the host chose for this call.
    pub fn answer_with<'a>(&self, offer: &'a Sdp<'a>, ssrcs: Ssrcs) -> Answer<'a> {
        Answer::per_channel(offer, Stage::First, |_| (self.clone(), ssrcs))
    }
}

impl<'a> Answer<'a> {
    /// Answers each channel with what `choices_for` gives for its position.
    pub(crate) fn per_channel(
        offer: &'a Sdp<'a>,
        stage: Stage,
        choices_for: impl Fn(usize) -> (Policy, Ssrcs),
    ) -> Self {
        let answer_channel = |channel: &Channel<'a>| {
            let (Channel(control), (policy, ssrcs)) = (channel, choices_for(channel.index()));
            let ssrcs = ssrcs.or_offered(offer, channel);
            let terms = control
                .choose(|format| policy.accepts(format))
                .and_then(|offer| Question { offer, policy: &policy, ssrcs, stage }.answer());
            ChannelOutcome(match terms {
                Ok(terms) => Settled::accepted(control, terms, Bindings::new()),
                Err(why) => Settled::rejected(control.index, why),
            })
        };
        let channels = offer.channels().iter().map(answer_channel).collect();
        Self { offer, channels, diagnostics: faults_of_offer(offer) }
    }

    /// What became of each offered channel, in order.
    pub fn channels(&self) -> &[ChannelOutcome<'a>] {
        &self.channels
    }

    /// The channels that are accepted, in the order in which they take ports.
    pub fn accepted(&self) -> impl Iterator<Item = &ChannelOutcome<'a>> {
        self.channels.iter().filter(|channel| channel.0.is_accepted())
    }

    /// All faults of the offer, so [`Sdp::diagnostics`] adds nothing. Spans refer to the offer.
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.diagnostics
    }

    /// Appends the channels' sections to `out`, with CRLF. A lone fmtp line is answered by one.
    /// Each [accepted](Self::accepted) channel takes the next of `ports`.
    ///
    /// # Errors
    ///
    /// If the ports run out or one is 0. Then `out` is as it was.
    pub fn write_channels(
        &self,
        out: &mut String,
        ports: impl IntoIterator<Item = u16>,
    ) -> Result<(), WriteError> {
        answer_text::write_floors(&self.offer.body, self.settled(), ports, out)
    }

    /// Writes the channels into the host's own answer, and returns the whole body.
    ///
    /// `local` has either the offer's media sections in order, or all of its sections. Each
    /// [accepted](Self::accepted) channel takes the next of `ports`. Addresses and line ends are
    /// treated as [for a floor](crate::Answer::write_into), and every other byte stays.
    ///
    /// # Errors
    ///
    /// If the offer or `local` is only an fmtp line, `local` is not SDP or fits neither shape, or
    /// the ports run out or one is 0.
    pub fn write_into(
        &self,
        local: impl AsRef<[u8]>,
        ports: impl IntoIterator<Item = u16>,
    ) -> Result<Vec<u8>, WriteError> {
        answer_text::write_into(&self.offer.body, self.settled(), |_| false, local.as_ref(), ports)
    }

    fn settled(&self) -> impl Iterator<Item = &Settled<'_, Mcptt>> {
        self.channels.iter().map(|channel| &channel.0)
    }
}
