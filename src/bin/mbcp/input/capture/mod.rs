//! Reads pcap and pcapng down to SIP messages and RTCP datagrams, on whatever ports they use.

mod fragments;
mod framer;
mod frames;
mod ip;
mod tcp;

use std::io::{self, Read};
use std::net::SocketAddr;

use etherparse::{IpNumber, TcpSlice, UdpSlice};

use super::line::{self, Line};
use super::sip::{self, StartLine};
use super::{Datagram, Error, Event, Place, Tally, Unread, Visit};
use fragments::Fragments;
use frames::Frame;
use ip::Packet;
use tcp::Streams;

/// Protocols that can carry SIP out of sight. Others, such as ICMP, are just not of interest.
const CARRIERS: [(IpNumber, &str); 5] = [
    (IpNumber::SCTP, "SCTP"),
    (IpNumber::ENCAPSULATING_SECURITY_PAYLOAD, "IPsec ESP"),
    (IpNumber::GRE, "GRE"),
    (IpNumber::IPV4, "IP-in-IP"),
    (IpNumber::IPV6, "IP-in-IP"),
];

/// SIP is read on any port, but only on this one is anything else worth a remark.
const SIP_PORT: u16 = 5060;
const GTP_PORT: u16 = 2152;

/// Visits what the capture holds, and returns remarks on what could not be read.
pub fn read(
    reader: impl Read + Send,
    origin: &str,
    visit: &mut Visit<'_>,
) -> Result<Vec<String>, Error> {
    let mut capture = Capture {
        fragments: Fragments::new(),
        streams: Streams::new(),
        out: Output { origin, visit, unread: Tally::default() },
    };
    let stop = frames::read(reader, origin, |frame| capture.frame(&frame))?;
    let Capture { fragments, streams, mut out } = capture;
    fragments.finish(&mut out.unread);
    streams.finish(&mut out).map_err(Error::Output)?;
    Ok(stop.into_iter().chain(out.unread.remarks()).collect())
}

struct Capture<'a, 'v> {
    fragments: Fragments,
    streams: Streams,
    out: Output<'a, 'v>,
}

impl Capture<'_, '_> {
    fn frame(&mut self, frame: &Frame<'_>) -> io::Result<()> {
        let place = frame.place;
        match Packet::in_frame(frame) {
            Ok(Some(packet)) if packet.fragment.is_none() => self.packet(&packet, place),
            Ok(Some(packet)) => match self.fragments.add(&packet, place, &mut self.out.unread) {
                Some(whole) => self.packet(&Packet { payload: &whole, ..packet }, place),
                None => Ok(()),
            },
            Ok(None) => Ok(()),
            Err(why) => self.out.skip(why, place),
        }
    }

    fn packet(&mut self, packet: &Packet<'_>, place: Place) -> io::Result<()> {
        let ends = |source, destination| {
            (
                SocketAddr::new(packet.source, source),
                SocketAddr::new(packet.destination, destination),
            )
        };
        match packet.protocol {
            IpNumber::UDP => match UdpSlice::from_slice_lax(packet.payload) {
                Ok(udp) => {
                    let (source, destination) = ends(udp.source_port(), udp.destination_port());
                    let datagram = Datagram { place, source, destination, payload: udp.payload() };
                    let is_short = usize::from(udp.length()) > packet.payload.len();
                    self.out.datagram(datagram, packet.is_cut || is_short)
                }
                Err(_) => self.out.skip(Unread::Damaged, place),
            },
            IpNumber::TCP => match TcpSlice::from_slice(packet.payload) {
                Ok(tcp) => {
                    if packet.is_cut {
                        self.out.unread.add(Unread::Snapped, place);
                    }
                    let flow = ends(tcp.source_port(), tcp.destination_port());
                    self.streams.add(flow, &tcp, place, &mut self.out)
                }
                Err(_) => self.out.skip(Unread::Damaged, place),
            },
            other => match CARRIERS.iter().find(|(protocol, _)| *protocol == other) {
                Some((_, name)) => self.out.skip(Unread::Protocol(name), place),
                None => Ok(()),
            },
        }
    }
}

/// Where the layers put what they found, or failed to read.
struct Output<'a, 'v> {
    origin: &'a str,
    visit: &'a mut Visit<'v>,
    unread: Tally<Unread>,
}

impl Output<'_, '_> {
    fn datagram(&mut self, datagram: Datagram<'_>, is_cut: bool) -> io::Result<()> {
        let Datagram { place, payload, .. } = datagram;
        let ports = [datagram.source.port(), datagram.destination.port()];
        if is_cut {
            self.unread.add(Unread::Snapped, place);
        }
        match payload {
            // RFC 5761, 4 keeps these packet types for RTCP.
            [_, 192..=223, ..] if !is_cut => (self.visit)(Event::Rtcp(datagram)),
            [0x30..=0x37, 0xff, ..] if ports.contains(&GTP_PORT) => {
                self.skip(Unread::Protocol("GTP-U"), place)
            }
            _ if starts_message(payload.trim_ascii_start()) => {
                self.message(payload.trim_ascii_start(), place, is_cut)
            }
            _ if ports.contains(&SIP_PORT) && !is_keep_alive(payload) => {
                self.skip(Unread::NotSip, place)
            }
            _ => Ok(()),
        }
    }

    fn message(&mut self, bytes: &[u8], place: Place, is_cut: bool) -> io::Result<()> {
        let lines: Vec<Line<'_>> = line::split(bytes).collect();
        let Some(sip::Read { mut message, .. }) = sip::read(&lines, self.origin, place) else {
            return self.skip(Unread::Message, place);
        };
        if is_cut {
            message.discard_sdp();
        }
        (self.visit)(Event::Sip(Box::new(message)))
    }

    fn skip(&mut self, why: Unread, place: Place) -> io::Result<()> {
        self.unread.add(why, place);
        Ok(())
    }
}

fn starts_message(bytes: &[u8]) -> bool {
    bytes.first().is_some_and(u8::is_ascii_alphabetic)
        && line::split(bytes).next().is_some_and(|line| StartLine::find(line.content()).is_some())
}

/// A few bytes that hold a NAT open, or STUN, which has this cookie (RFC 5389, 6).
fn is_keep_alive(payload: &[u8]) -> bool {
    payload.len() <= 4 || payload[4..].starts_with(b"\x21\x12\xa4\x42")
}
