//! Tells SIP that is straight on a TCP stream from SIP in WebSocket frames.

use std::io;

use super::framer::Framer;
use super::output::Output;
use super::websocket::{self, Handshake, WebSocket};
use crate::trace::input::{Flow, Place};

/// Reads the ordered bytes of one direction.
pub struct Content {
    flow: Flow,
    /// Takes whatever is not known to be in frames.
    pub framer: Framer,
    websocket: Option<Box<WebSocket>>,
}

impl Content {
    pub fn new(flow: Flow) -> Self {
        Self { flow, framer: Framer::new(flow), websocket: None }
    }

    /// An empty reader for another stretch of the same stream.
    pub fn sibling(&self) -> Self {
        Self { flow: self.flow, framer: self.framer.sibling(), websocket: None }
    }

    pub fn weight(&self) -> usize {
        self.framer.weight() + self.websocket.as_ref().map_or(0, |it| it.weight())
    }

    pub fn has_sip(&self) -> bool {
        self.framer.has_sip || self.websocket.as_ref().is_some_and(|it| it.has_sip)
    }

    pub fn push(&mut self, data: &[u8], place: Place, out: &mut Output<'_, '_>) -> io::Result<()> {
        if self.websocket.is_some() {
            return self.push_frames(data, place, out);
        }
        let Some(noise) = self.framer.noise() else { return self.framer.push(data, place, out) };
        if websocket::starts_sip(data) {
            self.framer.finish(place, out)?;
            return self.start_frames(true, data, place, out);
        }
        // A handshake or a frame's header may have begun in earlier segments.
        let start = if noise.is_empty() { data } else { noise };
        if Handshake::starts(start) || matches!(start, [0x01 | 0x02 | 0x81 | 0x82, ..]) {
            let joined = [noise, data].concat();
            if websocket::starts_sip(&joined) {
                return self.start_frames(true, &joined, place, out);
            }
            if let Some(Handshake { length, is_sip }) = Handshake::find(&joined) {
                return self.start_frames(is_sip, &joined[length..], place, out);
            }
        }
        self.framer.push(data, place, out)
    }

    /// Some bytes are lost, so the next ones may be from the middle of anything.
    pub fn abandon(&mut self, place: Place, out: &mut Output<'_, '_>) -> io::Result<()> {
        self.end_frames(place, out);
        self.framer.abandon(place, out)
    }

    /// The stream has ended.
    pub fn finish(&mut self, place: Place, out: &mut Output<'_, '_>) -> io::Result<()> {
        self.end_frames(place, out);
        self.framer.finish(place, out)
    }

    fn start_frames(
        &mut self,
        has_sip: bool,
        data: &[u8],
        place: Place,
        out: &mut Output<'_, '_>,
    ) -> io::Result<()> {
        self.framer = self.framer.sibling();
        self.websocket = Some(Box::new(WebSocket::new(self.flow, has_sip)));
        self.push_frames(data, place, out)
    }

    fn push_frames(
        &mut self,
        data: &[u8],
        place: Place,
        out: &mut Output<'_, '_>,
    ) -> io::Result<()> {
        let Some(websocket) = &mut self.websocket else { return Ok(()) };
        let Some(unframed) = websocket.push(data, place, out)? else { return Ok(()) };
        self.end_frames(place, out);
        self.framer.push(&unframed, place, out)
    }

    fn end_frames(&mut self, place: Place, out: &mut Output<'_, '_>) {
        if let Some(mut websocket) = self.websocket.take() {
            websocket.abandon(place, out);
            self.framer.has_sip |= websocket.has_sip;
        }
    }
}
