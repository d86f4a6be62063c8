use std::fmt;
use std::hash::{Hash, Hasher};

use super::value::Kind;
use super::{Compfactor, Format, Level, Param, ParamSet, Priority, Scheme, Value};

/// At most one value for each parameter.
#[derive(Clone, Copy)]
pub(crate) struct Values {
    present: ParamSet,
    levels: [u32; Param::COUNT],
    /// The table has one row of each kind that does not fit 32 bits.
    factor: Level,
    scheme: Option<Scheme>,
}

impl Values {
    pub(crate) const NONE: Self = Self {
        present: ParamSet::EMPTY,
        levels: [0; Param::COUNT],
        factor: Level::ZERO,
        scheme: None,
    };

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
        let Level(level) = self.level(param)?;
        match param.row().kind {
            Kind::Flag => Some(Value::Flag(level != 0)),
            Kind::Priority => Priority::from_level(level as u8).map(Value::Priority),
            Kind::Number => Some(Value::Number(level as u32)),
            Kind::Compfactor => Some(Value::Compfactor(Compfactor(level))),
            Kind::Scheme => self.scheme.map(Value::Scheme),
        }
    }

    #[inline]
    pub(crate) const fn set(&mut self, param: Param, value: Option<Value>) {
        if let Some(Value::Scheme(scheme)) = value {
            self.scheme = Some(scheme);
        }
        match value {
            Some(value) => self.set_level(param, value.level()),
            None => self.present = self.present.without(param),
        }
    }

    #[inline]
    pub(crate) fn level(&self, param: Param) -> Option<Level> {
        let level = match param {
            Param::Compfactor => self.factor,
            _ => Level(self.levels[param as usize].into()),
        };
        self.present.contains(param).then_some(level)
    }

    #[inline]
    pub(crate) const fn set_level(&mut self, param: Param, level: Level) {
        self.present = self.present.with(param);
        match param {
            Param::Compfactor => self.factor = level,
            _ => self.levels[param as usize] = level.0 as u32,
        }
    }

    #[inline]
    pub(crate) fn is_on(&self, flag: Param) -> bool {
        self.present.contains(flag) && self.levels[flag as usize] != 0
    }

    #[inline]
    pub(crate) fn is_listen_only(&self) -> bool {
        self.level(Param::Priority) == Some(Level::ZERO)
    }

    #[inline]
    pub(crate) fn present(&self) -> ParamSet {
        self.present
    }

    /// The values that are present, in the table's order.
    #[inline]
    pub(crate) fn iter(&self) -> impl Iterator<Item = (Param, Value)> {
        self.present.iter().filter_map(|param| Some((param, self.get(param)?)))
    }
}

impl PartialEq for Values {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for Values {}

impl Hash for Values {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.iter().for_each(|entry| entry.hash(state));
    }
}

impl fmt::Debug for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
