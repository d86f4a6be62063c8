//! Which media streams a floor controls.

use std::fmt;

use super::lines::{after_keyword, split_word, token, words};
use super::{Floor, Sdp, Section, SectionSet};
use crate::diagnostic::{Code, Diagnostics, Quoted, Severity, Span};
use crate::inline_vec::{Blank, InlineVec};

pub(crate) type Bindings<'a> = InlineVec<Binding<'a>, 1>;

/// The streams that a floor controls under one floor id.
///
/// It comes from an `a=floorid:` line (RFC 8856). A session's only floor needs no such line: it
/// is bound to the speech stream.
#[derive(Clone)]
pub struct Binding<'a> {
    floor_id: Option<&'a str>,
    /// As written, until the sections that they name have been read.
    labels: &'a [u8],
    streams: InlineVec<u16, 4>,
}

impl Blank for Binding<'_> {
    const BLANK: Self = Self { floor_id: None, labels: &[], streams: InlineVec::EMPTY };
}

impl<'a> Binding<'a> {
    /// The floor id: `None` where speech is bound without an `a=floorid:` line.
    #[inline]
    pub fn floor_id(&self) -> Option<&'a str> {
        self.floor_id
    }

    /// The positions of the bound sections among the `m=` lines.
    #[inline]
    pub fn streams(&self) -> impl Iterator<Item = usize> {
        self.streams.iter().map(|&index| index.into())
    }

    /// Reads what follows `a=floorid:`.
    pub(super) fn read(attribute: &'a [u8]) -> Option<Self> {
        let (id, rest) = split_word(attribute);
        let labels = after_keyword(rest, "mstrm")
            .or_else(|| after_keyword(rest, "m-stream"))
            .or(rest.is_empty().then_some(rest))?;
        let floor_id = token(id).filter(|id| !id.contains(':'))?;
        Some(Self { floor_id: Some(floor_id), labels, ..Self::BLANK })
    }

    #[inline]
    pub(crate) fn copy_from(&mut self, other: &Self, stays: impl Fn(usize) -> bool) {
        self.floor_id = other.floor_id;
        let kept = other.streams.iter().filter(|&&index| stays(index.into()));
        kept.for_each(|&index| self.streams.push(index));
    }

    fn resolve(&mut self, labels: &Labels<'_>, body: &[u8], faults: &mut Diagnostics) {
        let mut bound = SectionSet::default();
        for label in words(self.labels) {
            match labels.section(label) {
                Some(index) if bound.insert(index.into()) => self.streams.push(index),
                Some(_) => {}
                None => faults.add(
                    Severity::Warning,
                    Code::UnknownLabel,
                    Span::of(body, label),
                    format_args!("no media section has the label {}", Quoted(label)),
                    "give the stream an `a=label:` line with this name, or leave the name out",
                ),
            }
        }
    }
}

impl fmt::Debug for Binding<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Binding")
            .field("floor_id", &self.floor_id)
            .field("streams", &self.streams)
            .finish_non_exhaustive()
    }
}

/// A body's labels, sorted for lookup.
pub(super) struct Labels<'a>(InlineVec<(&'a [u8], u16), 6>);

impl Blank for (&[u8], u16) {
    const BLANK: Self = (&[], 0);
}

impl<'a> Labels<'a> {
    pub fn of(sections: &[Section<'a>]) -> Self {
        let labelled = |section: &Section<'a>| Some((section.label()?.as_bytes(), section.index));
        let mut labels: InlineVec<_, 6> = sections.iter().filter_map(labelled).collect();
        labels.sort_unstable();
        Self(labels)
    }

    /// The first section with this label.
    pub fn section(&self, label: &[u8]) -> Option<u16> {
        let &(found, index) = self.0.get(self.0.partition_point(|&(other, _)| other < label))?;
        (found == label).then_some(index)
    }
}

impl Sdp<'_> {
    /// To be called once all sections are read, since a floor may precede its streams.
    #[inline]
    pub(super) fn bind_floors(&mut self) {
        if self.floors.iter().any(|floor| !floor.bindings.is_empty()) {
            let labels = Labels::of(&self.sections);
            for binding in self.floors.iter_mut().flat_map(|floor| floor.bindings.iter_mut()) {
                binding.resolve(&labels, self.body, &mut self.diagnostics);
            }
        }
        let Some(speech) = self.speech() else { return };
        if let Some(floor) = only_floor(&mut self.floors)
            && floor.bindings.is_empty()
        {
            floor.bindings.push_blank().streams.push(speech as u16);
        }
        for floor in self.floors.iter_mut() {
            let controls_speech = floor.streams().any(|stream| stream == speech);
            floor.controls_speech = controls_speech;
        }
    }
}

/// The one floor, not counting those at port 0 if there are several.
#[inline]
fn only_floor<'f, 'a>(floors: &'f mut [Floor<'a>]) -> Option<&'f mut Floor<'a>> {
    let is_alone = floors.len() == 1;
    let mut counted = floors.iter_mut().filter(|floor| is_alone || !floor.is_at_port_0());
    counted.next().filter(|_| counted.next().is_none())
}
