//! The optional fields that follow a message.

use super::codes::{PriorityCode, Privacy, Restrict};
use super::layout::id;
use super::values::{AlertMargin, NtpTime, Participants, Quantity, StopTalking};
use crate::rtcp::error::{DecodeError, Fault};
use crate::rtcp::fields::exactly;
use crate::rtcp::reader::Reader;
use crate::rtcp::text::Text;

/// A value that follows a message under an id of its own (User Plane, 6.5.1.2).
///
/// A field is read after any known message. [`Message`](super::Message) says
/// where each is expected; for 104 to 106 and 108 the drafts do not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Field<'a> {
    /// P-count (100).
    Participants(Participants),
    /// T2-timer (101).
    StopTalking(StopTalking),
    /// MB-priority-level (102).
    Priority(PriorityCode),
    /// Time-stamp (103).
    Timestamp(NtpTime),
    /// Alert-margin (104).
    AlertMargin(AlertMargin),
    /// Privacy (105).
    Privacy(Privacy),
    /// Anonymous identity (106): what the server calls a participant who
    /// withholds their address.
    AnonymousIdentity(Text<'a>),
    /// MBCP-restrict (107, but see [`Numbering`]).
    Restrict(Restrict),
    /// Media-Streams (108), whose layout is not known.
    MediaStreams(&'a [u8]),
    /// Reason-Header (109): the Reason header (RFC 4411) of the SIP BYE that
    /// led to a Disconnect.
    ReasonHeader(Text<'a>),
    /// A field with any other id. A receiver is to ignore it.
    Unknown {
        /// Its id.
        id: u8,
        /// Its value as it came.
        value: &'a [u8],
    },
}

/// Which draft's id MBCP-restrict has. Nothing in a packet tells them apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Numbering {
    /// MBCP-restrict is 107, and 108 is Media-Streams.
    #[default]
    May2007,
    /// MBCP-restrict is 108, 107 is unknown, and there is no Media-Streams.
    March2007,
}

impl Numbering {
    pub(super) fn restrict_id(self) -> u8 {
        match self {
            Self::May2007 => id::RESTRICT,
            Self::March2007 => id::RESTRICT_IN_MARCH_2007,
        }
    }
}

impl<'a> Field<'a> {
    pub(super) fn parse(id: u8, value: &'a [u8], numbering: Numbering) -> Result<Self, Fault> {
        let number = || exactly(id, value).map(u16::from_be_bytes);
        Ok(match id {
            _ if id == numbering.restrict_id() => Self::Restrict(Restrict::from_code(number()?)),
            id::PARTICIPANTS => Self::Participants(Participants::from_number(number()?)),
            id::STOP_TALKING => Self::StopTalking(StopTalking::from_number(number()?)),
            id::PRIORITY => Self::Priority(PriorityCode::from_code(number()?)),
            id::TIMESTAMP => {
                let bits = u64::from_be_bytes(exactly(id, value)?);
                Self::Timestamp(NtpTime { seconds: (bits >> 32) as u32, fraction: bits as u32 })
            }
            id::ALERT_MARGIN => Self::AlertMargin(AlertMargin::from_number(number()?)),
            id::PRIVACY => Self::Privacy(Privacy::from_code(number()?)),
            id::ANONYMOUS_IDENTITY => Self::AnonymousIdentity(Text(value)),
            id::MEDIA_STREAMS => Self::MediaStreams(value),
            id::REASON_HEADER => Self::ReasonHeader(Text(value)),
            _ => Self::Unknown { id, value },
        })
    }
}

/// The fields of a packet that was received.
#[derive(Clone, Copy, Debug)]
pub(super) struct Received<'a> {
    reader: Reader<'a>,
    numbering: Numbering,
}

impl<'a> Received<'a> {
    /// `rest` follows the message. Senders differ on whether they align a field that follows
    /// text, and padding may hold any value, so the fields start where they make more sense.
    pub fn after_message(rest: Reader<'a>, numbering: Numbering) -> Self {
        let [here, aligned] = [rest, rest.aligned()].map(|reader| Self { reader, numbering });
        let is_padded = !here.starts_with_a_known_field()
            && (aligned.starts_with_a_known_field() || aligned.is_sound() && !here.is_sound());
        if is_padded { aligned } else { here }
    }

    fn starts_with_a_known_field(mut self) -> bool {
        matches!(self.next(), Some(Ok(field)) if !matches!(field, Field::Unknown { .. }))
    }

    /// Whether there are fields, and all are well formed.
    fn is_sound(mut self) -> bool {
        matches!(self.next(), Some(Ok(_))) && self.all(|field| field.is_ok())
    }
}

impl<'a> Iterator for Received<'a> {
    type Item = Result<Field<'a>, DecodeError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.reader.skip_while(id::PADDING);
        let start = self.reader;
        let id = self.reader.u8("a field").ok()?;
        let field = match self.reader.counted("a field") {
            Ok(value) => Field::parse(id, value, self.numbering),
            Err(_) => {
                // With this length wrong, nothing says where a next field would start.
                self.reader.take_rest();
                Err(Fault::FieldCut { id })
            }
        };
        match field {
            // The last padding may hold any value.
            Err(_) if start.in_last_padding() => None,
            field => Some(field.map_err(|fault| start.error(fault))),
        }
    }
}
