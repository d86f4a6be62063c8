//! What an exchange changed in a call.

use std::fmt;

use super::live_floor::{LiveFloor, floor_at};
use super::negotiation::Negotiation;
use crate::sdp::direction::Direction;

/// One thing that an exchange changed on one floor. `C` is a change in what its protocol agrees
/// on: [`Change`](crate::Change) for PoC.
///
/// It displays as a phrase, such as `section 1: locked`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FloorChange<C> {
    /// The floor at this position is new.
    Opened(usize),
    /// The floor at this position is gone.
    Closed(usize),
    /// Something else is agreed on the floor at this position.
    Agreed(usize, C),
    /// The floor at this position has another peer, or none.
    Peer(usize),
    /// The floor at this position now has this direction.
    Direction(usize, Direction),
    /// The floor at this position controls other streams.
    Streams(usize),
}

impl<C> FloorChange<C> {
    /// The floor's position among the call's `m=` lines, from 0.
    pub fn index(&self) -> usize {
        match *self {
            Self::Opened(index)
            | Self::Closed(index)
            | Self::Agreed(index, _)
            | Self::Peer(index)
            | Self::Direction(index, _)
            | Self::Streams(index) => index,
        }
    }
}

impl<C: fmt::Display> fmt::Display for FloorChange<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "section {}: ", self.index())?;
        match self {
            Self::Opened(_) => f.write_str("opened"),
            Self::Closed(_) => f.write_str("closed"),
            Self::Agreed(_, change) => change.fmt(f),
            Self::Peer(_) => f.write_str("another peer"),
            Self::Direction(_, direction) => write!(f, "now {direction}"),
            Self::Streams(_) => f.write_str("other streams"),
        }
    }
}

/// The changes in the order of the floors. A grant that has lapsed is none.
pub(crate) fn between<P: Negotiation>(
    earlier: &[LiveFloor<P::Agreed>],
    later: &[LiveFloor<P::Agreed>],
) -> Vec<FloorChange<P::Change>> {
    let closed = earlier.iter().filter(|floor| floor_at(later, floor.index).is_none());
    let mut changes: Vec<_> = closed.map(|floor| FloorChange::Closed(floor.index)).collect();
    for now in later {
        let index = now.index;
        let Some(before) = floor_at(earlier, index) else {
            changes.push(FloorChange::Opened(index));
            continue;
        };
        let agreed = P::changes(&now.agreed, &P::lasting(&before.agreed));
        changes.extend(agreed.into_iter().map(|change| FloorChange::Agreed(index, change)));
        let is_turned = now.direction != before.direction;
        changes.extend((now.peer != before.peer).then_some(FloorChange::Peer(index)));
        changes.extend(is_turned.then_some(FloorChange::Direction(index, now.direction)));
        changes.extend(now.streams().ne(before.streams()).then_some(FloorChange::Streams(index)));
    }
    changes.sort_by_key(FloorChange::index);
    changes
}
