//! Judges what the readers find: `dialog` says which SDP answers which and on what leg, `session`
//! what they agree on, and `ports` which floor a packet is on.

mod blame;
mod calls;
mod followed;
mod packets;
mod ports;
mod session;
mod sessions;
mod sip_faults;
mod teller;
mod tracer;

use std::io::{self, Read};

use super::input::{Error, read};
use super::report::{Event, Summary};
use teller::Teller;
use tracer::Tracer;

/// Follows every call in a capture or a SIP log, and hands over each event as soon as its bytes
/// have come. `name` stands for the file in findings and notes.
///
/// # Errors
///
/// If the reader fails, the file has no SDP in a SIP message, or `visit` returns an error. A file
/// that is damaged midway is no error: the summary has a note that says where reading stopped.
pub fn follow(
    reader: impl Read,
    name: &str,
    mut visit: impl FnMut(Event<'_>) -> io::Result<()>,
) -> Result<Summary, Error> {
    let mut tracer = Tracer::new(Teller::new(name, &mut visit));
    let read = match read::each_found(reader, name, |found| tracer.take(found)) {
        Err(error) if error.kind() == super::input::ErrorKind::Stopped => return Err(error),
        // What was read before any other failure is still worth judging.
        read => read,
    };
    let has_sip = tracer.has_sip;
    let teller = tracer.finish().map_err(Error::stopped)?;
    let unread = read?;
    if has_sip { Ok(teller.into_summary(unread)) } else { Err(Error::no_sip(name, &unread)) }
}
