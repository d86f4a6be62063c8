//! Opens a file and hands it to the reader for its kind.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};
use std::path::Path;

use super::kind::{self, Kind};
use super::{Error, Event, Tally, Unread, capture, counted, log};

/// How much of a file is looked at to tell its kind.
const HEAD: u64 = 64 << 10;

type Reader = Box<dyn Read + Send>;

/// A file or standard input, not yet read.
pub struct Source {
    pub origin: String,
    /// In bytes, where it is known beforehand.
    pub size: Option<u64>,
    pub reader: Reader,
}

impl Source {
    /// A path of `-` is standard input.
    pub fn open(path: &Path) -> Result<Self, Error> {
        if path == Path::new("-") {
            let origin = "standard input".to_owned();
            return Ok(Self { origin, size: None, reader: Box::new(io::stdin()) });
        }
        let origin = path.display().to_string();
        let file = File::open(path).map_err(|cause| Error::read(&origin, cause))?;
        let size = file.metadata().ok().filter(|data| data.is_file()).map(|data| data.len());
        Ok(Self { origin, size, reader: Box::new(file) })
    }

    /// Visits all that the file holds, in order, and returns remarks on what could not be read.
    /// A file without any SDP is an error.
    pub fn each_event(
        mut self,
        mut visit: impl FnMut(Event<'_>) -> io::Result<()>,
    ) -> Result<Vec<String>, Error> {
        let head = self.peek()?;
        let Self { origin, reader, .. } = self;
        let (mut messages, mut has_sdp) = (0, false);
        let mut unread_bodies = Tally::default();
        let visit = &mut |event: Event<'_>| {
            has_sdp = has_sdp || !event.bodies().is_empty();
            if let Event::Sip(message) = &event {
                messages += 1;
                if message.sdp_is_unreadable {
                    unread_bodies.add(Unread::Body, message.place);
                }
            }
            visit(event)
        };

        let kind = Kind::of(&head);
        let mut remarks = match kind {
            Kind::Capture => capture::read(reader, &origin, visit)?,
            Kind::Text(encoding) => {
                log::read(BufReader::new(encoding.decoded(reader)), &origin, visit)?
            }
            Kind::Other(sort) => return Err(Error::OtherSort { origin, sort }),
        };
        remarks.extend(unread_bodies.remarks());
        if has_sdp {
            return Ok(remarks.iter().map(|remark| format!("{origin}: {remark}")).collect());
        }

        let holds = match (messages, kind) {
            _ if kind::is_wireshark_export(&head) => {
                "it looks like Wireshark's text export; give the capture itself".to_owned()
            }
            (0, Kind::Text(encoding)) => kind::describe_text(&head, encoding).to_owned(),
            (0, _) => "it is a capture with no SIP in the clear".to_owned(),
            _ => format!("it holds {} with none", counted(messages, "SIP message")),
        };
        remarks.insert(0, holds);
        Err(Error::NoSdp { origin, reasons: remarks })
    }

    /// The whole of a text file, with UTF-16 turned into UTF-8.
    pub(super) fn into_text(mut self) -> Result<Vec<u8>, Error> {
        let head = self.peek()?;
        let Self { origin, reader, .. } = self;
        let sort = match Kind::of(&head) {
            Kind::Text(encoding) => {
                let mut bytes = Vec::new();
                let read = encoding.decoded(reader).read_to_end(&mut bytes);
                return read.map(|_| bytes).map_err(|cause| Error::read(&origin, cause));
            }
            Kind::Capture => "a packet capture, not text; `mbcp trace` reads those",
            Kind::Other(sort) => sort,
        };
        Err(Error::OtherSort { origin, sort })
    }

    /// The start of the file, which is then read again: a pipe cannot seek.
    fn peek(&mut self) -> Result<Vec<u8>, Error> {
        let mut head = Vec::new();
        let read = self.reader.by_ref().take(HEAD).read_to_end(&mut head);
        read.map_err(|cause| Error::read(&self.origin, cause))?;
        let mut rest = std::mem::replace(&mut self.reader, Box::new(io::empty()));
        // Asking a terminal for more after its end would wait for a second Ctrl-D.
        if (head.len() as u64) < HEAD {
            rest = Box::new(io::empty());
        }
        self.reader = Box::new(Cursor::new(head.clone()).chain(rest));
        Ok(head)
    }
}
