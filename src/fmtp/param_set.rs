use super::Param;

/// A set of parameters, so that a loop visits only those that a line has.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ParamSet(u32);

const _: () = assert!(Param::COUNT <= u32::BITS as usize);

impl ParamSet {
    pub(crate) const EMPTY: Self = Self(0);

    /// The parameters that need a flag under some format.
    pub(crate) const WITH_NEEDS: Self = {
        let (mut set, mut nth) = (Self::EMPTY, 0);
        while nth < Param::COUNT {
            if !matches!(Param::ALL[nth].row().needs, [None, None]) {
                set = set.with(Param::ALL[nth]);
            }
            nth += 1;
        }
        set
    };

    #[inline]
    pub(crate) const fn contains(self, param: Param) -> bool {
        self.0 & (1 << param as u32) != 0
    }

    #[inline]
    #[must_use]
    pub(crate) const fn with(self, param: Param) -> Self {
        Self(self.0 | (1 << param as u32))
    }

    #[inline]
    #[must_use]
    pub(crate) const fn without(self, param: Param) -> Self {
        Self(self.0 & !(1 << param as u32))
    }

    #[inline]
    #[must_use]
    pub(crate) const fn among(self, others: Self) -> Self {
        Self(self.0 & others.0)
    }

    /// In the table's order.
    #[inline]
    pub(crate) fn iter(mut self) -> impl Iterator<Item = Param> {
        std::iter::from_fn(move || {
            let first = *Param::ALL.get(self.0.trailing_zeros() as usize)?;
            self.0 &= self.0 - 1;
            Some(first)
        })
    }
}
