use std::cmp::Ordering;

use crate::control::macros::decision;
use crate::control::reason::Reason;
use crate::poc::fmtp::table::Param;
use crate::poc::fmtp::value::Value;

decision!();

/// Why a parameter does not count while `flag` is off.
pub(super) fn needing(flag: Param) -> Reason {
    if flag == Param::Queuing { Reason::NeedsQueuing } else { Reason::NeedsMultimedia }
}

/// Describes a lawful answer by how it differs from the offer.
pub(super) fn comparing(offered: Value, answered: Value) -> Reason {
    match answered.partial_cmp(&offered) {
        Some(Ordering::Greater) => Reason::Increased,
        Some(Ordering::Less) if answered.is_off() => Reason::Declined,
        Some(Ordering::Less) => Reason::Lowered,
        _ => Reason::AsOffered,
    }
}
