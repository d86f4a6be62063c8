use std::io::{self, Write};

use mbcp::trace;

use crate::Status;
use crate::report::{self, style};

/// Why a command could not do its job.
#[derive(Debug)]
pub enum Failure {
    /// The user can mend this. The text names the cause and the place.
    Refused(String),
    Output(io::Error),
}

impl Failure {
    /// A refusal of something found in `place`, such as a file.
    pub fn at(place: impl std::fmt::Display, cause: impl std::fmt::Display) -> Self {
        Self::Refused(format!("{place}: {cause}"))
    }

    /// Tells the user, unless the reader of our output has simply gone.
    pub fn report(self) -> Status {
        let text = match self {
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                return Status::Success;
            }
            Self::Output(error) => format!("cannot write the output: {error}"),
            Self::Refused(text) => text,
        };
        let lines: Vec<_> =
            text.lines().map(|line| report::wrap(&report::escape(line), 7)).collect();
        // With standard error gone too, there is nobody left to tell.
        _ = writeln!(anstream::stderr(), "{}: {}", style::error("error"), lines.join("\n"));
        Status::Failed
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<trace::Error> for Failure {
    fn from(error: trace::Error) -> Self {
        match error.kind() {
            trace::ErrorKind::Stopped => Self::Output(error.into()),
            _ => Self::Refused(error.to_string()),
        }
    }
}
