use std::fmt;

use super::codes::{PriorityCode, Privacy, Restrict};
use super::field::{Field, Numbering, Received};
use super::message::Message;
use super::values::{AlertMargin, NtpTime, Participants, StopTalking};
use crate::rtcp::error::DecodeError;
use crate::rtcp::fields::{Fields, first};
use crate::rtcp::text::Text;

/// One `PoC1` packet: who sends it, its message, and the fields after that.
///
/// Where a field comes twice, its getter gives the first. Two packets are equal
/// if they say the same, however they were padded or numbered.
#[derive(Clone, Copy)]
pub struct Packet<'a> {
    pub(super) ssrc: u32,
    pub(super) message: Message<'a>,
    pub(super) fields: Fields<'a, Field<'a>, Received<'a>>,
    pub(super) numbering: Numbering,
}

impl<'a> Packet<'a> {
    /// A packet from the sender with this SSRC. The fields go out in the order
    /// given, and [`encode`](Self::encode) checks the values.
    pub fn new(ssrc: u32, message: Message<'a>, fields: &'a [Field<'a>]) -> Self {
        Self { ssrc, message, fields: Fields::Given(fields), numbering: Numbering::default() }
    }

    /// Sets the numbering to encode with. A decoded packet starts with the one
    /// that it was read with.
    #[must_use]
    pub fn with_numbering(self, numbering: Numbering) -> Self {
        Self { numbering, ..self }
    }

    /// The SSRC of the sender.
    pub fn ssrc(&self) -> u32 {
        self.ssrc
    }

    /// What the packet says.
    pub fn message(&self) -> Message<'a> {
        self.message
    }

    /// Every well-formed field in order, unknown and repeated ones included.
    pub fn fields(&self) -> impl Iterator<Item = Field<'a>> + use<'a> {
        self.fields.filter_map(Result::ok)
    }

    /// What was wrong with each malformed field. A receiver is to ignore those
    /// (User Plane, 6.5.2.1.1), so they show nowhere else.
    pub fn skipped(&self) -> impl Iterator<Item = DecodeError> + use<'a> {
        self.fields.filter_map(Result::err)
    }

    /// How many are in the session, after a Granted, a Taken or a Connect.
    pub fn participants(&self) -> Option<Participants> {
        first!(self, Field::Participants)
    }

    /// How long the talker may talk, after a Granted.
    pub fn stop_talking(&self) -> Option<StopTalking> {
        first!(self, Field::StopTalking)
    }

    /// The priority that a Request asks for.
    pub fn priority(&self) -> Option<PriorityCode> {
        first!(self, Field::Priority)
    }

    /// When a Request was first made.
    pub fn timestamp(&self) -> Option<NtpTime> {
        first!(self, Field::Timestamp)
    }

    /// The margin for warning the talker that time runs out.
    pub fn alert_margin(&self) -> Option<AlertMargin> {
        first!(self, Field::AlertMargin)
    }

    /// Whether the sender's identity is to be withheld.
    pub fn privacy(&self) -> Option<Privacy> {
        first!(self, Field::Privacy)
    }

    /// What the server calls a participant who withholds their address.
    pub fn anonymous_identity(&self) -> Option<Text<'a>> {
        first!(self, Field::AnonymousIdentity)
    }

    /// Whether the session that a Connect announces uses the multimedia extensions.
    pub fn restrict(&self) -> Option<Restrict> {
        first!(self, Field::Restrict)
    }

    /// The SIP Reason header behind a Disconnect.
    pub fn reason_header(&self) -> Option<Text<'a>> {
        first!(self, Field::ReasonHeader)
    }
}

impl PartialEq for Packet<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.ssrc == other.ssrc && self.message == other.message && self.fields().eq(other.fields())
    }
}

impl Eq for Packet<'_> {}

impl fmt::Debug for Packet<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Packet")
            .field("ssrc", &format_args!("{:#010x}", self.ssrc))
            .field("message", &self.message)
            .field("fields", &self.fields().collect::<Vec<_>>())
            .finish_non_exhaustive()
    }
}
