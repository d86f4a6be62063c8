//! Input as text for people: escaped and of bounded length.

use std::fmt::{self, Write};

use smallvec::SmallVec;

const MAX_QUOTED: usize = 40;

/// One character of input, or one byte that is not UTF-8. It displays escaped where it must be.
#[derive(Clone, Copy)]
pub(super) enum Symbol {
    Char(char),
    Byte(u8),
}

pub(super) fn symbols(text: &[u8]) -> impl Iterator<Item = Symbol> {
    text.utf8_chunks().flat_map(|chunk| {
        let stray_bytes = chunk.invalid().iter().copied().map(Symbol::Byte);
        chunk.valid().chars().map(Symbol::Char).chain(stray_bytes)
    })
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Char('\t') => f.write_char(' '),
            Self::Char(plain @ ('"' | '\'' | '\\')) => f.write_char(plain),
            Self::Char(other) => other.escape_debug().fmt(f),
            Self::Byte(byte) => write!(f, "\\x{byte:02x}"),
        }
    }
}

/// Input in backticks, for a message.
pub(crate) struct Quoted(SmallVec<[u8; 32]>);

impl Quoted {
    /// Copies what can be shown, so that the message can be made after the input is gone.
    pub fn new(text: &[u8]) -> Self {
        const BYTES_A_SYMBOL: usize = 4;
        Self(SmallVec::from_slice(&text[..text.len().min(BYTES_A_SYMBOL * (MAX_QUOTED + 1))]))
    }

    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }
}

impl fmt::Display for Quoted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rest = symbols(&self.0);
        f.write_char('`')?;
        rest.by_ref().take(MAX_QUOTED).try_for_each(|symbol| symbol.fmt(f))?;
        f.write_str(if rest.next().is_some() { "...`" } else { "`" })
    }
}
