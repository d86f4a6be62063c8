use mbcp::webrtc::{Media, PrintError, print};
use mbcp::{Policy, Role, Sdp};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{AUDIO, FLOOR, HEAD, answer, read, session, warnings};

const RICH: &str = "\
v=0
o=alice 7 8 IN IP6 2001:db8::1
s=Team
i=Dispatch
c=IN IP4 192.0.2.1
b=CT:256
t=0 0
a=sendrecv
m=audio 3456 RTP/AVP 97 101
i=speech
c=IN IP4 192.0.2.7
b=AS:13
a=rtpmap:97 AMR/8000
a=fmtp:101 0-15
a=rtcp:5560
a=label:1
m=video 3458/2 RTP/AVPF 98 99
a=fmtp:98 profile-level-id=42e01f;packetization-mode=1
a=fmtp:99 apt=98
a=imageattr:98 send [x=320,y=240]
";

#[test]
fn a_body_that_webrtc_sdp_reads_alone_is_read_the_same() {
    let theirs = webrtc_sdp::parse_sdp(RICH, true).unwrap();
    assert_eq!(format!("{:?}", read(RICH).session()), format!("{theirs:?}"));
    assert_eq!(print(&theirs).unwrap(), RICH.replace('\n', "\r\n"));
}

#[test]
fn a_warning_has_its_line_in_the_whole_body_whatever_the_line_ends() {
    let body = session(&[FLOOR, "\n  m=audio \t3456  RTP/AVP 0\n", "a=+g.poc.talkburst"]);
    for (start, line_end, end) in [("", "\n", ""), ("\u{feff}", "\r\n", "\r\n\0"), ("", "\r", "\0")]
    {
        let media = read(format!("{start}{}{end}", body.replace('\n', line_end)));
        assert_eq!(media.session().media[0].get_port(), 3456);
        let found = warnings(&media);
        assert!(matches!(&found[..], [it] if it.ends_with("(9): a=+g.poc.talkburst")), "{found:?}");
    }
}

#[test]
fn the_floors_are_answered_where_the_media_cannot_be_read() {
    for (head, cause) in [("v=0\n", "needs an `o=` line"), ("o=- 1 1 IN IP4 [ip]\n", "[ip]")] {
        let body = format!("{head}{AUDIO}{FLOOR}");
        let offer = Sdp::parse(&body).unwrap();
        assert!(Media::read(&offer).unwrap_err().to_string().contains(cause));

        let mut floors = String::new();
        Policy::permissive(Role::Server).answer(&offer).write_floors(&mut floors, [2000]).unwrap();
        assert_eq!(floors, FLOOR.replace('\n', "\r\n"));
    }
}

#[test]
fn a_section_is_left_out_rather_than_misstated() {
    let cases = [
        (session(&[AUDIO, "c=IN IP4 [ip]\n"]), "its `c=` line cannot be read"),
        (session(&[AUDIO]).replace("c=IN IP4 192.0.2.1\n", ""), "it has no address"),
        (session(&[AUDIO, "a=fmtp:97 octet-align=1; crc\n"]), "none of its formats can be read"),
        (session(&["m=audio\n"]), "its `m=` line cannot be read"),
    ];
    for (body, why) in cases {
        let media = read(&body);
        assert!(media.positions().is_empty() && media.session().media.is_empty());
        let last = warnings(&media).pop().unwrap();
        assert!(last.contains(&format!("section 0 is left out: {why}")), "{last}");
    }
}

#[test]
fn a_codec_with_unreadable_parameters_costs_no_other() {
    let both = "m=audio 3456 RTP/AVP 96 97\na=rtpmap:96 AMR-WB/16000\na=fmtp:96 a=1;b\n";
    let offer = session(&[both, "a=rtpmap:97 AMR/8000\n"]);
    assert_eq!(answer(&offer), session(&[AUDIO]));
    assert!(warnings(&read(&offer))[1].contains("payload type 96 is left out"));
}

#[test]
fn a_line_that_has_no_place_costs_only_itself() {
    let long = format!("a=label:{}", "x".repeat(5000));
    let lines =
        ["a=fmtp:TBCP queuing=1", "a=fmtp:97", "a=ptime:x", "t=0 0", "a=ice-lite", "?", &long];
    for line in lines {
        let offer = session(&[AUDIO, line]);
        assert_eq!(warnings(&read(&offer)).len(), 1, "{line}");
        assert_eq!(answer(&offer), session(&[AUDIO]));
    }
    for line in ["o=- 2 2 IN IP4 192.0.2.2", "s=again", "c=IN IP4 192.0.2.2", "t=1 2", "a=ptime:20"]
    {
        let offer = format!("{HEAD}{line}\n{AUDIO}");
        assert_eq!(warnings(&read(&offer)).len(), 1, "{line}");
        assert_eq!(answer(&offer), session(&[AUDIO]));
    }
}

#[test]
fn bytes_that_are_not_utf_8_are_replaced_with_a_warning() {
    let media = read([HEAD.as_bytes(), b"i=caf\xe9\n"].concat());
    assert_eq!(media.session().information.as_deref(), Some("caf\u{fffd}"));
    assert!(warnings(&media)[0].contains("not UTF-8"));
}

#[test]
fn a_flood_of_lines_is_read_and_its_warnings_are_counted() {
    let media = read(session(&[AUDIO, &"a=ptime:20\na=x\n".repeat(60_000)]));
    assert_eq!(media.session().media[0].get_attributes().len(), 60_001);
    let found = warnings(&media);
    assert_eq!(found.len(), 101);
    assert!(found[100].ends_with("59900 more warnings are not kept"));
}

#[test]
fn the_types_can_cross_threads() {
    fn is_shareable<T: Send + Sync + std::fmt::Debug>() {}
    is_shareable::<(Media, PrintError)>();
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1024,
        rng_seed: RngSeed::Fixed(4566),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_body_never_panics_or_loses_a_section(
        damage in vec((any::<prop::sample::Index>(), prop_oneof![any::<u8>(), 0..=b'=']), 1..12),
    ) {
        let mut body = format!("{RICH}{FLOOR}m=message 9 TCP/MSRP *\n").into_bytes();
        for (place, byte) in damage {
            *place.get_mut(&mut body) = byte;
        }
        let sdp = Sdp::parse(&body).unwrap();
        if let Ok(media) = Media::read(&sdp)
            && let Ok(printed) = media.print_answer(media.session())
        {
            let sections = Sdp::parse(&printed).unwrap().sections().len();
            prop_assert_eq!(sections, sdp.sections().len() - sdp.floors().len());
        }
    }
}
