//! Opens files and standard input for the readers, which open nothing themselves.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::{Body, Error, Event, Unread, read};

/// A file or standard input, not yet read.
pub struct Source {
    pub origin: String,
    /// In bytes, where it is known beforehand.
    pub size: Option<u64>,
    pub reader: Box<dyn Read>,
}

impl Source {
    /// A path of `-` is standard input.
    pub fn open(path: &Path) -> Result<Self, Error> {
        if path == Path::new("-") {
            let origin = "standard input".to_owned();
            return Ok(Self { origin, size: None, reader: Box::new(io::stdin()) });
        }
        let origin = path.display().to_string();
        let file = File::open(path).map_err(|cause| Error::read(&origin, cause))?;
        let size = file.metadata().ok().filter(|data| data.is_file()).map(|data| data.len());
        Ok(Self { origin, size, reader: Box::new(file) })
    }

    /// See [`read::each_event`].
    pub fn each_event(
        self,
        visit: impl FnMut(Event<'_>) -> io::Result<()>,
    ) -> Result<Vec<Unread>, Error> {
        read::each_event(self.reader, &self.origin, visit)
    }
}

/// See [`read::each_body`].
pub fn each_body(
    path: &Path,
    visit: impl FnMut(Body) -> io::Result<()>,
) -> Result<Vec<Unread>, Error> {
    let Source { origin, reader, .. } = Source::open(path)?;
    read::each_body(reader, &origin, visit)
}

/// See [`read::one_body`].
pub fn one_body(path: &Path) -> Result<(Body, Vec<Unread>), Error> {
    let Source { origin, reader, .. } = Source::open(path)?;
    read::one_body(reader, &origin)
}

/// See [`read::text`].
pub fn text(path: &Path) -> Result<String, Error> {
    let Source { origin, reader, .. } = Source::open(path)?;
    read::text(reader, &origin)
}
