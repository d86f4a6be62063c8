//! Puts the segments of each TCP stream in order.

use std::collections::BTreeMap;
use std::io;

use etherparse::TcpSlice;

use super::content::Content;
use super::output::Output;
use crate::trace::input::{Flow, Place, Table, UnreadKind};

const MAX_STREAMS: usize = 16_384;
const MAX_BYTES: usize = 32 << 20;

/// How much may wait behind a missing segment before that one is given up.
const MAX_WAITING: usize = 256 << 10;

/// What a waiting segment costs beyond its bytes.
const SEGMENT_OVERHEAD: usize = 96;

/// Each direction of a connection is a stream of its own.
pub struct Streams(Table<Flow, Stream>);

impl Streams {
    pub fn new() -> Self {
        Self(Table::new(MAX_STREAMS, MAX_BYTES))
    }

    pub fn add(
        &mut self,
        flow: Flow,
        tcp: &TcpSlice<'_>,
        place: Place,
        out: &mut Output<'_, '_>,
    ) -> io::Result<()> {
        let back = flow.reversed();
        if let Some(mut stream) = self.0.take(&back) {
            if tcp.ack() {
                stream.acknowledged(tcp.acknowledgment_number(), out)?;
            }
            self.put(back, stream, out)?;
        }

        // A SYN takes up one sequence number.
        let sequence = tcp.sequence_number().wrapping_add(tcp.syn().into());
        let mut stream = self.0.take(&flow);
        if let Some(old) = stream.take_if(|old| tcp.syn() && old.origin != sequence) {
            old.close(out)?;
        }
        if stream.is_none() && tcp.payload().is_empty() && !tcp.syn() {
            return Ok(());
        }
        let mut stream = stream.unwrap_or_else(|| Stream::new(flow, sequence, tcp.syn(), place));
        stream.add(sequence, tcp.payload(), place, out)?;
        // The stream stays after its end, so that a late retransmission is known as one.
        if (tcp.fin() || tcp.rst()) && stream.offset(sequence) <= stream.next {
            stream.content.finish(stream.place, out)?;
        }
        self.put(flow, stream, out)
    }

    fn put(&mut self, flow: Flow, stream: Stream, out: &mut Output<'_, '_>) -> io::Result<()> {
        let bytes = stream.waiting_bytes + stream.content.weight();
        self.0.put(flow, stream, bytes);
        std::iter::from_fn(|| self.0.pop_excess()).try_for_each(|oldest| oldest.close(out))
    }

    pub fn finish(mut self, out: &mut Output<'_, '_>) -> io::Result<()> {
        std::iter::from_fn(|| self.0.pop_oldest()).try_for_each(|stream| stream.close(out))
    }
}

struct Stream {
    /// The sequence number at offset 0. Offsets do not wrap.
    origin: u32,
    /// Where the stream is known to start, if its SYN was captured; else the lowest offset seen.
    start: i64,
    has_syn: bool,
    /// The offset of the next byte in order.
    next: i64,
    waiting: BTreeMap<i64, (Vec<u8>, Place)>,
    waiting_bytes: usize,
    content: Content,
    /// The frame that last gave it data.
    place: Place,
}

impl Stream {
    fn new(flow: Flow, origin: u32, has_syn: bool, place: Place) -> Self {
        let (waiting, content) = (BTreeMap::new(), Content::new(flow));
        Self { origin, start: 0, has_syn, next: 0, waiting, waiting_bytes: 0, content, place }
    }

    /// The offset nearest to `next` that has this sequence number.
    fn offset(&self, sequence: u32) -> i64 {
        let expected = self.origin.wrapping_add(self.next as u32);
        self.next + i64::from(sequence.wrapping_sub(expected).cast_signed())
    }

    fn add(
        &mut self,
        sequence: u32,
        data: &[u8],
        place: Place,
        out: &mut Output<'_, '_>,
    ) -> io::Result<()> {
        if data.is_empty() {
            return Ok(());
        }
        let offset = self.offset(sequence);
        if offset < self.start && !self.has_syn {
            // The capture began with a segment that had overtaken this one.
            match self.content.framer.take_back() {
                Some(later) => {
                    self.wait(self.start, later, self.place);
                    self.next = offset;
                }
                None => {
                    let length = data.len().min((self.start - offset) as usize);
                    let mut earlier = self.content.sibling();
                    earlier.push(&data[..length], place, out)?;
                    earlier.finish(place, out)?;
                }
            }
            self.start = offset;
        }
        self.wait(offset, data.to_vec(), place);
        self.deliver(Some(place), out)?;
        while self.waiting_bytes > MAX_WAITING {
            self.skip_gap(out)?;
        }
        Ok(())
    }

    fn wait(&mut self, offset: i64, data: Vec<u8>, place: Place) {
        if self.waiting.get(&offset).is_some_and(|(held, _)| held.len() >= data.len()) {
            return;
        }
        self.waiting_bytes += data.len() + SEGMENT_OVERHEAD;
        if let Some((shorter, _)) = self.waiting.insert(offset, (data, place)) {
            self.waiting_bytes -= shorter.len() + SEGMENT_OVERHEAD;
        }
    }

    /// Passes on the segments that are in order, as of the frame `now` that made them so.
    fn deliver(&mut self, now: Option<Place>, out: &mut Output<'_, '_>) -> io::Result<()> {
        while let Some(first) = self.waiting.first_entry().filter(|first| *first.key() <= self.next)
        {
            let (offset, (data, place)) = first.remove_entry();
            self.waiting_bytes -= data.len() + SEGMENT_OVERHEAD;
            if let Some(new @ [_, ..]) = data.get((self.next - offset) as usize..) {
                self.next += new.len() as i64;
                self.place = now.unwrap_or(place);
                self.content.push(new, self.place, out)?;
            }
        }
        Ok(())
    }

    /// What the peer has acknowledged is not sent again: if it is missing, it was not captured.
    fn acknowledged(&mut self, sequence: u32, out: &mut Output<'_, '_>) -> io::Result<()> {
        let acknowledged = self.offset(sequence);
        while self.waiting.first_key_value().is_some_and(|(&first, _)| first <= acknowledged) {
            self.skip_gap(out)?;
        }
        Ok(())
    }

    fn skip_gap(&mut self, out: &mut Output<'_, '_>) -> io::Result<()> {
        let Some((&offset, &(_, place))) = self.waiting.first_key_value() else { return Ok(()) };
        self.content.abandon(self.place, out)?;
        self.next = offset;
        self.deliver(None, out)?;
        if self.content.framer.is_for_sip() || self.content.has_sip() {
            out.losses.add(UnreadKind::StreamGap, self.content.has_sip(), place);
        }
        Ok(())
    }

    fn close(mut self, out: &mut Output<'_, '_>) -> io::Result<()> {
        while !self.waiting.is_empty() {
            self.skip_gap(out)?;
        }
        self.content.finish(self.place, out)
    }
}
