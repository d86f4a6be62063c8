//! Wireshark's exported PDUs: a list of tags, then what one of its dissectors was given.

use std::io;
use std::net::{IpAddr, SocketAddr};

use super::layer::{Inside, Layer, Peeled, u16_at};
use super::output::Output;
use crate::trace::input::{Flow, Place, UnreadKind};

// The tags, from Wireshark's `exported_pdu_tlvs.h`.
const END: u16 = 0;
const DISSECTOR: u16 = 12;
const IPV4_SOURCE: u16 = 20;
const IPV4_DESTINATION: u16 = 21;
const IPV6_SOURCE: u16 = 22;
const IPV6_DESTINATION: u16 = 23;
const SOURCE_PORT: u16 = 25;
const DESTINATION_PORT: u16 = 26;

pub struct Pdu<'a> {
    flow: Option<Flow>,
    payload: &'a [u8],
}

pub fn peel(bytes: &[u8]) -> Peeled<'_> {
    let (tags, payload) = Tags::read(bytes).ok_or(UnreadKind::Damaged)?;
    let name = tags.value(DISSECTOR).and_then(|name| name.split(|&byte| byte == 0).next());
    if let Some(b"ip" | b"ipv6") = name {
        return Ok(Inside::Layer(Layer::IP, payload));
    }
    let source = tags.socket(IPV4_SOURCE, IPV6_SOURCE, SOURCE_PORT);
    let destination = tags.socket(IPV4_DESTINATION, IPV6_DESTINATION, DESTINATION_PORT);
    let flow = source.zip(destination).map(|(source, destination)| Flow { source, destination });
    Ok(Inside::Exported(Pdu { flow, payload }))
}

impl Pdu<'_> {
    pub fn deliver(&self, place: Place, out: &mut Output<'_, '_>) -> io::Result<()> {
        match self.flow {
            Some(flow) => out.datagram(self.payload, flow, place, false),
            None => out.payload(self.payload, None, place),
        }
    }
}

struct Tags<'a>(Vec<(u16, &'a [u8])>);

impl<'a> Tags<'a> {
    /// Returns the bytes after the list too.
    fn read(mut bytes: &'a [u8]) -> Option<(Self, &'a [u8])> {
        let mut tags = Vec::new();
        loop {
            let (tag, length) = (u16_at(bytes, 0)?, u16_at(bytes, 2)?);
            let (value, rest) = bytes[4..].split_at_checked(length.into())?;
            if tag == END {
                return Some((Self(tags), rest));
            }
            tags.push((tag, value));
            bytes = rest;
        }
    }

    fn value(&self, wanted: u16) -> Option<&'a [u8]> {
        self.0.iter().find(|(tag, _)| *tag == wanted).map(|&(_, value)| value)
    }

    fn fixed<const N: usize>(&self, tag: u16) -> Option<[u8; N]> {
        self.value(tag)?.try_into().ok()
    }

    fn socket(&self, ipv4: u16, ipv6: u16, port: u16) -> Option<SocketAddr> {
        let ip = self.fixed::<4>(ipv4).map(IpAddr::from);
        let ip = ip.or(self.fixed::<16>(ipv6).map(IpAddr::from))?;
        Some(SocketAddr::new(ip, u32::from_be_bytes(self.fixed(port)?).try_into().ok()?))
    }
}
