//! Looks at the start of a file that cannot seek, and may still be being written.

use std::io::{self, ErrorKind, Read};
use std::mem;

use super::kind;

/// How much is read at a time, and the most that is looked at to tell a file's kind.
pub const CHUNK: usize = 64 << 10;

/// Gives the whole file, and keeps its first bytes.
pub struct Peeked<R> {
    head: Vec<u8>,
    /// How much of the head has been given out.
    given: usize,
    rest: Rest<R>,
}

enum Rest<R> {
    Open(R),
    /// The error is kept until the bytes before it have been read.
    Failed(io::Error),
    /// Asking a terminal for more after its end would wait for a second Ctrl-D.
    Ended,
}

impl<R: Read> Peeked<R> {
    /// Waits for no more than it takes to tell the kind.
    pub fn new(reader: R) -> Self {
        let (mut head, mut length, mut rest) = (vec![0; CHUNK], 0, Rest::Open(reader));
        while length < CHUNK && matches!(rest, Rest::Open(_)) {
            let had = length;
            match rest.read(&mut head[length..]) {
                Ok(count) => length += count,
                Err(error) => rest = Rest::Failed(error),
            }
            if kind::is_settled(&head[..length], had) {
                break;
            }
        }
        head.truncate(length);
        Self { head, given: 0, rest }
    }

    /// The start of the file. It grows to [`CHUNK`] bytes as the file is read.
    pub fn head(&self) -> &[u8] {
        &self.head
    }

    /// Why the head is no longer, if reading failed.
    pub fn failure(&self) -> Option<&io::Error> {
        if let Rest::Failed(error) = &self.rest { Some(error) } else { None }
    }
}

impl<R: Read> Read for Peeked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.given < self.head.len() || buffer.is_empty() {
            let count = (&self.head[self.given..]).read(buffer)?;
            self.given += count;
            return Ok(count);
        }
        let count = self.rest.read(buffer)?;
        self.head.extend(buffer.iter().take(count.min(CHUNK - self.given)));
        self.given = self.head.len();
        Ok(count)
    }
}

impl<R: Read> Rest<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Self::Open(reader) = self {
            match reader.read(buffer) {
                Ok(0) => *self = Self::Ended,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => return result,
            }
        }
        match mem::replace(self, Self::Ended) {
            Self::Failed(error) => Err(error),
            _ => Ok(0),
        }
    }
}
