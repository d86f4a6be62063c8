//! An answer as text: its floor sections alone, or written into the host's own answer.

use smallvec::SmallVec;

use super::protocol::Protocol;
use super::settled::Settled;
use crate::error::WriteError;
use crate::sdp::binding::has_lost_its_streams;
use crate::sdp::body::Body;
use crate::sdp::edit::{self, Slot, Slots};
use crate::sdp::outgoing::{FormatLine, Outgoing, Output};
use crate::sdp::section::Section;

/// For each section of an offer, the host's section that stands for it.
pub(crate) type Counterparts<'l> = SmallVec<[Option<&'l Section<'l>>; 6]>;

/// Appends the sections of `floors`, one for each floor of `offer`, and leaves `out` as it was
/// if the ports run out.
pub(crate) fn write_floors<'s, P: Protocol>(
    offer: &Body<'_>,
    floors: impl Iterator<Item = &'s Settled<'s, P>>,
    ports: impl IntoIterator<Item = u16>,
    out: &mut String,
) -> Result<(), WriteError> {
    if offer.is_lone_fmtp() {
        floors.filter_map(Settled::terms).for_each(|terms| terms.answer.put_line(out, "\r\n"));
        return Ok(());
    }
    let (start, mut ports) = (out.len(), ports.into_iter());
    for floor in floors {
        match outgoing(floor, &mut ports, |_| true).inspect_err(|_| out.truncate(start))? {
            Some(section) => section.put(out, |stream| offer.sections[stream].label()),
            None => out.put_all(offer.sections[floor.index].rejection().chain(["\r\n"])),
        }
    }
    Ok(())
}

/// The host's answer with `floors`, one for each floor of `offer`, and with port 0 for each
/// stream for which `must_go` holds.
pub(crate) fn write_into<'s, P: Protocol>(
    offer: &Body<'_>,
    mut floors: impl Iterator<Item = &'s Settled<'s, P>>,
    must_go: impl Fn(usize) -> bool,
    local: &[u8],
    ports: impl IntoIterator<Item = u16>,
) -> Result<Vec<u8>, WriteError> {
    if offer.is_lone_fmtp() {
        return Err(WriteError::LoneFmtp);
    }
    let local = read_local::<P>(local)?;
    let counterparts = counterparts(offer, &local)?;
    let stays = |stream: usize| {
        !must_go(stream) && counterparts[stream].is_some_and(|own| !own.is_rejected())
    };

    let (mut slots, mut ports) = (Slots::new(), ports.into_iter());
    for (offered, &own) in offer.sections.iter().zip(&counterparts) {
        slots.push(match own.filter(|_| !offered.is_floor()) {
            Some(own) if offered.is_rejected() || must_go(offered.index()) => {
                Slot::Rejected { own }
            }
            Some(own) => Slot::Kept { own },
            None => match floors.next().map(|it| outgoing(it, &mut ports, stays)).transpose()? {
                Some(Some(floor)) => Slot::Floor { own, floor },
                _ => Slot::Closed { own, like: offered },
            },
        });
    }
    edit::write(&local, &slots, Some(offer))
}

/// Reads a body of the host's that floors are to be written into.
pub(crate) fn read_local<P: Protocol>(text: &[u8]) -> Result<Body<'_>, WriteError> {
    let local = Body::read(text, P::is_format)?;
    if local.is_lone_fmtp() { Err(WriteError::LoneFmtp) } else { Ok(local) }
}

/// The section of an accepted floor, which takes the next of `ports` even if no stream stays
/// for it, so that the floors after it get the ports that the host meant for them.
fn outgoing<'s, P: Protocol>(
    floor: &'s Settled<'_, P>,
    ports: &mut impl Iterator<Item = u16>,
    stays: impl Fn(usize) -> bool,
) -> Result<Option<Outgoing<'s, P::Fmtp>>, WriteError> {
    let Some(terms) = floor.terms() else { return Ok(None) };
    let port = ports.next().filter(|&port| port != 0);
    let port = port.ok_or(WriteError::NoPort { section: floor.index })?;
    Ok((!has_lost_its_streams(&floor.bindings, &stays)).then(|| Outgoing {
        port,
        formats: [&terms.answer].into_iter().chain(floor.fallback.as_deref()).collect(),
        direction: Some(floor.direction),
        bindings: floor.bindings.iter().map(|binding| binding.keeping(&stays)).collect(),
    }))
}

/// `local` has either the offer's media sections in order, or all of its sections.
pub(crate) fn counterparts<'l>(
    offer: &Body<'_>,
    local: &'l Body<'_>,
) -> Result<Counterparts<'l>, WriteError> {
    let (found, all) = (local.sections.len(), offer.sections.len());
    let media = all - offer.floors().count();
    if found != media && found != all {
        return Err(WriteError::SectionCount { found, media, all });
    }
    let mut own_sections = local.sections.iter();
    let counterpart = |offered: &Section<'_>| {
        if offered.is_floor() {
            return Ok(if found == all { own_sections.next() } else { None });
        }
        match own_sections.next() {
            Some(own) if own.is_floor() || !own.has_media_of(offered) => {
                Err(WriteError::OtherMedia {
                    section: own.index(),
                    found: own.describe(),
                    offered: offered.describe(),
                })
            }
            own => Ok(own),
        }
    };
    offer.sections.iter().map(counterpart).collect()
}
