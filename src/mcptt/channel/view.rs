use std::fmt;

use crate::control::section::Control;
use crate::mcptt::fmtp::list::Fmtp;
use crate::mcptt::fmtp::protocol::Mcptt;
use crate::sdp::address::Endpoint;
use crate::sdp::direction::Direction;

/// A media plane control channel: `m=application` with MCPTT or MCVideo among its formats.
#[derive(Clone)]
pub struct Channel<'a>(pub(crate) Control<'a, Mcptt>);

impl<'a> Channel<'a> {
    /// The position among the body's `m=` lines, from 0.
    pub fn index(&self) -> usize {
        self.0.index
    }

    /// The port: `None` if it is not a port, and for a lone fmtp line.
    pub fn port(&self) -> Option<u16> {
        self.0.address.port
    }

    /// Where the body's sender receives this channel's packets, if it says.
    pub fn endpoint(&self) -> Option<Endpoint<'a>> {
        self.0.address.endpoint()
    }

    /// The direction that the body's sender states: the channel's own or else the session's.
    pub fn direction(&self) -> Direction {
        self.0.direction
    }

    /// The parameters of each format on the `m=` line. There is at least one, and rarely more.
    pub fn formats(&self) -> &[Fmtp] {
        &self.0.formats
    }
}

impl fmt::Debug for Channel<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Channel")
            .field("index", &self.index())
            .field("endpoint", &self.endpoint())
            .field("formats", &self.formats())
            .finish_non_exhaustive()
    }
}
