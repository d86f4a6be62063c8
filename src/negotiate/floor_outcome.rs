use super::terms::Terms;
use super::{Agreed, Decision};
use crate::fmtp::Fmtp;
use crate::inline_vec::{Blank, InlineVec};
use crate::sdp::{Binding, Bindings, Endpoint, Floor, FloorState};

/// What became of one offered floor, in our answer or in someone else's.
#[derive(Clone, Debug)]
pub struct FloorOutcome<'a> {
    pub(super) index: usize,
    pub(super) controls_speech: bool,
    pub(super) terms: Result<Terms, Rejection>,
    pub(super) bindings: Bindings<'a>,
    peer_connection: Option<&'a [u8]>,
    peer_port: Option<u16>,
}

impl Blank for FloorOutcome<'_> {
    const BLANK: Self = Self {
        index: 0,
        controls_speech: false,
        terms: Err(Rejection::PortZero),
        bindings: InlineVec::EMPTY,
        peer_connection: None,
        peer_port: None,
    };
}

impl<'a> FloorOutcome<'a> {
    /// The position among the offer's `m=` lines, from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    /// Whether the offer binds the speech stream to it. See [`Floor::controls_speech`].
    pub fn controls_speech(&self) -> bool {
        self.controls_speech
    }

    /// What holds on the floor, or `None` if it is not accepted.
    #[inline]
    pub fn agreed(&self) -> Option<&Agreed> {
        self.terms.as_ref().ok().map(|terms| &terms.agreed)
    }

    /// Whether the offer or our policy wanted a listener, and the answer could not say so.
    ///
    /// The agreed priority is then normal, as the peer sees it, so a server must keep this
    /// beside [`agreed`](Self::agreed) and deny the user's floor requests itself.
    pub fn listen_only_lost(&self) -> bool {
        self.terms.as_ref().is_ok_and(|terms| terms.lost_listener.is_some())
    }

    /// Why the floor is not accepted, or `None` if it is.
    pub fn rejection(&self) -> Option<Rejection> {
        self.terms.as_ref().err().copied()
    }

    /// The answer's format and parameters, if the floor is accepted.
    #[inline]
    pub fn fmtp(&self) -> Option<&Fmtp> {
        self.terms.as_ref().ok().map(|terms| &terms.answer)
    }

    /// One decision for each known parameter that the offer or the answer has.
    pub fn decisions(&self) -> impl Iterator<Item = Decision> {
        self.terms.iter().flat_map(Terms::decisions)
    }

    /// The streams that the floor controls, less those that are rejected. Our own answer does
    /// not know which streams the host goes on to reject for its own reasons.
    pub fn bindings(&self) -> &[Binding<'a>] {
        &self.bindings
    }

    /// Where to send an accepted floor's packets: to the offerer if this is our answer, to the
    /// answerer if it was checked. `None` if that body has no readable address.
    pub fn peer(&self) -> Option<Endpoint<'a>> {
        self.agreed().and(Endpoint::new(self.peer_connection?, self.peer_port?))
    }

    /// Takes the address from the peer's section, and those of its streams that stay.
    #[inline]
    pub(super) fn connect(&mut self, peer: &Floor<'a>, stays: impl Fn(usize) -> bool) {
        self.peer_connection = peer.connection();
        self.peer_port = peer.port();
        for binding in peer.bindings() {
            self.bindings.push_blank().copy_from(binding, &stays);
        }
    }
}

/// Why a floor is not accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Rejection {
    /// It was offered with port 0.
    #[error("it was offered with port 0")]
    PortZero,
    /// Its port is not a port.
    #[error("its port is not a port")]
    BadPort,
    /// Its transport is not `udp`.
    #[error("its transport is not udp")]
    BadTransport,
    /// The policy accepts none of its formats. Accepting MBCP takes multimedia.
    #[error("the policy accepts none of its formats (MBCP takes multimedia)")]
    NoAcceptableFormat,
    /// It has no multimedia, and is not the one floor of a session with speech alone.
    #[error("without multimedia, only speech and its one floor may stay")]
    MultimediaRequired,
    /// The peer answered it with port 0. When forwarding, the next server did not accept it.
    #[error("the answerer rejected it")]
    ByAnswerer,
    /// The answer has a format that was not offered.
    #[error("the answer's format was not offered")]
    FormatNotOffered,
    /// The answer has no section of its kind at its position.
    #[error("the answer has no section for it")]
    NoCounterpart,
}

impl Rejection {
    #[inline]
    pub(super) fn for_state(state: FloorState) -> Result<(), Self> {
        match state {
            FloorState::Open => Ok(()),
            FloorState::PortZero => Err(Self::PortZero),
            FloorState::BadPort => Err(Self::BadPort),
            FloorState::BadTransport => Err(Self::BadTransport),
        }
    }
}
