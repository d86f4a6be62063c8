//! MCPTT's channels and packets in a trace.

use crate::traffic::capture::pcap;
use crate::traffic::net::{Flow, poc1};
use crate::traffic::run::Run;
use crate::traffic::sip::{Sip, ann, server};
use crate::{codes, over_udp, trace};

fn packet(name: &[u8; 4], subtype: u8, fields: &[u8]) -> Vec<u8> {
    let mut packet = poc1(subtype, fields);
    packet[8..12].copy_from_slice(name);
    Flow::floor().udp(&packet)
}

/// A call that agrees on priority 3 without queueing, followed by these packets.
fn capture(packets: &[Vec<u8>]) -> Vec<u8> {
    let invite = Sip::invite("a").sdp(ann("mc_queueing;mc_priority=5").replace("TBCP", "MCPTT"));
    let ok = invite.ok().sdp(server("mc_priority=3").replace("TBCP", "MCPTT"));
    pcap(&[&over_udp(&[invite, ok]), packets].concat())
}

#[test]
fn a_channel_is_listed_beside_the_floors() {
    let file = capture(&[packet(b"MCPT", 0, &[0, 2, 3, 0])]);
    let run = trace(&file);
    assert_eq!(run.each("/channels/0/agreed/priority"), [3]);
    assert_eq!(
        (run.each("/name"), run.each("/floors/0"), codes(&run)),
        (vec!["MCPT".into()], vec![], vec![])
    );
    let text = Run::new(&["trace"], &[("stdin", &file)]).stdout;
    assert!(
        text.contains("section 1: MCPTT with") && text.contains("channel 1: Floor Request"),
        "{text}"
    );
}

#[test]
fn a_packet_beyond_the_agreement_is_a_warning() {
    let run = trace(capture(&[packet(b"MCPT", 0, &[0, 2, 4, 0]), packet(b"MCPT", 8, &[])]));
    assert_eq!(codes(&run), ["priority-above-agreed", "queuing-not-agreed"]);
    assert_eq!(run.status, 0);
}

#[test]
fn encrypted_and_undecoded_packets_are_counted_and_blame_nobody() {
    let run =
        trace(capture(&[packet(b"\x9a\x01\xf3\x77", 0, &[0x5a; 8]), packet(b"MCV0", 0, &[])]));
    assert_eq!((run.status, codes(&run)), (0, vec![]));
    run.assert_says("as under SRTCP: 1");
    run.assert_says("MCV0 packets, which are not decoded: 1");
}
