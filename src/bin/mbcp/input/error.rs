//! Why a file gave nothing to work on.

use std::io;

use super::Unread;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("cannot read {origin}: {cause}")]
    Read { origin: String, cause: io::Error },
    /// The file is of a sort that cannot be used here.
    #[error("{origin} looks like {sort}")]
    OtherSort { origin: String, sort: &'static str },
    #[error(
        "no SDP in {origin}: {cause}{}",
        unread.iter().map(|it| format!("; {}", it.remark())).collect::<String>()
    )]
    NoSdp { origin: String, cause: String, unread: Vec<Unread> },
    #[error(
        "{origin} holds {count} SDP bodies where one is needed: {}{}. Save the one you mean to a \
         file of its own, or let `mbcp trace` pair them",
        listed.join("; "),
        if *count > listed.len() { "; and more" } else { "" }
    )]
    Several { origin: String, count: usize, listed: Vec<String> },
    /// What the visitor returned.
    #[error(transparent)]
    Output(io::Error),
}

impl Error {
    pub(super) fn read(origin: &str, cause: io::Error) -> Self {
        Self::Read { origin: origin.to_owned(), cause }
    }

    pub(super) fn other_sort(origin: &str, sort: &'static str) -> Self {
        Self::OtherSort { origin: origin.to_owned(), sort }
    }
}
