//! Writes floors into the host's own body. Every byte that need not change is kept.

use smallvec::SmallVec;

use super::address::Address;
use super::body::Body;
use super::labels::StreamLabels;
use super::lines::{BYTE_ORDER_MARK, line_end_of};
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
    let new = slots.iter().filter(|slot| !matches!(slot, Slot::Kept { .. })).count();
    let mut editor = Editor::new(local, new * ROOM_FOR_A_FLOOR);
    for (position, slot) in slots.iter().enumerate() {
        match slot {
            Slot::Kept { own } => editor.keep(own, labels.get(position)),
            Slot::Rejected { own } => editor.reject(own),
            Slot::Closed { own, like } => editor.close(*own, like),
            Slot::Floor { own, floor } => editor.floor(*own, floor, &labels),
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

    fn close(&mut self, own: Option<&Section<'e>>, like: &Section<'_>) {
        self.make_way(own);
        self.out.put_all(like.rejection().chain([self.line_end]));
        self.put_address(own);
    }

    fn floor<F: FormatLine>(
        &mut self,
        own: Option<&Section<'e>>,
        floor: &Outgoing<'_, F>,
        labels: &StreamLabels<'_>,
    ) {
        self.make_way(own);
        floor.put_media_line(&mut self.out, self.line_end);
        self.put_address(own);
        floor.put_attributes(&mut self.out, self.line_end, |stream| labels.get(stream));
    }

    /// Gives a new section another's `c=` line, if the session has none for it to inherit.
    fn put_address(&mut self, own: Option<&Section<'e>>) {
        if self.local.head.connection.is_none()
            && let Some(value) =
                own.into_iter().chain(self.local.sections.iter()).find_map(connection)
        {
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

/// The value of the section's own `c=` line, if it has a readable address.
fn connection<'a>(section: &Section<'a>) -> Option<&'a str> {
    let value = section.lines().find(|line| line.kind == Some(b'c'))?.value;
    Address::host_of(value).and(str::from_utf8(value).ok())
}
