use crate::sdp::address::{Endpoint, OwnedEndpoint};
use crate::sdp::binding::{Binding, OwnedBinding};
use crate::sdp::direction::Direction;

/// A floor that is in use in a session. `A` is what its protocol agrees on:
/// [`Agreed`](crate::Agreed) for PoC.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LiveFloor<A> {
    pub(crate) index: usize,
    pub(crate) agreed: A,
    pub(super) port: u16,
    pub(super) peer: Option<OwnedEndpoint>,
    pub(super) direction: Direction,
    /// The direction that the host last wished for, whatever the peer made of it.
    pub(crate) hold: Option<Direction>,
    pub(super) bindings: Vec<OwnedBinding>,
    pub(super) controls_speech: bool,
}

impl<A> LiveFloor<A> {
    /// The position among the call's `m=` lines, from 0. It lasts as long as the floor.
    pub fn index(&self) -> usize {
        self.index
    }

    /// What holds on the floor.
    pub fn agreed(&self) -> &A {
        &self.agreed
    }

    /// The port on which we receive its packets.
    pub fn port(&self) -> u16 {
        self.port
    }

    /// Where to send its packets. `None` if the peer gave no readable address, or 0.0.0.0 or `::`.
    pub fn peer(&self) -> Option<Endpoint<'_>> {
        self.peer.as_ref().map(OwnedEndpoint::borrowed)
    }

    /// Which way its packets flow, as we would state it.
    pub fn direction(&self) -> Direction {
        self.direction
    }

    /// The streams in use that it controls, by their positions among the call's `m=` lines.
    pub fn bindings(&self) -> impl Iterator<Item = Binding<'_>> {
        self.bindings.iter().map(OwnedBinding::borrowed)
    }

    /// The streams of all its [`bindings`](Self::bindings).
    pub fn streams(&self) -> impl Iterator<Item = usize> {
        self.bindings.iter().flat_map(|binding| binding.streams.iter().copied())
    }

    /// Whether the speech stream is bound to it.
    pub fn controls_speech(&self) -> bool {
        self.controls_speech
    }
}

/// The one of `floors`, which are in order, at this position.
pub(crate) fn floor_at<A>(floors: &[LiveFloor<A>], index: usize) -> Option<&LiveFloor<A>> {
    floors.get(floors.binary_search_by_key(&index, LiveFloor::index).ok()?)
}
