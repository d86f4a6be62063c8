use super::change::FloorChange;
use super::negotiation::Negotiation;
use crate::control::rejection::Rejection;
use crate::control::settled::{Settled, Terms};
use crate::diagnostic::Diagnostics;

/// What a session tells its host of one step. Each protocol's `Reply` wraps it.
#[derive(Clone, Debug)]
pub(crate) struct Report<P: Negotiation> {
    pub body: Vec<u8>,
    pub changes: Vec<FloorChange<P::Change>>,
    pub diagnostics: Diagnostics,
    /// What became of each offered floor, by its position.
    pub floors: Vec<(usize, Result<Terms<P>, Rejection>)>,
}

impl<P: Negotiation> Report<P> {
    pub fn new<'s, 'a: 's>(
        body: Vec<u8>,
        changes: Vec<FloorChange<P::Change>>,
        diagnostics: Diagnostics,
        floors: impl IntoIterator<Item = &'s Settled<'a, P>>,
    ) -> Self {
        let floors = floors.into_iter().map(|floor| (floor.index, floor.terms.clone())).collect();
        Self { body, changes, diagnostics, floors }
    }
}
