//! Reads a file line by line, and knows when the next line would have to be waited for.

use std::io::{self, BufRead, BufReader, Read};

use memchr::memchr2;

use crate::trace::input::peek::CHUNK;

pub struct Lines<R> {
    reader: BufReader<R>,
    /// The last read gave less than was asked for, as a pipe does whose writer is idle.
    was_short: bool,
}

impl<R: Read> Lines<R> {
    pub fn new(reader: R) -> Self {
        Self { reader: BufReader::with_capacity(CHUNK, reader), was_short: false }
    }

    /// Appends one line to `text`, and says whether its end was reached. It gives up once `text` is
    /// `limit` bytes long, so that an endless line cannot fill the memory.
    pub fn read(&mut self, text: &mut Vec<u8>, limit: usize) -> io::Result<bool> {
        loop {
            let chunk = self.fill()?;
            let end = memchr2(b'\r', b'\n', chunk);
            let length = end.map_or(chunk.len(), |at| at + 1);
            text.extend_from_slice(&chunk[..length]);
            self.reader.consume(length);
            if end.is_some() {
                if text.ends_with(b"\r") && self.fill()?.starts_with(b"\n") {
                    text.push(b'\n');
                    self.reader.consume(1);
                }
                return Ok(true);
            }
            if length == 0 || text.len() >= limit {
                return Ok(false);
            }
        }
    }

    pub fn may_wait(&self) -> bool {
        self.was_short && memchr2(b'\r', b'\n', self.reader.buffer()).is_none()
    }

    fn fill(&mut self) -> io::Result<&[u8]> {
        if self.reader.buffer().is_empty() {
            self.was_short = self.reader.fill_buf()?.len() < CHUNK;
        }
        Ok(self.reader.buffer())
    }
}
