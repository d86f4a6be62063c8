//! Reads an offer, answers it, and holds the answer against the checker.
#![no_main]

use libfuzzer_sys::fuzz_target;
use mbcp::{Format, Policy, Priority, Role, Sdp, Session, Wishes};
use mbcp_fuzz::locate;

fuzz_target!(|data: &[u8]| {
    // What follows a form feed serves as somebody else's answer, and as the host's own.
    let mut bodies = data.splitn(2, |&byte| byte == b'\x0c');
    let (text, other) = (bodies.next().unwrap_or_default(), bodies.next().unwrap_or_default());
    let Ok(offer) = Sdp::parse(text) else { return };
    locate(offer.diagnostics(), text);

    let strict =
        Policy::server().multimedia(true).queuing(true).max_priority(Priority::LISTEN_ONLY);
    let (server, client) = (Policy::permissive(Role::Server), Policy::permissive(Role::Client));
    for policy in [server, client, strict, Policy::poc1(Role::Server)] {
        let offerer = policy.role().peer();
        let answer = policy.answer(&offer);
        locate(answer.diagnostics(), text);
        answer.write_floors(&mut String::new(), 20000..).expect("there are ports enough");
        _ = answer.write_into(other, 20000..);

        // The offer has the shape of a host's answer, so it can stand in for one.
        if let Ok(written) = answer.write_into(text, 20000..) {
            let outcome = offer.check_answer(&Sdp::parse(&written).expect("we wrote it"), offerer);
            outcome.answer_diagnostics().validate().expect("our own answer is valid");
            for (ours, theirs) in answer.floors().iter().zip(outcome.floors()) {
                assert_eq!(ours.agreed(), theirs.agreed());
            }
        }

        let mut session = Session::new(policy.clone());
        for (offer, media) in [(text, text), (other, text), (text, other)] {
            _ = session.answer(offer, media, 20000..);
            _ = session.offer(media, Wishes::new()).and_then(|_| session.take_answer(offer));
        }

        let Ok(theirs) = Sdp::parse(other) else { continue };
        let outcome = offer.check_answer(&theirs, offerer);
        locate(outcome.answer_diagnostics(), other);
        let forwarded = policy.forward(&offer, Some(Format::Tbcp)).answer(&outcome);
        forwarded.write_floors(&mut String::new(), 20000..).expect("there are ports enough");
    }
});
