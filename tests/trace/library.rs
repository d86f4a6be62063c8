//! The module `trace`, as a server's own test would use it.

use std::io;

use mbcp::trace::{self, ErrorKind, Event, Side};
use mbcp::{Code, Priority};

use crate::traffic::capture::pcap;
use crate::traffic::net::{Flow, request};
use crate::traffic::sip::log;
use crate::{over_udp, setup};

#[test]
fn a_test_asserts_on_its_own_capture() {
    let file = pcap(&[over_udp(&setup("a")), vec![Flow::floor().udp(&request(3))]].concat());
    let (mut priorities, mut faults) = (Vec::new(), Vec::new());
    let summary = trace::follow(&file[..], "call.pcap", |event| {
        match event {
            Event::Negotiation(it) => {
                priorities.extend(it.outcome().floors()[0].agreed().map(|it| it.priority()));
            }
            Event::Packet(it) => assert_eq!(it.side(), Side::Caller),
            _ => {}
        }
        faults.extend(event.findings().iter().map(|it| (it.code(), it.frame())));
        Ok(())
    });
    assert_eq!(priorities, [Priority::HIGH]);
    assert_eq!(faults, [(Code::PriorityAboveAgreed, Some(3))]);
    assert_eq!(summary.map(|it| (it.calls(), it.errors(), it.unread())).unwrap(), (1, 1, 0));
}

#[test]
fn the_visitor_may_stop_the_reading() {
    let stopped =
        trace::follow(log(&setup("a")).as_bytes(), "log", |_| Err(io::Error::other("no")));
    assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Stopped);
}

#[test]
fn text_without_end_is_read_in_bounded_memory() {
    for filler in ["x".repeat(1024), "x".repeat(1023) + "\n"] {
        let peak = |megabytes: usize| {
            let file = log(&setup("a")) + &filler.repeat(megabytes << 10);
            let read = || _ = trace::follow(file.as_bytes(), "log", |_| Ok(()));
            allocation_counter::measure(read).bytes_max
        };
        assert!(peak(8) <= peak(4) + (64 << 10));
    }
}
