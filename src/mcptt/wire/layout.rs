//! The numbers that reading and writing share.

pub const NAME: &str = "MCPT";

/// Pre-established sessions, MBMS subchannels, and MCVideo's transmission control.
pub const UNDECODED_NAMES: [&str; 5] = ["MCPC", "MCMC", "MCV0", "MCV1", "MCV2"];

/// The bit of a subtype that asks for a Floor Ack.
pub const ACK_BIT: u8 = 0x10;

// The positions in Queue Info that are no places.
pub const NOT_QUEUED: u8 = 254;
pub const UNKNOWN_POSITION: u8 = 255;

pub mod id {
    pub const PRIORITY: u8 = 0;
    pub const DURATION: u8 = 1;
    pub const REJECT_CAUSE: u8 = 2;
    pub const QUEUE_INFO: u8 = 3;
    pub const GRANTED_PARTY: u8 = 4;
    pub const PERMISSION: u8 = 5;
    pub const USER_ID: u8 = 6;
    pub const QUEUE_SIZE: u8 = 7;
    pub const SEQUENCE_NUMBER: u8 = 8;
    pub const QUEUED_USER_ID: u8 = 9;
    pub const SOURCE: u8 = 10;
    pub const TRACK_INFO: u8 = 11;
    pub const MESSAGE_TYPE: u8 = 12;
    pub const INDICATOR: u8 = 13;
    pub const SSRC: u8 = 14;
    /// From here on, a field's length takes two bytes.
    pub const FIRST_LONG: u8 = 192;
}
