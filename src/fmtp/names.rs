//! From a name on the wire to its parameter, and back.

use super::row::Row;
use super::{Format, Param};
use crate::inline_vec::InlineVec;

/// One of the names in a parameter's row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Spelling(pub(super) u8);

impl Row {
    /// Which of its names is `name`, byte for byte.
    #[inline(always)]
    pub(super) fn spelling_of(&self, name: &[u8]) -> Option<Spelling> {
        self.names.iter().position(|known| known.as_bytes() == name).map(|nth| Spelling(nth as u8))
    }
}

impl Param {
    /// The parameter that `name` stands for, in any letter case.
    #[inline]
    pub(crate) fn named(name: &[u8]) -> Option<(Self, Spelling)> {
        Self::named_exactly(name).or_else(|| Self::named_in_other_case(name))
    }

    #[cold]
    fn named_in_other_case(name: &[u8]) -> Option<(Self, Spelling)> {
        let lower_case: InlineVec<u8, 32> = name.iter().map(u8::to_ascii_lowercase).collect();
        Self::named_exactly(&lower_case)
    }

    /// The spelling that `format` registers.
    #[inline]
    pub(crate) fn spelling_under(self, format: Format) -> Spelling {
        Spelling(if self.row().names.len() == 1 { 0 } else { format as u8 })
    }

    #[inline]
    pub(crate) fn spelled(self, spelling: Spelling) -> &'static str {
        self.row().names[usize::from(spelling.0)]
    }

    pub(crate) fn name_under(self, format: Format) -> &'static str {
        self.spelled(self.spelling_under(format))
    }

    /// The parameter that an unknown name is likeliest to be a slip for.
    pub(super) fn nearest_to(name: &[u8]) -> Option<Self> {
        let tolerance = (name.len() / 4).min(3);
        let distance = |param: Self| {
            let known = param.row().names.iter().copied().chain([param.row().key]);
            known
                .filter(|known| known.len().abs_diff(name.len()) <= tolerance)
                .map(|known| edit_distance(name, known.as_bytes()))
                .min()
        };
        let scored = Self::ALL.into_iter().filter_map(|param| Some((distance(param)?, param)));
        let (distance, nearest) = scored.min_by_key(|&(distance, _)| distance)?;
        (distance <= tolerance).then_some(nearest)
    }
}

/// Levenshtein distance, blind to letter case.
fn edit_distance(from: &[u8], to: &[u8]) -> usize {
    let mut row: Vec<usize> = (0..=to.len()).collect();
    for letter in from {
        let mut diagonal = row[0];
        row[0] += 1;
        for (at, other) in to.iter().enumerate() {
            let replaced = diagonal + usize::from(!letter.eq_ignore_ascii_case(other));
            diagonal = row[at + 1];
            row[at + 1] = replaced.min(diagonal + 1).min(row[at] + 1);
        }
    }
    row[to.len()]
}
