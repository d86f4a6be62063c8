use super::fmtp::table::Param;
use crate::control::unknown::BadUnknown;
use crate::limits::MAX_PARAMS;

/// Why a value, a policy or an offer's parameters were refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// The value is outside what the parameter allows.
    #[error("`{param}` must be {}", param.kind().expected())]
    #[non_exhaustive]
    BadValue {
        /// The parameter that was given the value.
        param: Param,
    },
    /// The parameter depends on another one that is not on.
    #[error("`{param}` needs `{needs}` to be on")]
    #[non_exhaustive]
    UnmetNeed {
        /// The parameter that was set.
        param: Param,
        /// The flag that must be on with it.
        needs: Param,
    },
    /// A server's offer cannot hold the parameter.
    #[error("`{param}` belongs in a client's offer, not in a server's")]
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
    /// There are more parameters than a floor may have.
    #[error("over the limit of {MAX_PARAMS} parameters a floor")]
    TooManyParams,
    /// A range ends before it starts.
    #[error("the range of `{param}` is empty: min {min} is above max {max}")]
    #[non_exhaustive]
    EmptyRange {
        /// The parameter that the range is for.
        param: Param,
        /// The start of the range.
        min: u32,
        /// The end of the range.
        max: u32,
    },
}

impl BuildError {
    pub(crate) fn bad_unknown(BadUnknown { text, why }: BadUnknown) -> Self {
        Self::BadUnknown { text, why }
    }
}
