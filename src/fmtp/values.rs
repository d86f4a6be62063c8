use std::fmt;

use super::{Format, Param, Value};

/// At most one value for each parameter.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Values([Option<Value>; Param::COUNT]);

impl Values {
    pub(crate) const NONE: Self = Self([None; Param::COUNT]);

    /// What holds under `format` where nothing is said.
    #[inline]
    pub(crate) const fn defaults(format: Format) -> Self {
        match format {
            Format::Tbcp => const { Self::work_out_defaults(Format::Tbcp) },
            Format::Mbcp => const { Self::work_out_defaults(Format::Mbcp) },
        }
    }

    const fn work_out_defaults(format: Format) -> Self {
        let (mut values, mut nth) = (Self::NONE, 0);
        while nth < Param::COUNT {
            values.set(Param::ALL[nth], Param::ALL[nth].default_under(format));
            nth += 1;
        }
        values
    }

    #[inline]
    pub(crate) fn get(&self, param: Param) -> Option<Value> {
        self.0[param as usize]
    }

    #[inline]
    pub(crate) const fn set(&mut self, param: Param, value: Option<Value>) {
        self.0[param as usize] = value;
    }

    #[inline]
    pub(crate) fn is_on(&self, flag: Param) -> bool {
        self.get(flag) == Some(Value::Flag(true))
    }

    /// The values that are present, in the table's order.
    #[inline]
    pub(crate) fn iter(&self) -> impl Iterator<Item = (Param, Value)> {
        Param::ALL.into_iter().filter_map(|param| Some((param, self.get(param)?)))
    }
}

impl fmt::Debug for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
