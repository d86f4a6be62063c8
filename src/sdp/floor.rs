use std::fmt;

use super::{Binding, Bindings, Endpoint};
use crate::fmtp::{Fmtp, Format, Param};
use crate::inline_vec::{Blank, InlineVec};

/// A floor-control section: `m=application` with TBCP or MBCP among its formats.
#[derive(Clone)]
pub struct Floor<'a> {
    pub(super) index: u16,
    pub(super) state: FloorState,
    pub(super) port: Option<u16>,
    pub(super) connection: Option<&'a [u8]>,
    pub(super) formats: InlineVec<Fmtp, 2>,
    pub(super) bindings: Bindings<'a>,
    pub(super) controls_speech: bool,
}

/// Whether packets could be sent to a floor, by its `m=` line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum FloorState {
    Open,
    PortZero,
    BadPort,
    BadTransport,
}

impl Blank for Floor<'_> {
    const BLANK: Self = Self {
        index: 0,
        state: FloorState::Open,
        port: None,
        connection: None,
        formats: InlineVec::EMPTY,
        bindings: InlineVec::EMPTY,
        controls_speech: false,
    };
}

impl<'a> Floor<'a> {
    /// The position among the body's `m=` lines, from 0.
    #[inline]
    pub fn index(&self) -> usize {
        self.index.into()
    }

    /// The port: `None` if it is not a port, and for a lone fmtp line.
    pub fn port(&self) -> Option<u16> {
        self.port
    }

    /// Where the body's sender receives this floor's packets: the floor's own `c=` address or
    /// else the session's. `None` without a readable address and a port above 0.
    pub fn endpoint(&self) -> Option<Endpoint<'a>> {
        Endpoint::new(self.connection?, self.port.filter(|&port| port != 0)?)
    }

    /// Each floor-control format of the `m=` line, in order, with its parameters. A format
    /// with no fmtp line has none. The slice is never empty.
    #[inline]
    pub fn formats(&self) -> &[Fmtp] {
        &self.formats
    }

    /// The media streams that this floor controls.
    #[inline]
    pub fn bindings(&self) -> &[Binding<'a>] {
        &self.bindings
    }

    /// Whether the speech stream is bound to it: the first audio with `i=speech`, else the
    /// first audio.
    #[inline]
    pub fn controls_speech(&self) -> bool {
        self.controls_speech
    }

    #[inline]
    pub(crate) fn state(&self) -> FloorState {
        self.state
    }

    #[inline]
    pub(crate) fn is_at_port_0(&self) -> bool {
        self.state == FloorState::PortZero
    }

    #[inline]
    pub(crate) fn connection(&self) -> Option<&'a [u8]> {
        self.connection
    }

    pub(crate) fn fmtp(&self, format: Format) -> Option<&Fmtp> {
        self.formats.iter().find(|fmtp| fmtp.format() == format)
    }

    #[inline]
    pub(crate) fn streams(&self) -> impl Iterator<Item = usize> {
        self.bindings.iter().flat_map(Binding::streams)
    }

    #[inline]
    pub(crate) fn has_multimedia(&self) -> bool {
        self.formats.iter().any(|fmtp| fmtp.is_on(Param::Multimedia))
    }
}

impl fmt::Debug for Floor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Floor")
            .field("index", &self.index)
            .field("port", &self.port)
            .field("endpoint", &self.endpoint())
            .field("formats", &self.formats)
            .field("bindings", &self.bindings)
            .finish_non_exhaustive()
    }
}
