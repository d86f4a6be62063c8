//! Writes floors into the host's own body. Every byte that need not change is kept.

use smallvec::SmallVec;

use super::binding::streams_of;
use super::body::Body;
use super::connections::Connections;
use super::direction::Direction;
use super::labels::StreamLabels;
use super::lines::{BYTE_ORDER_MARK, Line, line_end_of};
use super::outgoing::{FormatLine, Outgoing, Output};
use super::section::Section;
use crate::error::WriteError;

/// Enough for a floor with every parameter, its address, its binding and their labels.
const ROOM_FOR_A_FLOOR: usize = 512;

pub(crate) type Slots<'a, F> = SmallVec<[Slot<'a, F>; 6]>;

/// What stands at one position of the body that results. `own` is the host's section there.
pub(crate) enum Slot<'a, F> {
    Kept {
        own: &'a Section<'a>,
    },
    /// The host's section with port 0.
    Rejected {
        own: &'a Section<'a>,
    },
    /// The `m=` line of `like`, a section of another body, with port 0.
    Closed {
        own: Option<&'a Section<'a>>,
        like: &'a Section<'a>,
    },
    Floor {
        own: Option<&'a Section<'a>>,
        floor: Outgoing<'a, F>,
    },
}

impl<'a, F> Slot<'a, F> {
    pub fn own(&self) -> Option<&'a Section<'a>> {
        match *self {
            Self::Kept { own } | Self::Rejected { own } => Some(own),
            Self::Closed { own, .. } | Self::Floor { own, .. } => own,
        }
    }

    /// The host's section, if its lines stand in the body that results and it is not at port 0.
    pub fn own_in_use(&self) -> Option<&'a Section<'a>> {
        let own = match *self {
            Self::Kept { own } => Some(own),
            Self::Floor { own, .. } => own.filter(|own| own.has_media("application")),
            Self::Rejected { .. } | Self::Closed { .. } => None,
        };
        own.filter(|own| !own.is_rejected())
    }

    pub fn floor(&self) -> Option<&Outgoing<'a, F>> {
        if let Self::Floor { floor, .. } = self { Some(floor) } else { None }
    }
}

/// The body with these slots, which hold each of `local`'s sections in order. A bound stream
/// without a label takes the one that it has in `model`.
pub(crate) fn write<'a, F: FormatLine>(
    local: &Body<'a>,
    slots: &[Slot<'a, F>],
    model: Option<&Body<'a>>,
) -> Result<Vec<u8>, WriteError> {
    let labels = StreamLabels::choose(local, slots, model)?;
    let connections = Connections::of(local, slots);
    let new = slots.iter().filter(|slot| !matches!(slot, Slot::Kept { .. })).count();
    let mut editor = Editor::new(local, new * ROOM_FOR_A_FLOOR);
    for (position, slot) in slots.iter().enumerate() {
        match slot {
            Slot::Kept { own } => editor.keep(own, labels.get(position)),
            Slot::Rejected { own } => editor.reject(own),
            Slot::Closed { own, like } => editor.close(*own, like, connections.for_closed(*own)),
            Slot::Floor { own, floor } => {
                editor.make_way(*own);
                editor.floor(floor, slot.own_in_use(), &connections, &labels);
            }
        }
    }
    Ok(editor.finish())
}

/// Copies the host's body from its start to its end, and departs from it on the way.
struct Editor<'e> {
    local: &'e Body<'e>,
    line_end: &'static str,
    out: Vec<u8>,
    /// How much of the host's body is copied or passed over.
    done: usize,
}

impl<'e> Editor<'e> {
    fn new(local: &'e Body<'e>, room: usize) -> Self {
        let mut out = Vec::with_capacity(local.text.len() + room);
        out.extend_from_slice(&local.text[..local.head.end]);
        Self { local, line_end: line_end_of(local.text), out, done: local.head.end }
    }

    fn keep(&mut self, own: &Section<'_>, label: Option<&str>) {
        self.copy_to(own.span().end);
        if let Some(label) = label.filter(|_| own.raw_label().is_none()) {
            self.start_line();
            self.out.put_all(["a=label:", label, self.line_end]);
        }
    }

    fn reject(&mut self, own: &Section<'_>) {
        if own.fields.port.is_empty() {
            self.cut(own.media_line().range());
            self.out.put_all(own.rejection());
        } else if !own.is_rejected() {
            self.cut(self.local.span_of(own.fields.port).range());
            self.out.put("0");
        }
        self.copy_to(own.span().end);
    }

    fn close(&mut self, own: Option<&Section<'e>>, like: &Section<'_>, connection: Option<&str>) {
        self.make_way(own);
        self.out.put_all(like.rejection().chain([self.line_end]));
        self.put_connection(connection);
    }

    fn floor<F: FormatLine>(
        &mut self,
        floor: &Outgoing<'_, F>,
        placeholder: Option<&Section<'e>>,
        connections: &Connections<'_>,
        labels: &StreamLabels<'_>,
    ) {
        let own_lines = || placeholder.into_iter().flat_map(Section::lines).filter(is_the_hosts);
        let is_title = |line: &Line<'_>| line.kind == Some(b'i');
        floor.put_media_line(&mut self.out, self.line_end);
        own_lines().filter(is_title).for_each(|line| self.put_line(line));
        if !own_lines().any(|line| line.kind == Some(b'c')) {
            self.put_connection(connections.for_floor(streams_of(&floor.bindings)));
        }
        own_lines().filter(|line| !is_title(line)).for_each(|line| self.put_line(line));
        let inherited = self.local.head.direction;
        floor.put_attributes(&mut self.out, self.line_end, inherited, |stream| labels.get(stream));
    }

    fn put_line(&mut self, line: Line<'_>) {
        self.out.extend_from_slice(line.text);
        self.out.put(self.line_end);
    }

    fn put_connection(&mut self, connection: Option<&str>) {
        if let Some(value) = connection {
            self.out.put_all(["c=", value, self.line_end]);
        }
    }

    /// Readies the place for a new section: that of `own`, or else after the last one written.
    fn make_way(&mut self, own: Option<&Section<'_>>) {
        match own {
            Some(own) => self.cut(own.span()),
            None => self.start_line(),
        }
    }

    fn start_line(&mut self) {
        if !matches!(self.out.last(), None | Some(b'\r' | b'\n')) && self.out != BYTE_ORDER_MARK {
            self.out.put(self.line_end);
        }
    }

    fn cut(&mut self, span: std::ops::Range<usize>) {
        self.copy_to(span.start);
        self.done = span.end;
    }

    fn copy_to(&mut self, end: usize) {
        self.out.extend_from_slice(&self.local.text[self.done..end]);
        self.done = end;
    }

    fn finish(mut self) -> Vec<u8> {
        self.copy_to(self.local.text.len());
        self.out
    }
}

/// Whether a line under the host's own floor section says something that negotiation does not.
fn is_the_hosts(line: &Line<'_>) -> bool {
    let is_negotiated = ["fmtp", "rtpmap", "floorid"].iter().any(|it| line.attribute(it).is_some());
    line.kind.is_some() && !is_negotiated && Direction::on(*line).is_none()
}
