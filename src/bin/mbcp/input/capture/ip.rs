//! Finds the IP packet in a frame.

use std::net::IpAddr;

use etherparse::{
    EtherType, IpFragOffset, IpNumber, Ipv6ExtensionSlice, LaxNetSlice, LaxSlicedPacket,
};
use pcap_parser::Linktype;

use super::frames::Frame;
use crate::input::Unread;

/// EtherTypes that can carry IP out of sight.
const CARRIERS: [(EtherType, &str); 2] =
    [(EtherType(0x8847), "MPLS"), (EtherType(0x8864), "PPPoE")];

pub struct Packet<'a> {
    pub source: IpAddr,
    pub destination: IpAddr,
    pub protocol: IpNumber,
    pub fragment: Option<Fragment>,
    pub payload: &'a [u8],
    /// The capture holds less than was sent.
    pub is_cut: bool,
}

#[derive(Clone, Copy)]
pub struct Fragment {
    pub id: u32,
    pub offset: IpFragOffset,
    pub has_more: bool,
}

impl<'a> Packet<'a> {
    /// `None` for a frame that is sound but not IP, such as ARP.
    pub fn in_frame(frame: &Frame<'a>) -> Result<Option<Self>, Unread> {
        let sliced = slice(frame.link?, frame.data)?;
        let (source, destination, fragment, payload) = match &sliced.net {
            Some(LaxNetSlice::Ipv4(ip)) => {
                let header = ip.header();
                let fragment = header.is_fragmenting_payload().then(|| Fragment {
                    id: header.identification().into(),
                    offset: header.fragments_offset(),
                    has_more: header.more_fragments(),
                });
                (header.source().into(), header.destination().into(), fragment, ip.payload())
            }
            Some(LaxNetSlice::Ipv6(ip)) => {
                let fragment = ip.extensions().clone().into_iter().find_map(ipv6_fragment);
                (
                    ip.header().source().into(),
                    ip.header().destination().into(),
                    fragment,
                    ip.payload(),
                )
            }
            None if sliced.stop_err.is_some() => return Err(Unread::Damaged),
            _ => {
                let ether_type = sliced.ether_payload().map(|payload| payload.ether_type);
                let carrier = CARRIERS.iter().find(|(carrier, _)| Some(*carrier) == ether_type);
                return carrier.map_or(Ok(None), |(_, name)| Err(Unread::Protocol(name)));
            }
        };
        if payload.incomplete && fragment.is_some() {
            return Err(Unread::Snapped);
        }
        let (protocol, is_cut) = (payload.ip_number, payload.incomplete);
        Ok(Some(Self { source, destination, protocol, fragment, payload: payload.payload, is_cut }))
    }
}

/// Takes off the link's header, and any VLAN tags after it.
fn slice(link: Linktype, data: &[u8]) -> Result<LaxSlicedPacket<'_>, Unread> {
    let ip_after = |header: usize| LaxSlicedPacket::from_ip(data.get(header..)?).ok();
    let typed = |type_at: usize, header: usize| {
        let payload = data.get(header..)?;
        let ether_type = EtherType(u16::from_be_bytes([data[type_at], data[type_at + 1]]));
        Some(LaxSlicedPacket::from_ether_type(ether_type, payload))
    };
    let sliced = match link {
        Linktype::ETHERNET => typed(12, 14),
        Linktype::LINUX_SLL => typed(14, 16),
        Linktype::LINUX_SLL2 => typed(0, 20),
        // The address family here varies by system and byte order. IP states its own version.
        Linktype::NULL | Linktype::LOOP => ip_after(4),
        // 12 and 14 are what raw IP was called before it had one number on all systems.
        Linktype::RAW | Linktype::IPV4 | Linktype::IPV6 | Linktype(12 | 14) => ip_after(0),
        Linktype(other) => return Err(Unread::LinkType(other)),
    };
    sliced.ok_or(Unread::Damaged)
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
