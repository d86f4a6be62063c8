//! The header of IPv4 or IPv6, with its extensions.

use std::net::{IpAddr, Ipv4Addr, SocketAddr};

use etherparse::{IpFragOffset, IpNumber, Ipv6ExtensionSlice, LaxIpSlice};

use super::layer::{Inside, Peeled, u16_at};
use crate::trace::input::{Flow, UnreadKind};

pub struct Packet<'a> {
    pub hosts: Hosts,
    pub protocol: IpNumber,
    pub fragment: Option<Fragment>,
    pub payload: &'a [u8],
    /// The capture holds less than was sent.
    pub is_cut: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Hosts {
    source: IpAddr,
    destination: IpAddr,
}

impl Hosts {
    /// Stands until the first IP header, before which no transport can come.
    pub const UNKNOWN: Self = Self {
        source: IpAddr::V4(Ipv4Addr::UNSPECIFIED),
        destination: IpAddr::V4(Ipv4Addr::UNSPECIFIED),
    };

    pub fn flow(self, source_port: u16, destination_port: u16) -> Flow {
        Flow {
            source: SocketAddr::new(self.source, source_port),
            destination: SocketAddr::new(self.destination, destination_port),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Fragment {
    pub id: u32,
    pub offset: IpFragOffset,
    pub has_more: bool,
}

pub fn peel(bytes: &[u8]) -> Peeled<'_> {
    let (ip, _) = LaxIpSlice::from_slice(bytes).or(Err(UnreadKind::Damaged))?;
    let fragment = match &ip {
        LaxIpSlice::Ipv4(ip) => ip.header().is_fragmenting_payload().then(|| Fragment {
            id: ip.header().identification().into(),
            offset: ip.header().fragments_offset(),
            has_more: ip.header().more_fragments(),
        }),
        LaxIpSlice::Ipv6(ip) => ip.extensions().clone().into_iter().find_map(ipv6_fragment),
    };
    let payload = ip.payload();
    if payload.incomplete && fragment.is_some() {
        return Err(UnreadKind::Snapped);
    }
    Ok(Inside::Ip(Packet {
        hosts: Hosts { source: ip.source_addr(), destination: ip.destination_addr() },
        protocol: payload.ip_number,
        fragment,
        payload: payload.payload,
        is_cut: payload.incomplete,
    }))
}

/// How long the packet says that it is, header included.
pub fn stated_length(packet: &[u8]) -> Option<usize> {
    match packet.first()? >> 4 {
        4 => u16_at(packet, 2).map(usize::from).filter(|&length| length >= 20),
        6 => u16_at(packet, 4).map(|payload| 40 + usize::from(payload)),
        _ => None,
    }
}

fn ipv6_fragment(extension: Ipv6ExtensionSlice<'_>) -> Option<Fragment> {
    match extension {
        Ipv6ExtensionSlice::Fragment(header) if header.is_fragmenting_payload() => Some(Fragment {
            id: header.identification(),
            offset: header.fragment_offset(),
            has_more: header.more_fragments(),
        }),
        _ => None,
    }
}
