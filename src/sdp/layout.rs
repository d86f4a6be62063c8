//! Where the host's sections go in a later offer, which keeps every position (RFC 3264, section 8).

use super::body::Body;
use super::grammar::is_word;
use super::section::Section;
use super::section_set::SectionSet;
use crate::error::WriteError;

/// The positions of a call.
pub(crate) struct Layout<'e> {
    /// The sections of the offer in force.
    pub sections: &'e [Section<'e>],
    /// The positions that both parties use.
    pub in_use: SectionSet,
}

impl Layout<'_> {
    /// For each position of the next offer, the host's section there. `local` has either all
    /// positions, with placeholders for the floors, or its media alone. New sections come last.
    pub fn place<'l>(
        &self,
        local: &'l Body<'_>,
    ) -> Result<Vec<Option<&'l Section<'l>>>, WriteError> {
        let is_whole = self.has_placeholders_in(local);
        let (mut rest, mut places) = (&local.sections[..], Vec::new());
        for earlier in self.sections {
            let is_alike = |own: &Section<'_>| {
                own.is_floor() == earlier.is_floor() && own.has_media_of(earlier)
            };
            let must_match = !earlier.is_floor() && self.in_use.contains(earlier.index());
            let own = match rest {
                [own, ..] if is_alike(own) || is_whole && !must_match => Some(own),
                // A stream may change its media type (RFC 3264, section 8.3.3), but not its place.
                [own, later @ ..] if is_whole && !own.is_floor() && !later.iter().any(is_alike) => {
                    Some(own)
                }
                [own, later @ ..] if must_match && (is_whole || later.iter().any(is_alike)) => {
                    return Err(WriteError::OtherMedia {
                        section: own.index(),
                        found: own.describe(),
                        offered: earlier.describe(),
                    });
                }
                _ => None,
            };
            rest = &rest[usize::from(own.is_some())..];
            places.push(own);
        }
        places.extend(rest.iter().map(Some));
        Ok(places)
    }

    fn has_placeholders_in(&self, local: &Body<'_>) -> bool {
        let floors = || {
            let pairs = self.sections.iter().zip(local.sections.iter());
            pairs.filter(|(earlier, _)| earlier.is_floor())
        };
        // The place of a floor that is closed may hold new media.
        local.sections.len() >= self.sections.len()
            && floors().any(|(_, own)| is_placeholder(own))
            && floors().all(|(it, own)| is_placeholder(own) || !self.in_use.contains(it.index()))
    }
}

/// Whether a section of the host's can be meant to hold a floor's place.
pub(crate) fn is_placeholder(own: &Section<'_>) -> bool {
    own.is_floor()
        || own.is_rejected()
        || own.has_media("application") && is_word(own.fields.transport, "udp")
}
