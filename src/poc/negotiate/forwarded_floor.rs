use super::decision::Decision;
use super::floor_outcome::FloorOutcome;
use crate::control::rejection::Rejection;
use crate::poc::fmtp::list::Fmtp;
use crate::sdp::address::Endpoint;

/// One offered floor on its way to the next hop. Nothing is agreed on it until
/// [`Forwarding::answer`](crate::Forwarding::answer).
#[derive(Clone, Copy, Debug)]
pub struct ForwardedFloor<'f, 'a>(pub(super) &'f FloorOutcome<'a>);

impl<'f, 'a> ForwardedFloor<'f, 'a> {
    /// The position among the offer's `m=` lines, from 0.
    pub fn index(self) -> usize {
        self.0.index()
    }

    /// Whether the offer binds the speech stream to it.
    pub fn controls_speech(self) -> bool {
        self.0.controls_speech()
    }

    /// The preferred format that is passed on, with its parameters, unless the floor is rejected.
    pub fn fmtp(self) -> Option<&'f Fmtp> {
        self.0.fmtp()
    }

    /// Each format that is passed on, in the order of the `m=` line.
    pub fn formats(self) -> impl Iterator<Item = &'f Fmtp> {
        self.fmtp().into_iter().chain(self.0.settled.fallback.as_deref())
    }

    /// Why the floor goes on with port 0, or `None` if it is passed on.
    pub fn rejection(self) -> Option<Rejection> {
        self.0.rejection()
    }

    /// One decision for each known parameter. Its answered value is the one passed on.
    pub fn decisions(self) -> impl Iterator<Item = Decision> {
        self.0.decisions()
    }

    /// Where the offerer receives the packets of a floor that is passed on.
    pub fn peer(self) -> Option<Endpoint<'a>> {
        self.0.peer()
    }
}
