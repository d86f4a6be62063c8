//! Unpacks gzip as it is read, member after member.

use std::io::{self, ErrorKind, Read};

use flate2::read::MultiGzDecoder;

use super::Flaw;

pub struct Unpacked<R>(MultiGzDecoder<R>);

impl<R: Read> Unpacked<R> {
    pub fn new(reader: R) -> Self {
        Self(MultiGzDecoder::new(reader))
    }
}

/// A flaw in the data comes as an error that [`flaw`] knows.
impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| match error.kind() {
            ErrorKind::UnexpectedEof => io::Error::other(Flaw::Cut),
            ErrorKind::InvalidInput | ErrorKind::InvalidData => io::Error::other(Flaw::Damaged),
            _ => error,
        })
    }
}

/// What is wrong with the gzip data, if that is why reading failed. What came before still counts.
pub fn flaw(error: &io::Error) -> Option<Flaw> {
    error.get_ref()?.downcast_ref().copied()
}
