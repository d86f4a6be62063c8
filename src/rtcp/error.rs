use thiserror::Error;

/// Why part of a datagram could not be read, and where.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[error("at offset {offset}: {fault}")]
pub struct DecodeError {
    offset: usize,
    fault: Fault,
}

/// The sorts of [`DecodeError`] that a receiver may want to treat differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DecodeErrorKind {
    /// The bytes are not RTCP.
    NotRtcp,
    /// The datagram is RTCP, but none of its packets has the name that was looked for.
    NoFloorPacket,
    /// Something needs more bytes than the packet or the datagram has left.
    Cut,
    /// A packet or a field contradicts its layout.
    Inconsistent,
}

impl DecodeError {
    pub(crate) fn new(offset: usize, fault: Fault) -> Self {
        Self { offset, fault }
    }

    /// The place of the fault, in bytes from the start of the datagram.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The sort of fault.
    pub fn kind(&self) -> DecodeErrorKind {
        match self.fault {
            Fault::Version(_) | Fault::PacketType(_) => DecodeErrorKind::NotRtcp,
            Fault::OtherName { .. } | Fault::OtherType { .. } => DecodeErrorKind::NoFloorPacket,
            Fault::Cut { .. } | Fault::FieldCut { .. } | Fault::NoItem { .. } => {
                DecodeErrorKind::Cut
            }
            Fault::PBit(_)
            | Fault::WrongItem { .. }
            | Fault::FieldLength { .. }
            | Fault::FieldLayout { .. } => DecodeErrorKind::Inconsistent,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Error)]
pub(crate) enum Fault {
    #[error("not RTCP: the version is {0}, not 2")]
    Version(u8),
    #[error("not RTCP: the packet type is {0}, not 192 to 223")]
    PacketType(u8),
    #[error("no {wanted} packet: this APP packet is named \"{}\"", found.escape_ascii())]
    OtherName { wanted: &'static str, found: [u8; 4] },
    #[error("no {wanted} packet: this RTCP packet has type {found}, not 204 (APP)")]
    OtherType { wanted: &'static str, found: u8 },
    #[error("the P bit is set, which {0} forbids")]
    PBit(&'static str),
    #[error("{what} is cut short: {left} of {needed} bytes")]
    Cut { what: &'static str, needed: usize, left: usize },
    #[error("the packet ends before {name}")]
    NoItem { name: &'static str },
    #[error("{name} must be SDES item {id}, but the id here is {found}")]
    WrongItem { name: &'static str, id: u8, found: u8 },
    #[error("field {id} runs past the end of the packet")]
    FieldCut { id: u8 },
    #[error("field {id} has length {found}, not {expected}")]
    FieldLength { id: u8, expected: usize, found: usize },
    #[error("field {id} has length {found}, which does not fit its parts")]
    FieldLayout { id: u8, found: usize },
}

/// Why a packet was not written. The buffer is as it was.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[error(transparent)]
pub struct EncodeError(pub(crate) Unwritable);

impl EncodeError {
    /// The size of the packet, if all that is wrong is that the buffer is smaller.
    pub fn needed_len(&self) -> Option<usize> {
        match self.0 {
            Unwritable::BufferTooSmall { needed, .. } => Some(needed),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Error)]
pub(crate) enum Unwritable {
    #[error("the packet takes {needed} bytes, but the buffer has {available}")]
    BufferTooSmall { needed: usize, available: usize },
    #[error("the packet takes {0} bytes, but RTCP allows 262144")]
    PacketTooLong(usize),
    #[error("{what} takes {length} bytes, but at most {max} fit")]
    ValueTooLong { what: &'static str, length: usize, max: usize },
    #[error("{0} is not UTF-8")]
    NotUtf8(&'static str),
    #[error("{what} cannot be {number}: {why}")]
    Number { what: &'static str, number: u16, why: &'static str },
    #[error("{what} of {seconds} s must be below {other} of {limit} s")]
    NotBelow { what: &'static str, seconds: u16, other: &'static str, limit: u16 },
    #[error("{0}")]
    Rule(&'static str),
}
