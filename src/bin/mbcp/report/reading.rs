use mbcp::{Diagnostics, Floor, ParseError, Sdp, mcptt};

use crate::Failure;
use crate::input::Body;

/// A body as each protocol reads it. Only a lone fmtp line is no SDP to one of them.
pub struct Reading<'a> {
    pub poc: Option<Sdp<'a>>,
    pub mcptt: Option<mcptt::Sdp<'a>>,
}

impl<'a> Reading<'a> {
    /// Reads a body, or refuses it by its place.
    pub fn of(body: &'a Body) -> Result<Self, Failure> {
        let (poc, mcptt) = match (Sdp::parse(body), mcptt::Sdp::parse(body)) {
            (Ok(poc), Ok(mcptt)) => (Some(poc), Some(mcptt)),
            (Ok(poc), Err(ParseError::NoSdp)) => (Some(poc), None),
            (Err(ParseError::NoSdp), Ok(mcptt)) => (None, Some(mcptt)),
            (Ok(_) | Err(ParseError::NoSdp), Err(error)) | (Err(error), _) => {
                return Err(Failure::at(body, error));
            }
        };
        Ok(Self { poc, mcptt })
    }

    pub fn floors(&self) -> &[Floor<'a>] {
        self.poc.as_ref().map_or(&[], Sdp::floors)
    }

    pub fn channels(&self) -> &[mcptt::Channel<'a>] {
        self.mcptt.as_ref().map_or(&[], mcptt::Sdp::channels)
    }

    pub fn diagnostics(&self) -> Vec<&Diagnostics> {
        let of_mcptt = self.mcptt.iter().map(mcptt::Sdp::diagnostics);
        self.poc.iter().map(Sdp::diagnostics).chain(of_mcptt).collect()
    }
}
