//! The `c=` line that a new section takes where the session has none for it to inherit.

use smallvec::SmallVec;

use super::address::Address;
use super::body::Body;
use super::edit::Slot;
use super::section::Section;

/// The values of the `c=` lines of the host's sections.
#[derive(Default)]
pub(super) struct Connections<'a> {
    /// By position in the body that results, for the sections that stay in use.
    in_use: SmallVec<[Option<&'a str>; 6]>,
    best_in_use: Option<&'a str>,
    any: Option<&'a str>,
}

impl<'a> Connections<'a> {
    pub fn of<F>(local: &Body<'a>, slots: &[Slot<'a, F>]) -> Self {
        if local.head.connection.is_some() {
            return Self::default();
        }
        let in_use: SmallVec<_> = slots.iter().map(|slot| connection(slot.own_in_use()?)).collect();
        let best_in_use = best(in_use.iter().copied().flatten());
        let any = best_in_use.or_else(|| local.sections.iter().find_map(connection));
        Self { in_use, best_in_use, any }
    }

    /// That of a bound stream, else of another section in use. One at port 0 may hold a dummy.
    pub fn for_floor(&self, streams: impl Iterator<Item = usize>) -> Option<&'a str> {
        best(streams.filter_map(|stream| *self.in_use.get(stream)?).chain(self.best_in_use))
    }

    /// Nothing is sent to a section at port 0, but RFC 4566 wants a `c=` line for it too.
    pub fn for_closed(&self, own: Option<&Section<'a>>) -> Option<&'a str> {
        self.any.map(|any| own.and_then(connection).unwrap_or(any))
    }
}

/// The first, but an address that puts a stream on hold must not put a floor on hold too.
fn best<'a>(connections: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    connections.min_by_key(|it| Address::host_of(it.as_bytes()).is_some_and(|it| it.is_nowhere()))
}

/// The value of the section's own `c=` line, if it has a readable address.
fn connection<'a>(section: &Section<'a>) -> Option<&'a str> {
    let value = section.lines().find(|line| line.kind == Some(b'c'))?.value;
    Address::host_of(value).and(str::from_utf8(value).ok())
}
