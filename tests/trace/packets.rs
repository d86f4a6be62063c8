//! Floor packets: which call they belong to, and whether they keep to what was agreed.

use crate::traffic::capture::pcap;
use crate::traffic::net::{Flow, granted, poc1, request};
use crate::traffic::run::Run;
use crate::traffic::sip::{ANN, SERVER, Sip, ann, sdp, server};
use crate::{over_udp, setup, trace};

/// Traces a call that agreed on priority 2, followed by these packets.
fn after_setup(packets: &[Vec<u8>]) -> Run {
    trace(pcap(&[&over_udp(&setup("a")), packets].concat()))
}

/// Each floor packet as `call sender subtype`, with the severity of each fault.
fn packets(run: &Run) -> Vec<String> {
    let describe = |record: &serde_json::Value| {
        let faults = record["diagnostics"].as_array().unwrap().iter().map(|d| &d["severity"]);
        let words =
            [&record["call_id"], &record["sender"], &record["subtype"]].into_iter().chain(faults);
        words.map(|word| word.to_string().replace('"', "")).collect::<Vec<_>>().join(" ")
    };
    run.records().iter().filter(|record| record["kind"] == "packet").map(describe).collect()
}

#[test]
fn packets_within_the_agreement_are_listed_without_fault() {
    let run = after_setup(&[Flow::floor().udp(&request(2)), Flow::floor().back().udp(&granted())]);
    assert_eq!(packets(&run), ["a client 0", "a server 1"]);
    assert_eq!((run.status, run.each("/ssrc")), (0, vec![7.into(), 7.into()]));
}

#[test]
fn packets_beyond_the_agreement_are_errors() {
    let run = after_setup(&[Flow::floor().udp(&request(3)), Flow::floor().udp(&poc1(8, &[]))]);
    assert_eq!(packets(&run), ["a client 0 error", "a client 8 error"]);
    assert_eq!(run.status, 1);
}

#[test]
fn a_later_negotiation_replaces_the_agreement_and_a_refused_one_does_not() {
    let asks = Flow::floor().udp(&request(3));
    let refused = Sip::from_ann("a", 2, "INVITE").sdp(ann("tb_priority=3"));
    let accepted = Sip::from_ann("a", 3, "UPDATE").sdp(ann("tb_priority=3"));
    let mut later =
        over_udp(&[refused.clone(), refused.reply("488 No").sdp(server("tb_priority=3"))]);
    later.push(asks.clone());
    later.extend(over_udp(&[accepted.clone(), accepted.ok().sdp(server("tb_priority=3"))]));
    later.push(asks);
    assert_eq!(packets(&after_setup(&later)), ["a client 0 error", "a client 0"]);
}

#[test]
fn ports_are_given_up_when_the_floor_moves_or_the_call_ends() {
    let moving = Sip::from_ann("a", 2, "UPDATE").sdp(sdp(ANN, 4002, ""));
    let moved = [moving.clone(), moving.ok().sdp(sdp(SERVER, 6002, ""))];
    for messages in [&moved[..], &[Sip::from_server("a", 1, "BYE")]] {
        let run = after_setup(&[over_udp(messages), vec![Flow::floor().udp(&request(1))]].concat());
        assert_eq!(packets(&run), [""; 0]);
        run.assert_says("PoC1 packets on no negotiated port: 1");
    }
}

#[test]
fn calls_may_share_the_servers_port() {
    let other = Sip::invite("b").sdp(sdp("192.0.2.9", 4000, "tb_priority=3"));
    let mut later = over_udp(&[other.clone(), other.ok().sdp(server("tb_priority=3"))]);
    let from = |host| Flow::new((host, 4000), (SERVER, 6000)).udp(&request(3));
    later.extend([from(ANN), from("192.0.2.9"), from("192.0.2.77")]);
    assert_eq!(packets(&after_setup(&later)), ["a client 0 error", "b client 0"]);
}

#[test]
fn one_end_is_enough_behind_a_nat() {
    let translated = Flow::new(("198.51.100.5", 61000), (SERVER, 6000));
    let elsewhere = Flow::new(("198.51.100.5", 4000), ("198.51.100.6", 6000));
    let sent = [
        translated.udp(&request(1)),
        translated.back().udp(&granted()),
        elsewhere.udp(&request(1)),
    ];
    assert_eq!(packets(&after_setup(&sent)), ["a client 0", "a server 1"]);
}

#[test]
fn an_address_may_be_ipv6_or_a_name() {
    let invite = Sip::invite("a").sdp(sdp("2001:DB8:0::1", 4000, ""));
    let mut sent = over_udp(&[invite.clone(), invite.ok().sdp(sdp("poc.example.net", 6000, ""))]);
    sent.push(Flow::new(("2001:db8::2", 6000), ("2001:db8::1", 4000)).udp(&granted()));
    assert_eq!(packets(&trace(pcap(&sent))), ["a server 1"]);
}

#[test]
fn other_rtcp_is_passed_over_and_a_cut_packet_is_an_error() {
    let report = [0x80, 201, 0, 1, 0, 0, 0, 7];
    let sent = [&report[..], &[&report[..], &request(1)].concat(), &request(1)[..14]];
    let run = after_setup(&sent.map(|datagram| Flow::floor().udp(datagram)));
    assert_eq!(packets(&run), ["a client 0", "a client null error"]);
}
