use std::fmt;

use crate::control::section::Control;
use crate::poc::fmtp::list::Fmtp;
use crate::poc::fmtp::protocol::Poc;
use crate::poc::fmtp::table::Param;
use crate::sdp::address::Endpoint;
use crate::sdp::binding::{Binding, Bindings, has_lost_its_streams, streams_of};
use crate::sdp::body::Body;
use crate::sdp::direction::Direction;

/// A floor-control section: `m=application` with TBCP or MBCP among its formats.
#[derive(Clone)]
pub struct Floor<'a> {
    pub(crate) control: Control<'a, Poc>,
    pub(crate) bindings: Bindings<'a>,
    pub(super) controls_speech: bool,
}

impl<'a> Floor<'a> {
    /// The position among the body's `m=` lines, from 0.
    pub fn index(&self) -> usize {
        self.control.index
    }

    /// The port: `None` if it is not a port, and for a lone fmtp line.
    pub fn port(&self) -> Option<u16> {
        self.control.address.port
    }

    /// Where the body's sender receives this floor's packets: the floor's own `c=` address or
    /// else the session's. `None` without a readable address and a port above 0.
    pub fn endpoint(&self) -> Option<Endpoint<'a>> {
        self.control.address.endpoint()
    }

    /// The direction that the body's sender states: the floor's own or else the session's.
    pub fn direction(&self) -> Direction {
        self.control.direction
    }

    /// Each floor-control format of the `m=` line, in order, with its parameters. A format
    /// with no fmtp line has none. The slice is never empty.
    pub fn formats(&self) -> &[Fmtp] {
        &self.control.formats
    }

    /// The media streams that this floor controls.
    pub fn bindings(&self) -> &[Binding<'a>] {
        &self.bindings
    }

    /// Whether the speech stream is bound to it: the first audio with `i=speech`, else the
    /// first audio.
    pub fn controls_speech(&self) -> bool {
        self.controls_speech
    }

    pub(crate) fn streams(&self) -> impl Iterator<Item = usize> {
        streams_of(&self.bindings)
    }

    /// Whether it has nothing to control, given which streams of its `body` stay. A floor that
    /// is bound to nothing is exempt, unless it is the only one and its speech is at port 0.
    pub(crate) fn is_idle(&self, body: &Body<'_>, stays: impl Fn(usize) -> bool) -> bool {
        if !self.bindings.is_empty() {
            return has_lost_its_streams(&self.bindings, stays);
        }
        let others = || body.floors().filter(|it| !it.is_rejected() && it.index() != self.index());
        body.streams().next().is_none()
            && body.media().next().is_some()
            && others().next().is_none()
    }

    pub(crate) fn has_multimedia(&self) -> bool {
        self.formats().iter().any(|fmtp| fmtp.is_on(Param::Multimedia))
    }
}

impl fmt::Debug for Floor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Floor")
            .field("index", &self.index())
            .field("port", &self.port())
            .field("endpoint", &self.endpoint())
            .field("formats", &self.formats())
            .field("bindings", &self.bindings)
            .finish_non_exhaustive()
    }
}
