//! The labels by which a body that we write names its bound streams.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::binding::Labels;
use super::body::Body;
use super::edit::Slot;
use crate::error::WriteError;

/// For each position of the body that results, the label of a stream that is bound by name.
pub(super) struct StreamLabels<'a>(SmallVec<[Option<Cow<'a, str>>; 6]>);

impl<'a> StreamLabels<'a> {
    /// A stream keeps the host's label. One that has none gets the label at its position in
    /// `model`, else its position, or a free number where that name is taken.
    pub fn choose<F>(
        local: &Body<'a>,
        slots: &[Slot<'a, F>],
        model: Option<&Body<'a>>,
    ) -> Result<Self, WriteError> {
        let mut chosen = Self(SmallVec::new());
        let bindings = slots.iter().filter_map(Slot::floor).flat_map(|floor| floor.bindings.iter());
        let mut streams =
            bindings.filter(|it| it.floor_id().is_some()).flat_map(|it| it.streams()).peekable();
        if streams.peek().is_none() {
            return Ok(chosen);
        }
        chosen.0.resize(slots.len(), None);
        let (own_labels, mut added, mut spare) = (Labels::of(local), 0, 0);
        for stream in streams {
            let Some(own) = slots[stream].own().filter(|_| chosen.get(stream).is_none()) else {
                continue;
            };
            let label = match own.raw_label() {
                Some(label) if own_labels.section(label) != Some(own.index()) => {
                    return Err(WriteError::BadLabel { section: own.index() });
                }
                Some(label) => String::from_utf8_lossy(label),
                None => {
                    let usual = model.and_then(|model| model.sections.get(stream)?.label());
                    let mut label = usual.map_or_else(|| stream.to_string().into(), Cow::from);
                    while own_labels.section(label.as_bytes()).is_some() || chosen.has(&label) {
                        spare = added.max(spare) + 1;
                        label = spare.to_string().into();
                    }
                    added += 1;
                    label
                }
            };
            chosen.0[stream] = Some(label);
        }
        Ok(chosen)
    }

    pub fn get(&self, position: usize) -> Option<&str> {
        self.0.get(position)?.as_deref()
    }

    fn has(&self, label: &str) -> bool {
        self.0.iter().flatten().any(|chosen| chosen == label)
    }
}
