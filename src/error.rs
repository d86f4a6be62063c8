//! The ways in which reading or writing a body can fail.

use crate::diagnostic::Faults;
use crate::limits::{MAX_BODY, MAX_PARAMS, MAX_SECTIONS};

/// Why text could not be read at all. Lesser faults are [`Diagnostics`](crate::Diagnostics).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseError {
    /// Nothing in the text is SDP.
    #[error("no SDP: there is no `v=` line, `m=` line, or `a=fmtp:` line of a floor protocol")]
    NoSdp,
    /// The body is longer than 1 MiB.
    #[error("the body is over the limit of 1 MiB ({MAX_BODY} bytes)")]
    BodyTooLarge,
    /// The body has more than 1,024 `m=` lines.
    #[error("the body is over the limit of {MAX_SECTIONS} sections")]
    TooManySections,
    /// A floor has more than 256 parameters.
    #[error("section {section} is over the limit of {MAX_PARAMS} parameters a floor")]
    #[non_exhaustive]
    TooManyParams {
        /// The floor's position among the `m=` lines, from 0.
        section: usize,
    },
    /// The text given for an [`Fmtp`](crate::Fmtp) is something else.
    #[error("expected one fmtp line, as in `a=fmtp:MBCP queuing=1` or `a=fmtp:MCPTT mc_granted`")]
    NotFmtp,
    /// The text given for an [`Fmtp`](crate::Fmtp) has errors.
    #[error(transparent)]
    Faults(#[from] Faults),
}

/// Why floor sections could not be written.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The host's body, or the body that would result, cannot be read.
    #[error("cannot write into the local SDP: {0}")]
    Unreadable(#[from] ParseError),
    /// The host's body has neither the offer's media sections nor all of its sections.
    #[error(
        "the local SDP has {found} section(s), but needs the offer's {media} media section(s) \
         or all {all} of its sections"
    )]
    #[non_exhaustive]
    SectionCount {
        /// Sections in the host's body.
        found: usize,
        /// Sections of the offer that are not floors.
        media: usize,
        /// All sections of the offer.
        all: usize,
    },
    /// A section of the host's body is of other media than the one it would answer.
    #[error("section {section} of the local SDP is {found}, where the offer has {offered}")]
    #[non_exhaustive]
    OtherMedia {
        /// The position in the host's body, from 0.
        section: usize,
        /// The media that the host's body has there.
        found: String,
        /// The media that the offer has there.
        offered: String,
    },
    /// The ports ran out, or one of them was 0, which would reject its floor.
    #[error("no port above 0 was given for the floor in section {section}")]
    #[non_exhaustive]
    NoPort {
        /// The floor's position among the `m=` lines, from 0.
        section: usize,
    },
    /// A binding names a position where the host's body has no media section.
    #[error("cannot bind section {section}: the local SDP has no media section there")]
    #[non_exhaustive]
    NoSuchStream {
        /// The position that was asked for.
        section: usize,
    },
    /// A section to be bound has a label that cannot name it.
    #[error("cannot bind section {section}: its label is malformed or not unique")]
    #[non_exhaustive]
    BadLabel {
        /// The position in the host's body, from 0.
        section: usize,
    },
    /// Another floor of the body has the same floor id.
    #[error("floor id {id} is used twice")]
    #[non_exhaustive]
    DuplicateFloorId {
        /// The id.
        id: u16,
    },
    /// The offer or the host's body is one `a=fmtp:` line, which has no place among sections.
    #[error("a lone fmtp line has no sections, so no whole SDP can be made with it")]
    LoneFmtp,
    /// The body would break a rule, such as video beside a floor without multimedia.
    #[error("the SDP would be invalid: {0}")]
    Faults(#[from] Faults),
}
