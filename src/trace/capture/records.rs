//! The records of a pcap or pcapng file, each as soon as its bytes have come.
//!
//! pcap-parser's own readers wait for a second read before they give the first record.

use std::io::{self, BufRead, BufReader, Read};

use pcap_parser::nom::{self, IResult, Needed};
use pcap_parser::{Block, PcapBlockOwned, PcapError};

use crate::trace::input::peek::CHUNK;
use crate::trace::input::{Flaw, UnreadKind, gzip};

/// A record that claims to be longer than this is taken for damage.
const MAX_RECORD: usize = 16 << 20;

/// Why the end of the file was not reached.
pub enum Stop {
    Flawed(UnreadKind),
    Read(io::Error),
    Output(io::Error),
}

pub fn read(
    reader: impl Read,
    mut visit: impl FnMut(&PcapBlockOwned<'_>) -> io::Result<()>,
) -> Result<(), Stop> {
    let mut reader = BufReader::with_capacity(CHUNK, reader);
    let (mut buffer, mut start, mut offset, mut syntax) = (Vec::new(), 0, 0, Syntax::Header);
    let flaw = loop {
        let held = &buffer[start..];
        match syntax.parse(held) {
            Ok((rest, record)) => {
                syntax = syntax.after(&record);
                visit(&record).map_err(Stop::Output)?;
                let length = held.len() - rest.len();
                (start, offset) = (start + length, offset + length);
                continue;
            }
            Err(nom::Err::Incomplete(Needed::Size(more)))
                if held.len().saturating_add(more.get()) <= MAX_RECORD => {}
            Err(_) => break Flaw::Damaged,
        }
        let more = reader.fill_buf().map_err(|error| match gzip::flaw(&error) {
            Some(flaw) => Stop::Flawed(UnreadKind::Gzip(flaw)),
            None => Stop::Read(error),
        })?;
        match (more.len(), held.len()) {
            (0, 0) => return Ok(()),
            (0, _) => break Flaw::Cut,
            (length, _) => {
                buffer.drain(..std::mem::take(&mut start));
                buffer.extend_from_slice(more);
                reader.consume(length);
            }
        }
    };
    Err(Stop::Flawed(UnreadKind::Capture(flaw, offset)))
}

/// How the next record is written.
#[derive(Clone, Copy)]
enum Syntax {
    Header,
    Pcap,
    PcapBigEndian,
    PcapModified,
    Pcapng,
    PcapngBigEndian,
}

type Parsed<'a> = IResult<&'a [u8], PcapBlockOwned<'a>, PcapError<&'a [u8]>>;

impl Syntax {
    fn parse(self, bytes: &[u8]) -> Parsed<'_> {
        fn record<'a>((rest, record): (&'a [u8], impl Into<PcapBlockOwned<'a>>)) -> Parsed<'a> {
            Ok((rest, record.into()))
        }
        let header = pcap_parser::parse_pcap_header(bytes);
        match self {
            Self::Pcapng => record(pcap_parser::parse_block_le(bytes)?),
            Self::PcapngBigEndian => record(pcap_parser::parse_block_be(bytes)?),
            Self::Header if bytes.starts_with(b"\n") => Self::Pcapng.parse(bytes),
            Self::Header => record(header?),
            // Files that were joined, as the members of a gzip file are, each have their header.
            _ if header.as_ref().is_ok_and(|(_, it)| it.version_major == 2) => record(header?),
            _ if matches!(header, Err(nom::Err::Incomplete(_))) => record(header?),
            Self::Pcap => record(pcap_parser::parse_pcap_frame(bytes)?),
            Self::PcapBigEndian => record(pcap_parser::parse_pcap_frame_be(bytes)?),
            Self::PcapModified => record(pcap_parser::parse_pcap_frame_modified(bytes)?),
        }
    }

    fn after(self, record: &PcapBlockOwned<'_>) -> Self {
        match record {
            PcapBlockOwned::LegacyHeader(it) if it.is_modified_format() => Self::PcapModified,
            PcapBlockOwned::LegacyHeader(it) if it.is_bigendian() => Self::PcapBigEndian,
            PcapBlockOwned::LegacyHeader(_) => Self::Pcap,
            PcapBlockOwned::NG(Block::SectionHeader(it)) if it.big_endian() => {
                Self::PcapngBigEndian
            }
            PcapBlockOwned::NG(Block::SectionHeader(_)) => Self::Pcapng,
            _ => self,
        }
    }
}
