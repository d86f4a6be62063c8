//! The `o=` line, whose version tells a new body from a repeated one (RFC 3264, section 8).

use super::grammar;
use super::lines::Lines;
use crate::diagnostic::Span;

/// A readable `o=` line. Its parts are slices of its body.
#[derive(Clone, Copy)]
pub(crate) struct Origin<'a> {
    value: &'a [u8],
    session_id: &'a [u8],
    pub version: &'a [u8],
}

impl<'a> Origin<'a> {
    pub fn of(body: &'a [u8]) -> Option<Self> {
        let mut head = Lines::of_body(body).take_while(|line| line.kind != Some(b'm'));
        let value = head.find(|line| line.kind == Some(b'o'))?.value;
        let (_, (session_id, version)) = grammar::origin(value).ok()?;
        Some(Self { value, session_id, version })
    }

    pub fn has_version_of(self, other: Origin<'_>) -> bool {
        (self.session_id, self.version) == (other.session_id, other.version)
    }

    /// The line's value before its version and after it, which stay the same through a call.
    #[cfg(feature = "trace")]
    pub fn without_version(self) -> [&'a [u8]; 2] {
        let place = Span::of(self.value, self.version).range();
        [&self.value[..place.start], &self.value[place.end..]]
    }

    /// The line's value with the version after this one.
    fn next(self) -> Option<Vec<u8>> {
        let version: u64 = str::from_utf8(self.version).ok()?.parse().ok()?;
        Some(replace(self.value, self.version, version.checked_add(1)?.to_string().as_bytes()))
    }
}

/// Whether two bodies say the same, whatever their line ends.
pub(crate) fn is_repeat(earlier: &[u8], later: &[u8]) -> bool {
    let lines = |body| Lines::of_body(body).map(|line| line.text);
    lines(earlier).eq(lines(later))
}

/// `body` as it follows `last`, its sender's last one: with that one's `o=` line, whose version is
/// one higher if anything else differs. `None` without a version that can go on.
pub(crate) fn stamp(body: Vec<u8>, last: Option<&[u8]>) -> Option<Vec<u8>> {
    let own = Origin::of(&body)?;
    let Some(last) = last else { return own.next().map(|_| body) };
    let origin = Origin::of(last)?;
    let unchanged = replace(&body, own.value, origin.value);
    if is_repeat(last, &unchanged) {
        return Some(unchanged);
    }
    Some(replace(&body, own.value, &origin.next()?))
}

/// `text` with `new` in place of `part`, which is a slice of it.
fn replace(text: &[u8], part: &[u8], new: &[u8]) -> Vec<u8> {
    let place = Span::of(text, part).range();
    [&text[..place.start], new, &text[place.end..]].concat()
}
