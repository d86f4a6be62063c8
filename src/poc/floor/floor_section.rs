use std::fmt;

use super::sdp::Sdp;
use crate::error::WriteError;
use crate::poc::fmtp::list::Fmtp;
use crate::sdp::binding::Binding;
use crate::sdp::edit::{self, Slot, Slots};
use crate::sdp::outgoing::Outgoing;

/// A floor section that answers nothing: one for an offer, a capability description or a 488.
///
/// It displays as its lines with CRLF, naming each bound stream by its position.
///
/// ```
/// use mbcp::{FloorSection, Fmtp, Format, Role};
///
/// let fmtp = Fmtp::offer(Format::Tbcp, Role::Client).queuing(true).build()?;
/// let floor = FloorSection::new(2000, fmtp).bind(0, [0]);
/// let offer = floor.write_into("v=0\nm=audio 3456 RTP/AVP 0\n")?;
/// assert_eq!(
///     String::from_utf8(offer)?,
///     "v=0\nm=audio 3456 RTP/AVP 0\na=label:0\n\
///      m=application 2000 udp TBCP\na=fmtp:TBCP queuing=1\na=floorid:0 mstrm:0\n"
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct FloorSection {
    port: u16,
    formats: Vec<Fmtp>,
    /// Each floor id, with positions in the host's body.
    bindings: Vec<(String, Vec<usize>)>,
}

impl FloorSection {
    /// A floor that receives on `port`, with its preferred format.
    pub fn new(port: u16, fmtp: Fmtp) -> Self {
        Self { port, formats: vec![fmtp], bindings: Vec::new() }
    }

    /// Adds a less preferred format. If the format is there already, its parameters are replaced.
    pub fn or(mut self, fmtp: Fmtp) -> Self {
        match self.formats.iter_mut().find(|known| known.format() == fmtp.format()) {
            Some(known) => *known = fmtp,
            None => self.formats.push(fmtp),
        }
        self
    }

    /// Binds media sections, given by their positions among the host's `m=` lines. A session's
    /// only floor controls the speech stream without this; with several, bind each one.
    pub fn bind(mut self, floor_id: u16, streams: impl IntoIterator<Item = usize>) -> Self {
        self.bindings.push((floor_id.to_string(), streams.into_iter().collect()));
        self
    }

    /// Appends the floor to the host's own body, with that body's line ends. A bound section
    /// without a label gets one; every other byte stays. Call it again for a second floor.
    ///
    /// # Errors
    ///
    /// If `local` is not SDP, a binding names no media section or a floor id that is in use,
    /// or the result would have an error, such as video beside a floor without multimedia.
    pub fn write_into(&self, local: impl AsRef<[u8]>) -> Result<Vec<u8>, WriteError> {
        let local = Sdp::parse(local.as_ref())?;
        self.check_bindings(&local)?;
        let kept = local.sections().iter().map(|own| Slot::Kept { own });
        let slots: Slots<_> =
            kept.chain([Slot::Floor { own: None, floor: self.outgoing() }]).collect();
        let body = edit::write(&local.body, &slots, None)?;
        Sdp::parse(&body)?.diagnostics().validate()?;
        Ok(body)
    }

    fn check_bindings(&self, local: &Sdp<'_>) -> Result<(), WriteError> {
        let existing = local.floors().iter().flat_map(|floor| floor.bindings());
        let mut used: Vec<u16> = existing.filter_map(|it| it.floor_id()?.parse().ok()).collect();
        for id in self.bindings.iter().filter_map(|(id, _)| id.parse().ok()) {
            if used.contains(&id) {
                return Err(WriteError::DuplicateFloorId { id });
            }
            used.push(id);
        }
        if local.body.is_lone_fmtp() {
            return Err(WriteError::LoneFmtp);
        }
        let is_media = |&&it: &&usize| local.sections().get(it).is_some_and(|it| !it.is_floor());
        let missing =
            self.bindings.iter().flat_map(|(_, streams)| streams).find(|it| !is_media(it));
        missing.map_or(Ok(()), |&section| Err(WriteError::NoSuchStream { section }))
    }

    fn outgoing(&self) -> Outgoing<'_, Fmtp> {
        let bindings = self.bindings.iter();
        let bindings =
            bindings.map(|(id, streams)| Binding::new(Some(id), streams.iter().copied()));
        let formats = self.formats.iter().collect();
        Outgoing { port: self.port, formats, direction: None, bindings: bindings.collect() }
    }
}

impl fmt::Display for FloorSection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.outgoing().put(&mut text, |position| Some(position.to_string()));
        f.write_str(&text)
    }
}
