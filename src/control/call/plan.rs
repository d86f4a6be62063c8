//! What the host wishes for in its next offer. Each protocol's `Wishes` wraps it.

use crate::control::protocol::Protocol;
use crate::sdp::direction::Direction;
use crate::sdp::draft::Draft;

#[derive(Clone, Debug)]
pub(crate) struct Plan<P: Protocol> {
    /// Their bindings name positions in the host's media.
    pub new_floors: Vec<Draft<P::Fmtp>>,
    /// The floor that the next edits are for, or `None` for every one that stands.
    pub target: Option<usize>,
    pub edits: Vec<(Option<usize>, Edit<P>)>,
}

/// A change to a floor that stands.
#[derive(Clone, Debug)]
pub(crate) enum Edit<P: Protocol> {
    Set(P::Param, P::Value),
    /// These parameters in place of all that stand.
    Replace(P::Fmtp),
    /// Positions in the host's media.
    Bind(Vec<usize>),
    Direction(Direction),
    Port(u16),
    Remove,
}

impl<P: Protocol> Default for Plan<P> {
    fn default() -> Self {
        Self { new_floors: Vec::new(), target: None, edits: Vec::new() }
    }
}

impl<P: Protocol> Plan<P> {
    pub fn with(mut self, edit: Edit<P>) -> Self {
        self.edits.push((self.target, edit));
        self
    }

    /// The edits for the floor at this position, in the order in which they were wished.
    pub(super) fn edits_for(&self, index: usize) -> impl Iterator<Item = &Edit<P>> {
        let own = self.edits.iter().filter(move |(target, _)| target.is_none_or(|it| it == index));
        own.map(|(_, edit)| edit)
    }
}
