//! Writes a starting corpus for each target, with the tests' own builders.

use std::path::Path;
use std::{fs, io};

use mbcp_fuzz::capture::{Format, Link};
use mbcp_fuzz::net::{self, Flow, SYN};
use mbcp_fuzz::sip::{Sip, ann, log, server};

const PARAMETERS: &str = "multimedia=1; mbc_scheme=\"a\"; queuing=1; tb_priority=2; timestamp=1; \
    tb_granted=1; tb_compfactor=1,5; tb_seg_preload=9; tb_txbufsize=8; tb_txbw=64; poc_lock=1; \
    poc_sess_priority=1; local_grant=1; imp_mb_req=1; still_alive=30; mdr_ctrl=1";

const SECOND_FLOOR: &str = "m=video 9 RTP/AVP 98\r\na=label:v\r\nm=application 8 udp MBCP TBCP\r\n\
    c=IN IP6 ::1\r\na=fmtp:MBCP queuing=1;mb_priority=3\r\na=floorid:1 mstrm:v\r\n";

fn main() -> io::Result<()> {
    let offer = ann(PARAMETERS) + SECOND_FLOOR;
    let pair = format!("{offer}\x0c{}{SECOND_FLOOR}", server(PARAMETERS));
    write("sdp", [offer, pair, format!("a=fmtp:TBCP {PARAMETERS}")])?;

    let bodies: [&[u8]; 3] =
        [b"", b"\x66\x02\0\x02\x65\x02\0\x1e", b"\xe0\0\x01\0\x01\x01a\x02\x01b\x01\x01c"];
    write("packets", (0..19).flat_map(|subtype| bodies.map(|body| net::poc1(subtype, body))))?;

    let call = call();
    let text = log(&call);
    let prefixed = text.lines().map(|line| format!("pocd: {line}.\n")).collect::<String>();
    let utf16 = call[0].to_string().encode_utf16().flat_map(u16::to_le_bytes).collect();
    write("sip", [text.into_bytes(), prefixed.into_bytes(), utf16])?;

    let (v4, v6) = (Flow::signalling(), Flow::new(("::1", 5060), ("::2", 5060)));
    let stream: Vec<u8> = call[..3].iter().flat_map(Sip::bytes).collect();
    let traffic = [
        call.iter().map(|message| v4.sip(message)).chain([v4.udp(&net::granted())]).collect(),
        [v4, v6].map(|flow| flow.fragments(1, 256, &call[0].bytes())).concat(),
        [vec![v4.tcp(0, 0, SYN, b"")], v4.segments(1, 200, &stream)].concat(),
        v6.segments(1, 200, &stream),
    ];
    let forms = Link::ALL.into_iter().zip(Format::ALL.into_iter().cycle());
    write(
        "capture",
        forms.flat_map(|(link, format)| traffic.each_ref().map(|t| format.file(link, t))),
    )
}

fn call() -> Vec<Sip> {
    let parts = format!(
        "--b\r\nc: text/plain\r\n\r\nhi\r\n--b\r\nContent-Type: application/sdp\r\n\r\n{}--b--\r\n",
        ann("")
    );
    let invite = Sip::invite("a").body("multipart/mixed;boundary=\"b\"", parts);
    let progress = invite.reply("183 Wait").header("RSeq: 1").focus().sdp(server(""));
    let prack = Sip::from_ann("a", 2, "PRACK").header("RAck: 1 1 INVITE").sdp(ann(""));
    let (again, ack) = (Sip::from_server("a", 1, "INVITE"), Sip::from_server("a", 1, "ACK"));
    let (refusal, ok, offer) = (prack.reply("488 No"), invite.ok(), again.ok().sdp(ann("")));
    let bye = Sip::from_ann("a", 3, "BYE");
    vec![invite, progress, prack, refusal, ok, again, offer, ack.sdp(server("")), bye]
}

fn write(target: &str, seeds: impl IntoIterator<Item = impl AsRef<[u8]>>) -> io::Result<()> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(target);
    fs::create_dir_all(&folder)?;
    seeds
        .into_iter()
        .enumerate()
        .try_for_each(|(n, seed)| fs::write(folder.join(format!("seed-{n}")), seed))
}
