/// Why a floor is not accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Rejection {
    /// It was offered with port 0.
    #[error("it was offered with port 0")]
    PortZero,
    /// Its port is not a port.
    #[error("its port is not a port")]
    BadPort,
    /// Its transport is not `udp`.
    #[error("its transport is not udp")]
    BadTransport,
    /// The policy accepts none of its formats. Accepting MBCP takes multimedia.
    #[error("the policy accepts none of its formats (MBCP takes multimedia)")]
    NoAcceptableFormat,
    /// It has no multimedia, and is not the one floor of a session with speech alone.
    #[error("without multimedia, only speech and its one floor may stay")]
    MultimediaRequired,
    /// The peer answered it with port 0. When forwarding, the next server did not accept it.
    #[error("the answerer rejected it")]
    ByAnswerer,
    /// The answer has a format that was not offered.
    #[error("the answer's format was not offered")]
    FormatNotOffered,
    /// The answer has no section of its kind at its position.
    #[error("the answer has no section for it")]
    NoCounterpart,
    /// All of the streams that it would control are rejected.
    #[error("all of its streams are rejected")]
    NoStream,
    /// An MCPTT channel asks for a call without floor control, and the policy allows none.
    #[error("the policy allows no call without floor control")]
    FloorControlRequired,
}
