//! A floor section that we offer, owned, and in no body yet.

use std::fmt;

use super::binding::OwnedBinding;
use super::body::Body;
use super::direction::Direction;
use super::edit::{self, Slot, Slots};
use super::outgoing::{FormatLine, Outgoing};
use crate::error::WriteError;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Draft<F> {
    pub port: u16,
    pub formats: Vec<F>,
    pub bindings: Vec<OwnedBinding>,
    /// `None` leaves it to the session's.
    pub direction: Option<Direction>,
}

impl<F: FormatLine> Draft<F> {
    pub fn new(port: u16, format: F) -> Self {
        Self { port, formats: vec![format], bindings: Vec::new(), direction: None }
    }

    pub fn outgoing(&self) -> Outgoing<'_, F> {
        Outgoing {
            port: self.port,
            formats: self.formats.iter().collect(),
            direction: self.direction,
            bindings: self.bindings.iter().map(OwnedBinding::borrowed).collect(),
        }
    }

    pub fn streams(&self) -> impl Iterator<Item = usize> {
        self.bindings.iter().flat_map(|binding| binding.streams.iter().copied())
    }

    pub fn floor_ids(&self) -> impl Iterator<Item = &str> {
        self.bindings.iter().filter_map(|binding| binding.floor_id.as_deref())
    }

    /// Fails unless each bound position is that of a media section of `local`.
    fn check_streams(&self, local: &Body<'_>) -> Result<(), WriteError> {
        let is_media = |it: usize| local.sections.get(it).is_some_and(|it| !it.is_floor());
        let missing = self.streams().find(|&stream| !is_media(stream));
        missing.map_or(Ok(()), |section| Err(WriteError::NoSuchStream { section }))
    }

    /// Fails if one of its floor ids is among `others`, or is given twice.
    pub fn check_ids<'o>(&self, others: impl Iterator<Item = &'o str>) -> Result<(), WriteError> {
        let mut used: Vec<u16> = others.filter_map(|id| id.parse().ok()).collect();
        for id in self.floor_ids().filter_map(|id| id.parse().ok()) {
            if used.contains(&id) {
                return Err(WriteError::DuplicateFloorId { id });
            }
            used.push(id);
        }
        Ok(())
    }

    /// The host's body with this floor after its last section.
    pub fn append_to(&self, local: &Body<'_>) -> Result<Vec<u8>, WriteError> {
        if local.is_lone_fmtp() {
            return Err(WriteError::LoneFmtp);
        }
        self.check_streams(local)?;
        let kept = local.sections.iter().map(|own| Slot::Kept { own });
        let slots: Slots<_> =
            kept.chain([Slot::Floor { own: None, floor: self.outgoing() }]).collect();
        edit::write(local, &slots, None)
    }
}

/// Writes its lines with CRLF, naming each bound stream by its position.
impl<F: FormatLine> fmt::Display for Draft<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.outgoing().put(&mut text, |position| Some(position.to_string()));
        f.write_str(&text)
    }
}
