//! A floor section of ours as text, whatever its protocol.

use std::fmt;

use smallvec::SmallVec;

use super::binding::Bindings;
use super::direction::Direction;

/// Where text is appended. Unlike `fmt::Write` it cannot fail, and bytes take it too.
pub(crate) trait Output {
    fn put(&mut self, text: &str);

    fn put_all<'t>(&mut self, pieces: impl IntoIterator<Item = &'t str>) {
        pieces.into_iter().for_each(|piece| self.put(piece));
    }

    fn put_value(&mut self, value: impl fmt::Display) {
        struct Adapter<'o, O: ?Sized>(&'o mut O);

        impl<O: Output + ?Sized> fmt::Write for Adapter<'_, O> {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                self.0.put(text);
                Ok(())
            }
        }
        _ = fmt::write(&mut Adapter(self), format_args!("{value}"));
    }
}

impl Output for String {
    fn put(&mut self, text: &str) {
        self.push_str(text);
    }
}

impl Output for Vec<u8> {
    fn put(&mut self, text: &str) {
        self.extend_from_slice(text.as_bytes());
    }
}

/// One format of an `m=` line, with its parameters.
pub(crate) trait FormatLine {
    fn format_name(&self) -> &'static str;

    /// Writes the fmtp line and `line_end`, or nothing if there are no parameters.
    fn put_line(&self, out: &mut impl Output, line_end: &str);
}

/// A floor section to be written.
pub(crate) struct Outgoing<'a, F> {
    pub port: u16,
    pub formats: SmallVec<[&'a F; 2]>,
    /// `None` leaves it to the session's.
    pub direction: Option<Direction>,
    /// Streams go by their positions in the body that results.
    pub bindings: Bindings<'a>,
}

impl<F: FormatLine> Outgoing<'_, F> {
    /// Writes the section with CRLF, for no body in particular.
    pub fn put<L: AsRef<str>>(&self, out: &mut String, label: impl Fn(usize) -> Option<L>) {
        self.put_media_line(out, "\r\n");
        self.put_attributes(out, "\r\n", Direction::default(), label);
    }

    pub(super) fn put_media_line(&self, out: &mut impl Output, line_end: &str) {
        out.put("m=application ");
        out.put_value(self.port);
        out.put(" udp");
        self.formats.iter().for_each(|format| out.put_all([" ", format.format_name()]));
        out.put(line_end);
    }

    pub(super) fn put_attributes<L: AsRef<str>>(
        &self,
        out: &mut impl Output,
        line_end: &str,
        inherited: Direction,
        label: impl Fn(usize) -> Option<L>,
    ) {
        self.formats.iter().for_each(|format| format.put_line(out, line_end));
        for binding in self.bindings.iter() {
            let Some(floor_id) = binding.floor_id() else { continue };
            out.put_all(["a=floorid:", floor_id]);
            for (nth, label) in binding.streams().filter_map(&label).enumerate() {
                out.put_all([if nth == 0 { " mstrm:" } else { " " }, label.as_ref()]);
            }
            out.put(line_end);
        }
        if let Some(direction) = self.direction.filter(|&it| it != inherited) {
            out.put_all(["a=", direction.name(), line_end]);
        }
    }
}
