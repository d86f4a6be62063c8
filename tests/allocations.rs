//! The paths that promise not to touch the heap.

use allocation_counter::measure;
use mbcp::{Policy, Role, Sdp, wire};

const HEAD: &str = "v=0\r\no=- 1 1 IN IP4 192.0.2.1\r\ns=-\r\nc=IN IP4 192.0.2.1\r\nt=0 0\r\n\
    m=audio 3456 RTP/AVP 97\r\ni=speech\r\na=fmtp:97 octet-align=1\r\na=label:a\r\n";

/// What follows `HEAD` in offers with one floor and no diagnostic.
const CLEAN: [&str; 5] = [
    "m=application 2000 udp TBCP\r\n",
    "m=application 2000 udp TBCP\r\na=fmtp:TBCP multimedia=1; mbc_scheme=\"fleet\"; queuing=1; \
     tb_priority=2; timestamp=1; tb_granted=1; tb_compfactor=1,5; tb_seg_preload=900; \
     tb_txbufsize=8000; tb_txbw=64; poc_sess_priority=0; poc_lock=1; local_grant=1; \
     imp_mb_req=1; still_alive=30; mdr_ctrl=1\r\n",
    "M=Application 2000/2 UDP tbcp\nA=FMTP:tbcp Queuing = 1 ;TB_PRIORITY=2;",
    "m=application 2000 udp MBCP TBCP\r\na=fmtp:MBCP queuing=1\r\na=fmtp:TBCP queuing=1\r\n",
    "m=video 3458 RTP/AVP 98\r\na=label:v\r\nm=message 3460 TCP/MSRP *\r\na=label:m\r\n\
     m=application 2000 udp MBCP\r\na=fmtp:MBCP queuing=1\r\na=floorid:0 mstrm:a v m\r\n",
];

fn allocations(work: impl FnOnce()) -> u64 {
    measure(work).count_total
}

#[test]
fn a_clean_offer_with_one_floor_is_parsed_and_answered_off_the_heap() {
    let policies = [Policy::permissive(Role::Server), Policy::poc1(Role::Server)];
    for (rest, policy) in CLEAN.iter().flat_map(|rest| policies.iter().map(move |it| (rest, it))) {
        let (body, mut floors) = (format!("{HEAD}{rest}"), String::with_capacity(512));
        let count = allocations(|| {
            let offer = Sdp::parse(&body).unwrap();
            assert!(offer.diagnostics().is_empty());
            policy.answer(&offer).write_floors(&mut floors, [5000]).unwrap();
        });
        assert!(floors.starts_with("m=application "), "{floors}");
        assert_eq!(count, 0, "{rest}");
    }
}

#[test]
fn writing_into_the_hosts_answer_allocates_once() {
    for rest in CLEAN {
        let body = format!("{HEAD}{rest}");
        let offer = Sdp::parse(&body).unwrap();
        let answer = Policy::permissive(Role::Server).answer(&offer);
        let media = &body[..offer.sections().last().unwrap().span().start];
        for local in [&body, media, &media.replace("a=label:", "a=mid:")] {
            assert_eq!(
                allocations(|| drop(answer.write_into(local, [5000]).unwrap())),
                1,
                "{local}"
            );
        }
    }
}

#[test]
fn a_diagnostic_is_worded_only_when_it_is_read() {
    let read = || Sdp::parse("a=fmtp:TBCP queueing=1").unwrap();
    let unread = allocations(|| drop(read()));
    let worded = allocations(|| _ = read().diagnostics().iter().next().unwrap().help());
    assert!(unread <= 4 && worded > 2 * unread, "{unread} and {worded}");
}

#[test]
fn a_packet_is_decoded_and_encoded_off_the_heap() {
    let granted = b"\x81\xcc\x00\x04\xaa\xbb\xcc\xddPoC1\x65\x02\x00\x1e\x64\x02\x00\x05";
    let mut buffer = [0; 20];
    let count = allocations(|| {
        let packet = wire::decode(granted).next().unwrap().unwrap();
        assert_eq!(packet.fields().count(), 2);
        packet.encode(&mut buffer).unwrap();
    });
    assert_eq!((count, &buffer), (0, granted));
}

#[test]
fn the_count_sees_the_wording_of_a_diagnostic() {
    assert!(allocations(|| drop(Sdp::parse("a=fmtp:TBCP queuing=7"))) > 0);
}
