//! An answer as text: its floor sections alone, or written into the host's own answer.

use super::{Answer, FloorOutcome};
use crate::WriteError;
use crate::sdp::{Editor, FloorWriter, Sdp, Section};

impl Answer<'_> {
    /// Appends the floor sections to `out`, with CRLF. A lone fmtp line is answered by one.
    ///
    /// Each [accepted](Self::accepted) floor takes the next of `ports`; a rejected one takes none.
    /// This does not allocate if `out` has room.
    ///
    /// # Errors
    ///
    /// If the ports run out or one is 0. Then `out` is as it was.
    pub fn write_floors(
        &self,
        out: &mut String,
        ports: impl IntoIterator<Item = u16>,
    ) -> Result<(), WriteError> {
        if self.offer.is_lone_fmtp() {
            self.floors
                .iter()
                .filter_map(FloorOutcome::fmtp)
                .for_each(|it| it.push_line(out, "\r\n"));
            return Ok(());
        }
        let (start, mut ports) = (out.len(), ports.into_iter());
        let sections = self.offer.sections();
        for outcome in self.floors.iter() {
            let port = next_port(outcome, &mut ports).inspect_err(|_| out.truncate(start))?;
            let mut writer = FloorWriter::with_crlf(out);
            match outcome.fmtp() {
                Some(fmtp) => writer.accepted(port, fmtp),
                None => writer.rejected(&sections[outcome.index]),
            }
            for binding in outcome.bindings() {
                if let Some(floor_id) = binding.floor_id() {
                    writer
                        .binding(floor_id, binding.streams().filter_map(|it| sections[it].label()));
                }
            }
        }
        Ok(())
    }

    /// Writes the floors into the host's own answer, and returns the whole body.
    ///
    /// `local` has either the offer's media sections in order, or all of its sections; then
    /// whatever stands at a floor's position is replaced. Each [accepted](Self::accepted)
    /// floor takes the next of `ports`; a rejected one takes none.
    ///
    /// Media that must be rejected gets port 0. A bound stream is named by its own label, and
    /// gets the offer's if it has none; a stream that the host rejected is not bound. New lines
    /// take `local`'s line ends, and a floor gets another section's `c=` line if the session has
    /// none. Every other byte stays.
    ///
    /// # Errors
    ///
    /// [`WriteError::LoneFmtp`] if the offer or `local` is only an fmtp line. All others are the
    /// host's fault: `local` is not SDP, fits neither shape or has an unusable label, or the ports
    /// run out or one is 0.
    pub fn write_into(
        &self,
        local: impl AsRef<[u8]>,
        ports: impl IntoIterator<Item = u16>,
    ) -> Result<Vec<u8>, WriteError> {
        if self.offer.is_lone_fmtp() {
            return Err(WriteError::LoneFmtp);
        }
        let local = Sdp::parse(local.as_ref())?;
        let mut editor = Editor::new(&local)?;
        let counterparts = counterparts(self.offer, &local)?;

        for (offered, own) in self.offer.sections().iter().zip(&counterparts) {
            let must_go = offered.is_rejected() || self.rejected_media.contains(offered.index());
            if let Some(own) = own.filter(|_| must_go && !offered.is_floor()) {
                editor.reject(own);
            }
        }

        let mut ports = ports.into_iter();
        for (nth, outcome) in self.floors.iter().enumerate() {
            let offered = &self.offer.sections()[outcome.index];
            let port = next_port(outcome, &mut ports)?;
            let bindings = self.local_bindings(outcome, &counterparts, &mut editor)?;
            let write = |mut writer: FloorWriter<'_>| {
                match outcome.fmtp() {
                    Some(fmtp) => writer.accepted(port, fmtp),
                    None => writer.rejected(offered),
                }
                bindings.into_iter().for_each(|(id, labels)| writer.binding(id, labels));
            };
            match counterparts[offered.index()] {
                Some(own) => editor.replace_with_floor(own, write),
                None => editor.insert_floor(offered.index() - nth, write),
            }
        }
        Ok(editor.finish())
    }

    /// Each floor id with the labels that its streams have in the host's body.
    fn local_bindings<'f>(
        &self,
        outcome: &FloorOutcome<'f>,
        counterparts: &[Option<&Section<'_>>],
        editor: &mut Editor<'_>,
    ) -> Result<Vec<(&'f str, Vec<String>)>, WriteError> {
        let mut label = |stream: usize| {
            let own = counterparts[stream].filter(|own| !own.is_rejected())?;
            Some(editor.label(own, self.offer.sections()[stream].label()?))
        };
        let explicit =
            outcome.bindings().iter().filter_map(|it| Some((it.floor_id()?, it.streams())));
        explicit
            .map(|(id, streams)| {
                Ok((id, streams.filter_map(&mut label).collect::<Result<_, _>>()?))
            })
            .collect()
    }
}

/// A rejected floor has port 0, and takes none of `ports`.
#[inline]
fn next_port(
    floor: &FloorOutcome<'_>,
    ports: &mut impl Iterator<Item = u16>,
) -> Result<u16, WriteError> {
    if floor.terms.is_err() {
        return Ok(0);
    }
    ports.next().filter(|&port| port != 0).ok_or(WriteError::NoPort { section: floor.index })
}

/// For each section of the offer, the host's section that stands for it.
fn counterparts<'l, 'a>(
    offer: &Sdp<'_>,
    local: &'l Sdp<'a>,
) -> Result<Vec<Option<&'l Section<'a>>>, WriteError> {
    let (found, all) = (local.sections().len(), offer.sections().len());
    let media = all - offer.floors().len();
    if found != media && found != all {
        return Err(WriteError::SectionCount { found, media, all });
    }
    let mut own_sections = local.sections().iter();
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
    offer.sections().iter().map(counterpart).collect()
}
