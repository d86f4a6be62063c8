//! What the code for a whole call needs to know of a floor protocol.

use std::fmt::Debug;

use crate::control::protocol::Protocol;
use crate::control::role::Role;
use crate::control::section::Control;
use crate::control::settled::Settled;
use crate::diagnostic::Diagnostics;
use crate::error::ParseError;
use crate::sdp::binding::Binding;
use crate::sdp::body::Body;
use crate::sdp::section_set::SectionSet;

/// Where in its call an offer stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
pub(crate) enum Occasion {
    First,
    Later,
    /// It repeats its sender's last body, which was written as an offer.
    RepeatedOffer,
    /// It repeats its sender's last body, which was written as an answer.
    RepeatedAnswer,
}

impl Occasion {
    pub fn is_refresh(self) -> bool {
        matches!(self, Self::RepeatedOffer | Self::RepeatedAnswer)
    }
}

/// The parts of a checked exchange that the rules of a call amend.
pub(crate) struct Checked<'o, 'a, P: Protocol> {
    pub floors: Vec<&'o mut Settled<'a, P>>,
    pub offer_faults: &'o mut Diagnostics,
    pub answer_faults: &'o mut Diagnostics,
}

/// What we make of an offer, before it is written: our answer, or the offer that we pass on.
pub(crate) struct Verdict<'a, P: Protocol> {
    /// One for each of the offer's floors.
    pub floors: Vec<Settled<'a, P>>,
    pub rejected_media: SectionSet,
    pub offer_faults: Diagnostics,
}

pub(crate) trait Negotiation: Protocol {
    type Policy: Clone + Debug;
    type Change: Clone + Debug;
    type Sdp<'a>;
    type Outcome<'a>;

    fn parse(text: &[u8]) -> Result<Self::Sdp<'_>, ParseError>;

    fn body<'s, 'a>(sdp: &'s Self::Sdp<'a>) -> &'s Body<'a>;

    fn floor_at<'s, 'a>(
        sdp: &'s Self::Sdp<'a>,
        index: usize,
    ) -> Option<(&'s Control<'a, Self>, &'s [Binding<'a>])>;

    fn faults_of_offer(offer: &Self::Sdp<'_>, offerer: Role) -> Diagnostics;

    /// Checks one exchange by itself.
    fn check<'a>(
        offer: &Self::Sdp<'_>,
        answer: &Self::Sdp<'a>,
        offerer: Role,
        occasion: Occasion,
    ) -> Self::Outcome<'a>;

    fn parts<'o, 'a>(outcome: &'o mut Self::Outcome<'a>) -> Checked<'o, 'a, Self>;

    /// What holds where an exchange that agreed on `now` follows `earlier`.
    fn following(now: &Self::Agreed, earlier: &Self::Agreed, occasion: Occasion) -> Self::Agreed;

    /// The same without what held for one exchange only.
    fn lasting(agreed: &Self::Agreed) -> Self::Agreed;

    fn changes(now: &Self::Agreed, earlier: &Self::Agreed) -> Vec<Self::Change>;

    fn acting_as(policy: Self::Policy, role: Role) -> Self::Policy;

    /// The parameters that offer what stands, within `policy`, with `wishes` in it. The error says
    /// why a wish cannot be offered.
    fn offer_again(
        standing: &Self::Agreed,
        policy: &Self::Policy,
        wishes: &[(Self::Param, Self::Value)],
    ) -> Result<Self::Fmtp, String>;

    /// The parameters with which a party in this role tells what stands.
    fn describe(standing: &Self::Agreed, role: Role) -> Self::Fmtp;

    /// Says why `policy` forbids offering `fmtp`, if it does.
    fn check_offer(fmtp: &Self::Fmtp, policy: &Self::Policy) -> Result<(), String>;

    /// Adds to the parameters of a new floor what the host has given the session.
    fn complete(_fmtp: &mut Self::Fmtp, _policy: &Self::Policy) {}

    /// Undoes what a store may have rounded in `stored`, given what its bodies say.
    #[cfg(feature = "serde")]
    fn unrounded(stored: Self::Agreed, _settled: &Self::Agreed) -> Self::Agreed {
        stored
    }

    /// Adds what only our own policy knows to what the peer's answer agreed on.
    fn heed(agreed: Self::Agreed, _policy: &Self::Policy) -> Self::Agreed {
        agreed
    }
}
