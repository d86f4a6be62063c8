//! The parameters of one format, as they are written.

use super::protocol::{MAX_ROWS, Parameter, Protocol, Spelling, Store};
use super::unknown::UnknownParam;
use crate::diagnostic::Span;
use crate::limits::MAX_PARAMS;

#[derive(Clone, Debug)]
pub(crate) struct List<P: Protocol> {
    pub format: P::Format,
    pub values: P::Values,
    /// How the line spells each parameter that it names, with a good value or a bad one.
    spellings: [Option<Spelling>; MAX_ROWS],
    spans: [Span; MAX_ROWS],
    pub unknown: Vec<UnknownParam>,
}

impl<P: Protocol> List<P> {
    pub fn empty(format: P::Format) -> Self {
        let (spellings, spans) = ([None; MAX_ROWS], [Span::default(); MAX_ROWS]);
        Self { format, values: Default::default(), spellings, spans, unknown: Vec::new() }
    }

    /// Writes a parameter as the format spells it.
    pub fn set(&mut self, param: P::Param, value: P::Value) {
        self.set_as(param, P::spelling_under(param, self.format), value);
    }

    pub fn set_as(&mut self, param: P::Param, spelling: Spelling, value: P::Value) {
        self.record(param, spelling, Span::default(), Some(value));
    }

    pub(super) fn record(
        &mut self,
        param: P::Param,
        spelling: Spelling,
        span: Span,
        value: Option<P::Value>,
    ) {
        (self.spellings[param.index()], self.spans[param.index()]) = (Some(spelling), span);
        self.values.set(param, value);
    }

    /// The same with these unknown parameters, unless that passes the limit of a floor.
    pub fn with_unknown(self, unknown: Vec<UnknownParam>) -> Option<Self> {
        (self.params().count() + unknown.len() <= MAX_PARAMS).then_some(Self { unknown, ..self })
    }

    pub fn get(&self, param: P::Param) -> Option<P::Value> {
        self.values.get(param)
    }

    /// The parameters that the line names, with a good value or a bad one.
    pub fn mentioned(&self) -> impl Iterator<Item = P::Param> {
        P::Param::ALL.iter().copied().filter(|&param| self.mentions(param))
    }

    pub fn mentions(&self, param: P::Param) -> bool {
        self.spellings[param.index()].is_some()
    }

    /// The parameters with a good value, in the table's order.
    pub fn params(&self) -> impl Iterator<Item = (P::Param, P::Value)> {
        self.mentioned().filter_map(|param| Some((param, self.get(param)?)))
    }

    pub fn is_empty(&self) -> bool {
        self.params().next().is_none() && self.unknown.is_empty()
    }

    /// As it was read, or else as the format spells it.
    pub fn spelling(&self, param: P::Param) -> Spelling {
        self.spellings[param.index()].unwrap_or_else(|| P::spelling_under(param, self.format))
    }

    pub fn name_of(&self, param: P::Param) -> &'static str {
        param.spelled(self.spelling(param))
    }

    /// Where `param` was read, if it was.
    pub fn span(&self, param: P::Param) -> Option<Span> {
        self.mentions(param).then(|| self.spans[param.index()])
    }
}

/// Two lists are equal if they are written alike.
impl<P: Protocol> PartialEq for List<P> {
    fn eq(&self, other: &Self) -> bool {
        self.format == other.format
            && self.values == other.values
            && self.unknown == other.unknown
            && self.params().all(|(param, _)| self.spelling(param) == other.spelling(param))
    }
}

impl<P: Protocol> Eq for List<P> {}
