//! What the `sip` and `capture` targets share: read a file, and pair what is in it.
//!
//! The readers belong to the binary, which cannot be linked, so they are included by path.

#[path = "../src/bin/mbcp/input/mod.rs"]
pub mod input;
#[path = "../src/bin/mbcp/trace/pairing/mod.rs"]
pub mod pairing;

#[path = "../tests/traffic/capture.rs"]
pub mod capture;
#[path = "../tests/traffic/net.rs"]
pub mod net;
#[path = "../tests/traffic/sip.rs"]
pub mod sip;

use std::collections::BTreeMap;
use std::io::Cursor;

use input::{Body, Error, Event, Source};
use pairing::{Call, Ending};

/// Reads `file` as `mbcp trace` does, and returns its SDP bodies.
pub fn read(file: &[u8]) -> Vec<Body> {
    let reader = Box::new(Cursor::new(file.to_vec()));
    let (mut bodies, mut calls) = (Vec::new(), BTreeMap::new());
    let result = Source { origin: "file".to_owned(), size: None, reader }.each_event(|event| {
        match event {
            Event::Sip(mut message) => {
                bodies.extend(message.sdp.clone());
                if let Some(cseq) = message.cseq.clone() {
                    let call = calls.entry(message.call_id.clone());
                    let step =
                        call.or_insert_with(|| Call::new(&message)).advance(&mut message, &cseq);
                    step.iter().flat_map(|step| &step.endings).for_each(check);
                }
                bodies.extend(message.into_bodies());
            }
            Event::Sdp(body) => bodies.push(body),
            Event::Rtcp(_) => {}
        }
        Ok(())
    });
    calls.values_mut().flat_map(Call::finish).for_each(|ending| check(&ending));
    assert!(!matches!(result, Err(Error::Read { .. } | Error::Output(_))), "{result:?}");
    bodies
}

fn check(ending: &Ending) {
    if let Ending::Answered { offer, answer, .. } = ending {
        assert_ne!(offer.side, answer.side, "nobody answers their own offer");
    }
}
