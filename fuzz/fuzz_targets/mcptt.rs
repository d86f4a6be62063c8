//! Takes the input as an MCPTT offer with somebody's answer, and as a datagram.
#![no_main]

use libfuzzer_sys::fuzz_target;
use mbcp::Role;
use mbcp::mcptt::{Policy, Priority, Sdp, Session, Ssrcs, Wishes, wire};
use mbcp_fuzz::locate;

fuzz_target!(|data: &[u8]| {
    for packet in wire::decode(data).flatten() {
        let mut buffer = vec![0; 2 * data.len() + 16];
        if let Ok(length) = packet.encode(&mut buffer) {
            assert_eq!(wire::decode(&buffer[..length]).collect::<Vec<_>>(), [Ok(packet)]);
        }
    }

    let mut bodies = data.splitn(2, |&byte| byte == b'\x0c');
    let (text, other) = (bodies.next().unwrap_or_default(), bodies.next().unwrap_or_default());
    let Ok(offer) = Sdp::parse(text) else { return };
    let strict = Policy::server().max_priority(Priority::MIN);
    for policy in [Policy::permissive(Role::Server), Policy::permissive(Role::Client), strict] {
        let offerer = policy.role().peer();
        let answer = policy.answer_with(&offer, Ssrcs::new().control(1));
        locate(answer.diagnostics(), text);

        // The offer has the shape of a host's answer, so it can stand in for one.
        if let Ok(written) = answer.write_into(text, 20000..) {
            let outcome = offer.check_answer(&Sdp::parse(&written).expect("we wrote it"), offerer);
            outcome.answer_diagnostics().validate().expect("our own answer is valid");
            for (ours, theirs) in answer.channels().iter().zip(outcome.channels()) {
                assert_eq!(ours.agreed(), theirs.agreed());
            }
        }
        if let Ok(theirs) = Sdp::parse(other) {
            locate(offer.check_answer(&theirs, offerer).answer_diagnostics(), other);
        }

        let mut session = Session::new(policy);
        for (offer, media) in [(text, text), (other, text), (text, other)] {
            _ = session.answer_upgrade(offer, media, 20000..);
            _ = session.offer(media, Wishes::new()).and_then(|_| session.take_answer(offer));
        }
    }
});
