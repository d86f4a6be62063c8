//! Times our parse and our answer beside a bare line scan and the parse of sdp-types.
//!
//! Run with `cargo bench --bench peers`. A shared machine's speed swings, so the contenders take
//! turns in many short rounds, and each one's best round counts.

use std::hint::black_box;
use std::time::Instant;

use mbcp::{Policy, Priority, Role, Sdp, wire};

const ROUNDS: usize = 2000;
const CALLS_A_ROUND: u32 = 100;

const ONE_FLOOR: &str = "\
v=0\r
o=alice 2890844526 2890844526 IN IP4 192.0.2.1\r
s=-\r
c=IN IP4 192.0.2.1\r
t=0 0\r
m=audio 3456 RTP/AVP 97\r
i=speech\r
a=rtpmap:97 AMR/8000\r
a=fmtp:97 octet-align=1\r
a=ptime:160\r
a=sendrecv\r
m=application 2000 udp TBCP\r
a=fmtp:TBCP multimedia=1; queuing=1; tb_priority=2; timestamp=1; tb_granted=1; \
poc_sess_priority=0; poc_lock=1\r
";

const TWO_FLOORS: &str = "\
v=0\r
o=alice 2890844526 2890844526 IN IP4 192.0.2.1\r
s=-\r
c=IN IP4 192.0.2.1\r
t=0 0\r
m=audio 3456 RTP/AVP 97\r
i=speech\r
a=rtpmap:97 AMR/8000\r
a=label:speech\r
m=video 3458 RTP/AVP 98\r
a=rtpmap:98 H263-2000/90000\r
a=label:video\r
m=application 2000 udp MBCP\r
a=fmtp:MBCP queuing=1; mb_priority=2; timestamp=1; mb_granted=1; mb_txbufsize=8000\r
a=floorid:0 mstrm:speech\r
m=application 2002 udp MBCP\r
a=fmtp:MBCP queuing=1; mb_priority=1; mb_seg_preload=900\r
a=floorid:1 mstrm:video\r
";

/// Granted, with a stop-talking time and a count of participants.
const PACKET: &[u8] = b"\x81\xcc\x00\x04\xaa\xbb\xcc\xddPoC1\x65\x02\x00\x1e\x64\x02\x00\x05";

/// One thing to time, with the least time a call that any of its rounds took.
struct Contender<'a> {
    round: Box<dyn FnMut() + 'a>,
    best_ns: f64,
}

impl<'a> Contender<'a> {
    fn new(mut call: impl FnMut() + 'a) -> Self {
        let round = move || (0..CALLS_A_ROUND).for_each(|_| call());
        Self { round: Box::new(round), best_ns: f64::INFINITY }
    }

    fn take_turn(&mut self) {
        let start = Instant::now();
        (self.round)();
        let ns = start.elapsed().as_secs_f64() * 1e9 / f64::from(CALLS_A_ROUND);
        self.best_ns = self.best_ns.min(ns);
    }
}

fn main() {
    let policy = Policy::permissive(Role::Server).max_priority(Priority::NORMAL);
    let tenfold = with_more_codecs(ONE_FLOOR, 10 * ONE_FLOOR.len());
    let bodies = [("one floor", ONE_FLOOR), ("two floors", TWO_FLOORS), ("tenfold", &tenfold)];

    let mut rows = bodies.map(|(_, body)| contenders_for(body.as_bytes(), &policy));
    let mut decode = Contender::new(|| decode_packet(black_box(PACKET)));
    for _ in 0..ROUNDS {
        rows.iter_mut().flatten().chain([&mut decode]).for_each(Contender::take_turn);
    }

    println!("nanoseconds a call, best of {ROUNDS} rounds\n");
    println!("offer       bytes  line scan  sdp-types  mbcp parse  mbcp answer");
    let times = rows.map(|row| row.map(|contender| contender.best_ns));
    for ((name, body), [scan, peer, parse, answer]) in bodies.into_iter().zip(times) {
        let bytes = body.len();
        println!("{name:<10} {bytes:>6} {scan:>10.0} {peer:>10.0} {parse:>11.0} {answer:>12.0}");
    }
    println!("\npacket of {} bytes, decoded: {:.0}\n", PACKET.len(), decode.best_ns);

    let [_, peer, parse, answer] = times[0];
    println!("parse_vs_sdp_types={:.3}", parse / peer);
    println!("answer_vs_sdp_types={:.3}", answer / peer);
}

fn contenders_for<'a>(body: &'a [u8], policy: &'a Policy) -> [Contender<'a>; 4] {
    // A faulty offer would time the wording of diagnostics.
    let offer = Sdp::parse(body).unwrap();
    assert!(offer.diagnostics().is_empty());
    assert!(policy.answer(&offer).floors().iter().all(|floor| floor.agreed().is_some()));

    let mut floors = String::new();
    [
        Contender::new(move || _ = black_box(count_lines(black_box(body)))),
        Contender::new(move || {
            assert!(black_box(&sdp_types::Session::parse(black_box(body))).is_ok());
        }),
        Contender::new(move || assert!(black_box(&Sdp::parse(black_box(body))).is_ok())),
        Contender::new(move || answer(black_box(body), black_box(policy), black_box(&mut floors))),
    ]
}

/// Finds each line in turn, as any parser must.
fn count_lines(body: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', body).map(black_box).fold(0, |lines, _| lines + 1)
}

fn answer(body: &[u8], policy: &Policy, floors: &mut String) {
    floors.clear();
    let offer = Sdp::parse(body).unwrap();
    policy.answer(&offer).write_floors(floors, [20000, 20002]).unwrap();
}

fn decode_packet(datagram: &[u8]) {
    for packet in wire::decode(datagram) {
        let packet = packet.unwrap();
        black_box(packet.message());
        packet.fields().for_each(|field| _ = black_box(field));
    }
}

/// Grows the audio section to make the body at least `size` bytes.
fn with_more_codecs(body: &str, size: usize) -> String {
    let (media, floor) = body.split_at(body.find("m=application").unwrap());
    let mut grown = media.to_owned();
    for payload in (98..=127).cycle() {
        if grown.len() + floor.len() >= size {
            break;
        }
        grown += &format!("a=rtpmap:{payload} AMR-WB/16000\r\n");
        grown += &format!("a=fmtp:{payload} mode-set=0,1,2; octet-align=1\r\n");
    }
    grown + floor
}
