//! Why a file gave nothing to work on.

use std::io;

use super::Note;

/// Why a file was not read to its end, or gave nothing. The text names the file and the cause.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    source: Option<io::Error>,
}

/// The sort of an [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The reader failed.
    Read,
    /// The file is neither text nor a capture.
    OtherSort,
    /// No SDP body could be found.
    NoSdp,
    /// There is SDP, but no SIP message to pair it by.
    NoSip,
    /// The visitor returned an error, which `io::Error::from` gives back.
    Stopped,
}

impl Error {
    /// What sort of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn read(origin: &str, cause: io::Error) -> Self {
        let message = format!("cannot read {origin}: {cause}");
        Self { kind: ErrorKind::Read, message, source: Some(cause) }
    }

    pub(crate) fn stopped(cause: io::Error) -> Self {
        Self { kind: ErrorKind::Stopped, message: cause.to_string(), source: Some(cause) }
    }

    pub(crate) fn other_sort(origin: &str, sort: &str) -> Self {
        let message = format!("{origin} looks like {sort}");
        Self { kind: ErrorKind::OtherSort, message, source: None }
    }

    pub(crate) fn no_sdp(origin: &str, cause: &str, unread: &[Note]) -> Self {
        let message = format!("no SDP in {origin}: {cause}{}", listed(unread));
        Self { kind: ErrorKind::NoSdp, message, source: None }
    }

    pub(crate) fn no_sip(origin: &str, unread: &[Note]) -> Self {
        let message = format!(
            "{origin}: there is SDP but no SIP message to pair it by; use `mbcp inspect`, or \
             `mbcp check` on an offer and its answer{}",
            listed(unread)
        );
        Self { kind: ErrorKind::NoSip, message, source: None }
    }
}

fn listed(notes: &[Note]) -> String {
    notes.iter().flat_map(|note| ["; ", note.text()]).collect()
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        match error {
            Error { kind: ErrorKind::Stopped, source: Some(cause), .. } => cause,
            other => Self::other(other),
        }
    }
}
