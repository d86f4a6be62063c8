use super::lines::{split_word, words};
use crate::fmtp::{Format, unsigned};
use crate::scan::is_word;

/// The fields of an `m=` line (RFC 4566, section 5.14). A missing one is empty.
#[derive(Clone, Copy)]
pub(super) struct MediaLine<'a> {
    pub media: &'a [u8],
    pub port: &'a [u8],
    pub transport: &'a [u8],
    pub formats: &'a [u8],
}

impl<'a> MediaLine<'a> {
    #[inline]
    pub fn split(value: &'a [u8]) -> Self {
        let (media, rest) = split_word(value);
        let (port, rest) = split_word(rest);
        let (transport, formats) = split_word(rest);
        // A floor that lacks its port or its transport must not pass for some other section.
        if formats.is_empty() && Format::from_token(transport).is_some() {
            let (formats, missing) = (transport, &port[..0]);
            let (port, transport) = if is_udp(port) { (missing, port) } else { (port, missing) };
            return Self { media, port, transport, formats };
        }
        Self { media, port, transport, formats }
    }

    /// The port of `port` or `port/count`.
    #[inline]
    pub fn port_number(&self) -> Option<u16> {
        let number = match self.port.iter().position(|&byte| byte == b'/') {
            Some(slash) => unsigned(&self.port[slash + 1..]).and(unsigned(&self.port[..slash])),
            None => unsigned(self.port),
        };
        number?.try_into().ok()
    }

    #[inline]
    pub fn is_udp(&self) -> bool {
        is_udp(self.transport)
    }

    /// The floor-control formats on the line. There are none unless its media is `application`.
    #[inline]
    pub fn floor_formats(&self) -> impl Iterator<Item = Format> {
        let is_application = is_word(self.media, "application");
        words(if is_application { self.formats } else { &[] }).filter_map(Format::from_token)
    }
}

#[inline]
fn is_udp(transport: &[u8]) -> bool {
    is_word(transport, "udp")
}
