//! What the shared code needs to know of a floor protocol.

use std::fmt::{Debug, Display};
use std::panic::UnwindSafe;

use super::list::List;
use crate::diagnostic::{Diagnostics, Span};
use crate::sdp::grammar::is_word;
use crate::sdp::items::Item;
use crate::sdp::outgoing::{FormatLine, Output};

/// The most rows that a table of parameters may have.
pub(crate) const MAX_ROWS: usize = 16;

/// A small value that a diagnostic can keep among its facts.
pub(crate) trait Fact: Copy + Eq + Debug + Display + Send + UnwindSafe + 'static {}

impl<T: Copy + Eq + Debug + Display + Send + UnwindSafe + 'static> Fact for T {}

/// One of the names in a parameter's row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Spelling(pub u8);

/// A row of a table. [`parameters!`](super::macros::parameters) implements it.
pub(crate) trait Parameter: Fact {
    const ALL: &'static [Self];

    fn index(self) -> usize;

    /// Its name in the API, the JSON and the policy file.
    fn key(self) -> &'static str;

    /// Its names on the wire, known misspellings included.
    fn names(self) -> &'static [&'static str];

    fn spelled(self, spelling: Spelling) -> &'static str {
        self.names()[usize::from(spelling.0)]
    }

    /// The parameter that `name` stands for, in any letter case.
    fn named(name: &[u8]) -> Option<(Self, Spelling)>;
}

/// At most one value for each parameter of a table.
pub(crate) trait Store: Copy + Debug + Default + Eq {
    type Param: Parameter;
    type Value;

    fn get(&self, param: Self::Param) -> Option<Self::Value>;

    /// A value of another kind than the parameter's counts as none.
    fn set(&mut self, param: Self::Param, value: Option<Self::Value>);

    /// The values that are present, in the table's order.
    fn iter(&self) -> impl Iterator<Item = (Self::Param, Self::Value)> {
        Self::Param::ALL.iter().filter_map(|&param| Some((param, self.get(param)?)))
    }
}

pub(crate) trait Protocol: Clone + Debug + 'static {
    type Format: Fact;
    type Param: Parameter;
    type Value: Fact;
    type Values: Store<Param = Self::Param, Value = Self::Value>;
    /// The public face of a [`List`].
    type Fmtp: Wraps<Self> + FormatLine + Clone + Debug;
    type Agreed: Clone + Debug + PartialEq;

    const FORMATS: [Self::Format; 2];
    /// What stands between the items that we write.
    const SEPARATOR: &'static str;
    /// What a message says that an unknown name is not.
    const A_PARAMETER: &'static str;
    /// Whether peers are known to write the format's name twice on an fmtp line.
    const FORMAT_MAY_REPEAT: bool = false;

    fn format_name(format: Self::Format) -> &'static str;

    /// The spelling that `format` registers.
    fn spelling_under(param: Self::Param, format: Self::Format) -> Spelling;

    /// The items of what follows the format on an fmtp line.
    fn items(list: &[u8]) -> impl Iterator<Item = Item<'_>>;

    /// The value of an item that names `param`, with its faults.
    fn read_value(
        param: Self::Param,
        format: Self::Format,
        item: Item<'_>,
        span: Span,
        faults: &mut Diagnostics,
    ) -> Option<Self::Value>;

    /// Reports the faults that show only once all items are read.
    fn report_faults(fmtp: &Self::Fmtp, faults: &mut Diagnostics);

    /// Writes what follows a parameter's name.
    fn put_value(out: &mut impl Output, value: Self::Value);

    fn format_named(token: &[u8]) -> Option<Self::Format> {
        Self::FORMATS.into_iter().find(|&format| is_word(token, Self::format_name(format)))
    }

    fn is_format(token: &[u8]) -> bool {
        Self::format_named(token).is_some()
    }

    fn name_under(param: Self::Param, format: Self::Format) -> &'static str {
        param.spelled(Self::spelling_under(param, format))
    }
}

/// A public type that is a [`List`] and nothing more.
pub(crate) trait Wraps<P: Protocol> {
    fn wrap(list: List<P>) -> Self;

    fn list(&self) -> &List<P>;
}
