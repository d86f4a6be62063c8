//! The headers of tunnels over IP and UDP.

use etherparse::EtherType;

use super::layer::{Layer, Peeled, u16_at};
use super::link;
use crate::trace::input::UnreadKind::{Damaged, Wrapped};

const ERSPAN_I_OR_II: u16 = 0x88be;
const ERSPAN_III: u16 = 0x22eb;

/// A G-PDU of GTP-U version 1 (3GPP TS 29.281, 5). Other messages carry no user data.
pub fn gtp(bytes: &[u8]) -> Peeled<'_> {
    const HAS_EXTENSION: u8 = 0x04;
    const HAS_OPTIONAL_FIELDS: u8 = 0x07;
    let [flags @ 0x30..=0x3f, 0xff, ..] = *bytes else { return Err(Wrapped) };
    let mut length = if flags & HAS_OPTIONAL_FIELDS == 0 { 8 } else { 12 };
    // Each header ends with the type of the next, which starts with its own length in words.
    while flags & HAS_EXTENSION != 0 && *bytes.get(length - 1).ok_or(Damaged)? != 0 {
        let words = bytes.get(length).filter(|&&words| words > 0).ok_or(Damaged)?;
        length += 4 * usize::from(*words);
    }
    link::unnamed(bytes.get(length..).ok_or(Damaged)?)
}

/// RFC 7348, 5. The first flag is that of the group policy extension.
pub fn vxlan(bytes: &[u8]) -> Peeled<'_> {
    match bytes {
        // The second byte of RTCP, which may start with 0x88 too, is 192 or more.
        [0x08 | 0x88, 0..192, ..] => Layer::ETHERNET.after(8, bytes),
        _ => Err(Wrapped),
    }
}

/// RFC 8926, 3.1. The first byte has version 0, and the length of the options in words.
pub fn geneve(bytes: &[u8]) -> Peeled<'_> {
    match *bytes {
        [words @ 0..0x40, flags, ..] if flags & 0x3f == 0 => {
            link::typed(2, 8 + 4 * usize::from(words), bytes)
        }
        _ => Err(Wrapped),
    }
}

/// RFC 2784, with the key and the sequence number of RFC 2890.
pub fn gre(bytes: &[u8]) -> Peeled<'_> {
    const CHECKSUM: u16 = 0x8000;
    const KEY: u16 = 0x2000;
    const SEQUENCE: u16 = 0x1000;
    const ROUTING_AND_VERSION: u16 = 0x4007;
    let (flags, protocol) = u16_at(bytes, 0).zip(u16_at(bytes, 2)).ok_or(Damaged)?;
    if flags & ROUTING_AND_VERSION != 0 {
        return Err(Wrapped);
    }
    let length = 4 + 4 * (flags & (CHECKSUM | KEY | SEQUENCE)).count_ones() as usize;
    match protocol {
        // Type I has no header of its own, and is told from type II by having no sequence number.
        ERSPAN_I_OR_II if flags & SEQUENCE == 0 => Layer::ETHERNET.after(length, bytes),
        ERSPAN_I_OR_II => Layer::ETHERNET.after(length + 8, bytes),
        ERSPAN_III => erspan_iii(bytes.get(length..).ok_or(Damaged)?),
        other => Layer::EtherType(EtherType(other)).after(length, bytes),
    }
}

/// draft-foschiano-erspan-03. The last bit of the header announces a platform's subheader.
fn erspan_iii(bytes: &[u8]) -> Peeled<'_> {
    let flags = u16_at(bytes, 10).ok_or(Damaged)?;
    let length = if flags & 1 == 0 { 12 } else { 20 };
    let frame_type = flags >> 10 & 0x1f;
    match frame_type {
        0 => Layer::ETHERNET.after(length, bytes),
        2 => Layer::IP.after(length, bytes),
        _ => Err(Wrapped),
    }
}
