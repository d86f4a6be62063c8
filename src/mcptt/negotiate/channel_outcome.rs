use super::agreed::Agreed;
use super::decision::Decision;
use crate::control::rejection::Rejection;
use crate::control::settled::Settled;
use crate::mcptt::fmtp::list::Fmtp;
use crate::mcptt::fmtp::protocol::Mcptt;
use crate::sdp::address::Endpoint;
use crate::sdp::direction::Direction;
use crate::sdp::few::Few;

/// What became of one offered channel, in our answer or in someone else's.
#[derive(Clone, Debug)]
pub struct ChannelOutcome<'a>(pub(crate) Settled<'a, Mcptt>);

pub(crate) type ChannelOutcomes<'a> = Few<ChannelOutcome<'a>>;

impl<'a> ChannelOutcome<'a> {
    /// The position among the offer's `m=` lines, from 0.
    pub fn index(&self) -> usize {
        self.0.index
    }

    /// What holds on the channel, or `None` if it is not accepted.
    pub fn agreed(&self) -> Option<&Agreed> {
        self.0.terms().map(|terms| &terms.agreed)
    }

    /// Why the channel is not accepted, or `None` if it is.
    pub fn rejection(&self) -> Option<Rejection> {
        self.0.rejection()
    }

    /// The answer's format and parameters, if the channel is accepted.
    pub fn fmtp(&self) -> Option<&Fmtp> {
        self.0.terms().map(|terms| &terms.answer)
    }

    /// One decision for each known parameter that the offer or the answer has.
    pub fn decisions(&self) -> impl Iterator<Item = Decision> {
        self.0.terms.iter().flat_map(|terms| terms.decisions(Decision::new))
    }

    /// Which way packets flow, from our side. A channel that is not accepted is inactive.
    pub fn direction(&self) -> Direction {
        self.0.direction
    }

    /// Where to send an accepted channel's packets: to the offerer if this is our answer, to the
    /// answerer if it was checked. `None` if that body has no address to send to.
    pub fn peer(&self) -> Option<Endpoint<'a>> {
        self.0.peer()
    }
}
