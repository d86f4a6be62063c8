//! The frames of a pcap or pcapng file, one at a time.

use std::io::{self, Read};
use std::time::Duration;

use pcap_parser::traits::PcapNGPacketBlock;
use pcap_parser::{Block, Linktype, PcapBlockOwned, PcapError};

use crate::input::{Error, Place, Unread};

const FIRST_BUFFER: usize = 128 << 10;

/// A record that claims to be longer than this is taken for damage.
const MAX_RECORD: usize = 16 << 20;

/// Interfaces beyond this many in one section are unknown, and their frames count as damaged.
const MAX_INTERFACES: usize = 4096;

/// The type of the pcapng block that held frames before the Enhanced Packet Block.
/// pcap-parser leaves an unknown type in the byte order of the file.
const OBSOLETE_PACKET: [u32; 2] = [2, 2_u32.swap_bytes()];

pub struct Frame<'a> {
    pub place: Place,
    pub link: Result<Linktype, Unread>,
    pub data: &'a [u8],
}

/// Visits every frame. If the file ends early or is damaged, returns a remark that says where.
pub fn read(
    reader: impl Read + Send,
    origin: &str,
    mut visit: impl FnMut(Frame<'_>) -> io::Result<()>,
) -> Result<Option<String>, Error> {
    let Ok(mut reader) = pcap_parser::create_reader(FIRST_BUFFER, reader) else {
        return Ok(Some("the capture is cut short or damaged inside its file header".to_owned()));
    };
    let mut file = File::default();
    let mut capacity = FIRST_BUFFER;
    let fault = loop {
        match reader.next() {
            Ok((length, block)) => {
                if let Some(frame) = file.frame(&block) {
                    visit(frame).map_err(Error::Output)?;
                }
                reader.consume_noshift(length);
                continue;
            }
            Err(PcapError::Eof) => return Ok(None),
            Err(PcapError::UnexpectedEof) => break "cut short",
            Err(PcapError::Incomplete(_)) => {}
            Err(PcapError::BufferTooSmall) if capacity < MAX_RECORD => {
                capacity *= 2;
                reader.grow(capacity);
            }
            Err(_) => break "damaged",
        }
        let had = reader.data().len();
        if reader.refill().is_err() {
            let cause = io::Error::other(format!("reading failed after frame {}", file.frames));
            return Err(Error::read(origin, cause));
        }
        if reader.data().len() == had && !reader.reader_exhausted() {
            break "damaged";
        }
    };
    let (frames, byte) = (file.frames, reader.consumed());
    Ok(Some(format!(
        "the capture is {fault}: reading stopped after frame {frames}, at byte {byte}"
    )))
}

/// What the blocks so far say about the frames to come.
#[derive(Default)]
struct File {
    interfaces: Vec<Interface>,
    frames: usize,
    start: Option<Duration>,
    /// The time of the last frame, for one that has no time stamp.
    time: Duration,
}

#[derive(Clone, Copy)]
struct Interface {
    link: Linktype,
    ticks_a_second: u64,
}

impl File {
    fn frame<'b>(&mut self, block: &'b PcapBlockOwned<'_>) -> Option<Frame<'b>> {
        let (index, seconds, ticks, data) = match block {
            PcapBlockOwned::Legacy(frame) => {
                (0, frame.ts_sec, Some(frame.ts_usec.into()), frame.data)
            }
            PcapBlockOwned::NG(Block::EnhancedPacket(frame)) => {
                let ticks = u64::from(frame.ts_high) << 32 | u64::from(frame.ts_low);
                (frame.if_id as usize, 0, Some(ticks), frame.packet_data())
            }
            PcapBlockOwned::NG(Block::SimplePacket(frame)) => (0, 0, None, frame.packet_data()),
            PcapBlockOwned::NG(Block::Unknown(block))
                if OBSOLETE_PACKET.contains(&block.block_type) =>
            {
                let link = Err(Unread::ObsoleteBlock);
                return Some(Frame { place: self.next_place(), link, data: &[] });
            }
            _ => {
                self.describe(block);
                return None;
            }
        };
        let interface = self.interfaces.get(index);
        if let Some((&Interface { ticks_a_second: rate, .. }, ticks)) = interface.zip(ticks) {
            let nanos = u128::from(ticks % rate) * 1_000_000_000 / u128::from(rate);
            let time = Duration::new(u64::from(seconds) + ticks / rate, nanos as u32);
            self.time = time.saturating_sub(*self.start.get_or_insert(time));
        }
        let link = interface.map(|interface| interface.link).ok_or(Unread::Damaged);
        Some(Frame { place: self.next_place(), link, data })
    }

    fn next_place(&mut self) -> Place {
        self.frames += 1;
        Place::Frame { number: self.frames, time: self.time }
    }

    fn describe(&mut self, block: &PcapBlockOwned<'_>) {
        let (link, ticks_a_second) = match block {
            PcapBlockOwned::LegacyHeader(header) => {
                let digits = if header.is_nanosecond_precision() { 9 } else { 6 };
                // The upper half tells of a frame check sequence, which IP's own length leaves out.
                (Linktype(header.network.0 & 0xffff), 10_u64.pow(digits))
            }
            PcapBlockOwned::NG(Block::InterfaceDescription(interface)) => {
                let rate = match interface.if_tsresol {
                    digits @ 0..0x80 => 10_u64.saturating_pow(digits.into()),
                    bits => 2_u64.saturating_pow((bits - 0x80).into()),
                };
                (interface.linktype, rate)
            }
            PcapBlockOwned::NG(Block::SectionHeader(_)) => return self.interfaces.clear(),
            _ => return,
        };
        if self.interfaces.len() < MAX_INTERFACES {
            self.interfaces.push(Interface { link, ticks_a_second });
        }
    }
}
