//! What a trace has to tell, whichever form it is printed in.

use mbcp::wire::{DecodeError, NotAllowed, Packet};
use mbcp::{Outcome, Sdp};

use super::calls::Followed;
use super::pairing::{Part, Roles, Sent, Side, Why};
use super::ports::Match;
use crate::input::Place;
use crate::input::sip::Message;
use crate::report::Findings;

pub enum Entry<'a> {
    Message {
        call: &'a Followed,
        message: &'a Message,
        side: Side,
        part: Option<Part>,
        is_first: bool,
    },
    Negotiation(Negotiation<'a>),
    Unanswered(Unanswered<'a>),
    Packet(FloorPacket<'a>),
}

/// An offer with its answer.
pub struct Negotiation<'a> {
    pub call: &'a Followed,
    pub roles: Roles,
    pub offer: &'a Sent,
    pub answer: &'a Sent,
    pub answer_sdp: &'a Sdp<'a>,
    pub outcome: &'a Outcome<'a>,
    pub findings: &'a Findings,
}

/// SDP without a counterpart.
pub struct Unanswered<'a> {
    pub call: &'a Followed,
    pub offer: &'a Sent,
    /// `None` if it is not even known to be an offer.
    pub why: Option<&'a Why>,
    pub findings: &'a Findings,
}

pub struct FloorPacket<'a> {
    pub place: Place,
    pub on: &'a Match<'a>,
    pub packet: Result<Packet<'a>, DecodeError>,
    pub refusal: Option<NotAllowed>,
}

impl FloorPacket<'_> {
    /// The code and the message of its error, if it has one.
    pub fn fault(&self) -> Option<(&'static str, String)> {
        match (&self.packet, self.refusal) {
            (Err(error), _) => Some(("bad-packet", error.to_string())),
            (Ok(_), refusal) => refusal.map(|refusal| (refusal.code(), refusal.to_string())),
        }
    }
}

/// How much was printed.
#[derive(Default)]
pub struct Totals {
    pub calls: usize,
    pub negotiations: usize,
    pub packets: usize,
    pub errors: usize,
}
