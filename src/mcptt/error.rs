use super::fmtp::format::Format;
use super::fmtp::table::Param;
use crate::control::unknown::BadUnknown;
use crate::limits::MAX_PARAMS;

/// Why an offer's parameters were refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// The parameter belongs to the other format.
    #[error("`{param}` is not a parameter of {format}")]
    #[non_exhaustive]
    NotInFormat {
        /// The parameter that was set.
        param: Param,
        /// The format that it was set under.
        format: Format,
    },
    /// The parameter is an SSRC for RTP, which the answerer assigns.
    #[error("`{param}` belongs in an answer, not in an offer")]
    #[non_exhaustive]
    WrongRole {
        /// The parameter that was set.
        param: Param,
    },
    /// The text would not be read back as one unknown parameter.
    #[error("{text:?} cannot be an unknown parameter: {why}")]
    #[non_exhaustive]
    BadUnknown {
        /// The parameter as it would have been written.
        text: String,
        /// What is wrong with it.
        why: &'static str,
    },
    /// There are more parameters than a channel may have.
    #[error("over the limit of {MAX_PARAMS} parameters a channel")]
    TooManyParams,
}

impl BuildError {
    pub(crate) fn bad_unknown(BadUnknown { text, why }: BadUnknown) -> Self {
        Self::BadUnknown { text, why }
    }
}
