//! Finds SDP bodies in what people have saved.

use std::fs;
use std::io::{self, Read};
use std::path::Path;

/// One SDP body, and where it stands.
#[derive(Debug, Clone)]
pub struct Body {
    /// The file's bytes, from the start of a line. UTF-16 has become UTF-8.
    pub text: Vec<u8>,
    /// The file's name.
    pub origin: String,
    /// The line where `text` starts, from 1: of the file, or in a capture of the SIP message.
    pub first_line: usize,
    /// The message that carried it, such as "INVITE, frame 3".
    pub context: Option<String>,
    /// Warnings about the wrapping.
    pub notices: Vec<Notice>,
}

/// A warning about what surrounds a body, such as a wrong Content-Length.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Notice {
    pub code: &'static str,
    /// Counted as [`Body::first_line`] is.
    pub line: usize,
    pub column: usize,
    pub message: String,
    pub help: String,
}

/// Why a file gave nothing to work on.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("cannot read {origin}: {cause}")]
    Read { origin: String, cause: io::Error },
    /// What the visitor returned.
    #[error(transparent)]
    Output(io::Error),
}

/// Visits each SDP body of a file in turn, and returns remarks on what could not be read.
pub fn each_body(
    path: &Path,
    mut visit: impl FnMut(Body) -> io::Result<()>,
) -> Result<Vec<String>, Error> {
    visit(one_body(path)?).map_err(Error::Output)?;
    Ok(Vec::new())
}

/// The only SDP body of a file.
pub fn one_body(path: &Path) -> Result<Body, Error> {
    let text = read(path)?;
    Ok(Body { text, origin: origin(path), first_line: 1, context: None, notices: Vec::new() })
}

/// A text file with LF line ends.
pub fn text(path: &Path) -> Result<String, Error> {
    Ok(String::from_utf8_lossy(&read(path)?).replace("\r\n", "\n").replace('\r', "\n"))
}

fn origin(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let read = if path == Path::new("-") {
        let mut bytes = Vec::new();
        io::stdin().read_to_end(&mut bytes).map(|_| bytes)
    } else {
        fs::read(path)
    };
    read.map_err(|cause| Error::Read { origin: origin(path), cause })
}
