//! What is read without fuss, and what is reported.

use mbcp::{Excerpt, Fmtp, Format, Host, Param, ParseError, Sdp};

use crate::support::*;

fn first_fmtp(body: impl AsRef<[u8]>) -> String {
    Sdp::parse(&body).unwrap().floors()[0].formats()[0].to_string()
}

#[test]
fn harmless_oddities_change_nothing() {
    let bodies: [&[u8]; 14] = [
        b"M=APPLICATION 2000 UDP tbcp\r\nA=FMTP:Tbcp QUEUING=1; Tb_Priority=2\r\n",
        b"m=application\t2000  udp \tTBCP \na=fmtp:TBCP\tqueuing = 1 \t;\ttb_priority= 2 ;\n",
        b"m = application 2000 udp TBCP\na = fmtp : TBCP queuing=1;;tb_priority=2",
        b"m=application 2000 udp TBCP\ra=fmtp:TBCP queuing=\"1\" ; tb_priority=\"2\"\r",
        b"\xef\xbb\xbfm=application 2000/2 udp TBCP\n\n  a=fmtp:TBCP queuing=1;tb_priority=2\n\n",
        b"m=application 2000 udp TBCP\r\na=fmtp:TBCP queuing=1;tb_priority=2\0",
        b"m=application 2000 udp TBCP\r\na=fmtp:TBCP queuing=1;tb_priority=2\r\n\0\0\n",
        b"t=0 0\ns=\xff\x00\xfe\nv=0\nm=application 2000 udp TBCP\na=fmtp:TBCP queuing=1;tb_priority=2",
        b"m=application 2000 udp TBCP TBCP\na=fmtp:TBCP tb_priority=2;queuing=1\na=x:\x80",
        b"m=application 2000 udp TBCP\na=fmtp:TBCP;queuing=1;tb_priority=02",
        b"m=application 2000 udp TBCP\na=fmtp:TBCPTest queuing=0\na=fmtp:TBCP queuing=1;tb_priority=2",
        b"m=audio x y\na=fmtp:97 queuing=9\nm=application 2000 udp TBCP\na=fmtp:TBCP queuing=1;tb_priority=2",
        b"a=fmtp:TBCP queuing=1; tb_priority=2",
        b"\xef\xbb\xbf \r\n\ta=fmtp:TBCP queuing=1; tb_priority=2\r\n",
    ];
    for body in bodies {
        let shown = body.escape_ascii();
        assert_eq!(first_fmtp(body), "a=fmtp:TBCP queuing=1; tb_priority=2", "{shown}");
        assert_eq!(codes([Sdp::parse(body).unwrap().diagnostics()]), "", "{shown}");
    }
}

#[test]
fn an_empty_fmtp_has_no_parameters() {
    for line in ["a=fmtp:TBCP", "a=fmtp:TBCP  ", "a=fmtp:TBCP ; ;"] {
        assert_eq!((&*first_fmtp(line), &*faults(line)), ("a=fmtp:TBCP", ""));
    }
}

#[test]
fn text_without_sdp_is_refused() {
    for text in ["", " \r\n", "hello", "a=fmtp:97 mode-set=1", "v=\"one\"", "queuing=1"] {
        assert_eq!(Sdp::parse(text).unwrap_err(), ParseError::NoSdp, "{text:?}");
    }
    assert!(Sdp::parse("v=0").unwrap().sections().is_empty());
}

#[test]
fn a_longer_format_name_is_no_floor() {
    assert!(Sdp::parse("m=application 2000 udp TBCPTest").unwrap().floors().is_empty());
}

#[test]
fn one_bad_value_never_costs_the_others() {
    let numbers = ["", "4294967296", "99999999999999999999999", "+1", "1 2", "0x1", "\"9", "१"];
    let bad = numbers.map(|value| format!("still_alive={value}")).into_iter();
    let factors = ["0", "-1", "1E999", "1E-999", "inf", "NaN", ".", "1.5.1", "E5", "1E"];
    let bad = bad.chain(factors.map(|value| format!("tb_compfactor={value}")));
    let others = [
        "tb_priority=256",
        "poc_lock",
        "mbc_scheme=\"a;b\"",
        "mbc_scheme=\"\"",
        "mbc_scheme=a\x01",
    ];
    for item in bad.chain(others.map(str::to_owned)) {
        let line = format!("a=fmtp:TBCP multimedia=1; {item}; queuing=1");
        assert_eq!(faults(&line), "error[bad-value]", "{item}");
        assert_eq!(first_fmtp(&line), "a=fmtp:TBCP multimedia=1; queuing=1", "{item}");
    }
}

#[test]
fn the_largest_number_fits() {
    let fmtp: Fmtp = "TBCP still_alive=4294967295".parse().unwrap();
    assert_eq!(fmtp.still_alive(), Some(u32::MAX));
    assert_eq!(fmtp.to_list_string(), "still_alive=4294967295");
}

#[test]
fn all_faults_come_in_one_pass_and_in_the_order_of_the_text() {
    let body = "m=application x tcp TBCP\na=fmtp:TBCP timestamp=1; poc_lock=2; foo; mb_granted=1";
    assert_eq!(
        faults(body),
        "error[bad-port] error[bad-transport] error[needs-queuing] error[bad-value] \
         warning[unknown-parameter] warning[alias]"
    );
}

#[test]
fn an_unmet_need_at_its_default_is_a_warning() {
    assert_eq!(faults("a=fmtp:TBCP queuing=0;timestamp=0"), "warning[needs-queuing]");
    assert_eq!(faults("a=fmtp:MBCP mb_priority=1"), "warning[needs-queuing]");
    assert_eq!(faults("a=fmtp:TBCP tb_txbw=0"), "warning[needs-multimedia]");
}

#[test]
fn aliases_are_read_as_the_real_parameter() {
    let aliases = [
        ("mb_priority", Param::Priority),
        ("priority", Param::Priority),
        ("mb_granted", Param::Granted),
        ("tb_seq_preload", Param::SegPreload),
        ("mb_seq_preload", Param::SegPreload),
        ("tb_bufsize", Param::Txbufsize),
        ("mb_bufsize", Param::Txbufsize),
        ("mb_txbw", Param::Txbw),
        ("mb_compfactor", Param::Compfactor),
    ];
    for (alias, param) in aliases {
        let line = format!("a=fmtp:TBCP multimedia=1; {alias}=1");
        assert_eq!(faults(&line), "warning[alias]", "{alias}");
        assert_eq!(line.parse::<Fmtp>().unwrap().get(param).unwrap().to_string(), "1");
    }
}

#[test]
fn parameters_registered_for_tbcp_alone_get_a_note_under_mbcp() {
    let names = "multimedia mb_compfactor mb_txbw local_grant imp_mb_req still_alive mdr_ctrl";
    for name in names.split(' ') {
        assert_eq!(faults(&format!("a=fmtp:MBCP {name}=1")), "note[not-in-format]", "{name}");
    }
}

#[test]
fn the_first_of_two_values_wins_even_if_it_is_bad() {
    assert_eq!(first_fmtp("a=fmtp:TBCP tb_priority=1; priority=3"), "a=fmtp:TBCP tb_priority=1");
    assert_eq!(first_fmtp("a=fmtp:TBCP queuing=7; queuing=1"), "a=fmtp:TBCP");
    assert_eq!(faults("a=fmtp:TBCP queuing=7; queuing=1"), "error[bad-value] warning[duplicate]");
}

#[test]
fn a_second_fmtp_line_continues_the_first() {
    let body = floor("TBCP timestamp=1") + "a=fmtp:TBCP queuing=1";
    assert_eq!(first_fmtp(&body), "a=fmtp:TBCP queuing=1; timestamp=1");
    assert_eq!(faults(&body), "warning[duplicate]");
}

#[test]
fn parameters_in_the_wrong_place_do_not_count() {
    let stray = "a=fmtp:TBCP queuing=1\r\n";
    let bodies = [
        session(&[stray, AUDIO, &floor("TBCP")]),
        session(&[AUDIO, stray, &floor("TBCP")]),
        session(&[AUDIO, &floor("TBCP"), "a=fmtp:MBCP queuing=1"]),
        session(&[AUDIO, &floor("TBCP ;"), " queuing=1"]),
    ];
    for body in bodies {
        assert_eq!((&*first_fmtp(&body), &*faults(&body)), ("a=fmtp:TBCP", "warning[stray-fmtp]"));
    }
}

#[test]
fn unknown_parameters_are_kept_as_they_came() {
    let sdp = Sdp::parse(b"a=fmtp:TBCP X-Acme = \"a; queuing=1\"; flag; n=\xe9; =5").unwrap();
    let fmtp = &sdp.floors()[0].formats()[0];
    let kept: Vec<_> = fmtp.unknown().iter().map(|it| (it.name(), it.value())).collect();
    let expected: [(&[u8], Option<&[u8]>); 4] = [
        (b"X-Acme", Some(b"a; queuing=1")),
        (b"flag", None),
        (b"n", Some(b"\xe9")),
        (b"", Some(b"5")),
    ];
    assert_eq!(kept, expected);
    assert_eq!(fmtp.to_string(), "a=fmtp:TBCP X-Acme = \"a; queuing=1\"; flag; n=\u{fffd}; =5");
    assert!(!fmtp.is_empty());
}

#[test]
fn a_near_name_is_suggested_in_the_formats_spelling() {
    let help = |name| {
        let line = format!("a=fmtp:MBCP {name}=1");
        Sdp::parse(&line).unwrap().diagnostics().iter().next().unwrap().help().to_owned()
    };
    let slips = [
        ("Queueing", "queuing"),
        ("tb_priorty", "mb_priority"),
        ("granted", "mb_granted"),
        ("poc_ lock", "poc_lock"),
        ("stil-alive", "still_alive"),
        ("ueuing", "queuing"),
    ];
    for (slip, name) in slips {
        assert_eq!(help(slip), format!("did you mean `{name}`?"));
    }
    for far in ["x", "x-acme", "quo_ong", "poc_sess_????rity", "ueuingx", "xqueuin", "quingxx"] {
        assert!(help(far).starts_with("it is kept"), "{far}");
    }
}

#[test]
fn a_floor_missing_a_field_is_still_a_floor() {
    assert_eq!(faults("m=application  udp TBCP"), "error[bad-port]");
    assert_eq!(faults("m=application 2000 TBCP"), "error[bad-transport]");
    for port in ["65536", "-1", "20/x", "/2"] {
        assert_eq!(faults(&format!("m=application {port} udp TBCP")), "error[bad-port]");
    }
}

#[test]
fn faults_under_port_0_are_warnings() {
    assert_eq!(faults("m=application 0 tcp TBCP\na=fmtp:TBCP queuing=7"), "warning[bad-value]");
}

#[test]
fn a_floor_has_its_own_address_or_else_the_sessions() {
    let endpoint = |own: &str| {
        let body = session(&[AUDIO, "c=IN IP4 192.0.2.9\r\n", &floor("TBCP"), own]);
        Sdp::parse(&body).unwrap().floors()[0].endpoint().map(|it| it.to_string())
    };
    assert_eq!(endpoint("").unwrap(), "192.0.2.1:2000");
    assert_eq!(
        endpoint("c=IN IP4 233.252.0.1/127\nc=IN IP4 192.0.2.3").unwrap(),
        "233.252.0.1:2000"
    );
    assert_eq!(endpoint("c=IN IP6 2001:DB8::1").unwrap(), "[2001:db8::1]:2000");
    assert_eq!(endpoint("c=IN IP6 [::1]").unwrap(), "[::1]:2000");
    assert_eq!(endpoint("c=IN IP4 poc-1.example.com").unwrap(), "poc-1.example.com:2000");
    assert_eq!(
        ["c=IN IP4 192.0.2.999", "c=IN IP4 [address]", "c=IN"].map(endpoint),
        [None, None, None]
    );
}

#[test]
fn a_name_is_no_socket_address() {
    let sdp = Sdp::parse("m=application 9 udp TBCP\nc=IN IP4 poc.example.com").unwrap();
    let endpoint = sdp.floors()[0].endpoint().unwrap();
    assert_eq!((endpoint.host(), endpoint.port()), (Host::Name("poc.example.com"), 9));
    assert_eq!(endpoint.socket_addr(), None);
}

#[test]
fn sections_know_their_place_in_the_body() {
    let body = session(&[AUDIO, "\r\n", &floor_at(0, "MBCP")]);
    let sdp = Sdp::parse(&body).unwrap();
    let [audio, closed] = sdp.sections() else { panic!("two sections") };
    assert_eq!((&body[audio.span()], &*audio.media(), audio.label()), (AUDIO, "audio", Some("a")));
    assert_eq!((closed.index(), closed.is_floor(), closed.is_rejected()), (1, true, true));
    assert_eq!(sdp.floors()[0].endpoint(), None);
}

#[test]
fn one_fmtp_is_parsed_strictly_with_or_without_its_prefix() {
    for text in ["a=fmtp:MBCP queuing=1\r\n", "FMTP:mbcp queuing=1", " MBCP queuing=1"] {
        let fmtp: Fmtp = text.parse().unwrap();
        assert_eq!((fmtp.format(), fmtp.queuing()), (Format::Mbcp, Some(true)));
    }
    for text in ["", "97 mode-set=1", "TBCP queuing=1\na=sendonly"] {
        assert_eq!(text.parse::<Fmtp>(), Err(ParseError::NotFmtp));
    }
    assert_eq!(
        "TBCP poc_lock=2; timestamp=1".parse::<Fmtp>().unwrap_err().to_string(),
        "`poc_lock` cannot be `2` (bad-value); \
         `timestamp` needs `queuing=1`, so it counts as absent (needs-queuing)"
    );
}

#[test]
fn fmtps_are_equal_if_they_would_be_written_alike() {
    let parse = |text: &str| text.parse::<Fmtp>().unwrap();
    assert_eq!(parse("TBCP tb_priority=2;queuing=1"), parse("tbcp QUEUING=1; tb_priority=2"));
    for other in ["MBCP queuing=1", "TBCP queuing=0", "TBCP queuing=1; x"] {
        assert_ne!(parse("TBCP queuing=1"), parse(other));
    }
    assert_ne!(parse("TBCP tb_priority=2"), parse("TBCP priority=2"));
}

#[test]
fn positions_count_lines_of_any_ending_and_columns_in_characters() {
    let body =
        "\u{feff}v=0\r\ns=-\rt=0 0\n\nm=application 1 udp TBCP\n\ta=fmtp:TBCP é=1; queuing=7";
    let sdp = Sdp::parse(body).unwrap();
    let places = sdp.diagnostics().iter().map(|it| Excerpt::new(body, it.span()));
    assert_eq!(places.map(|it| (it.line(), it.column())).collect::<Vec<_>>(), [(6, 14), (6, 19)]);
    assert_eq!(Excerpt::new("\u{feff}abc", 4..5).column(), 2);
    assert_eq!(Excerpt::new("abc", 9..12).carets(), "   ^");
}

#[test]
fn input_is_escaped_and_cut_where_it_is_quoted() {
    let body = [&b"a=fmtp:TBCP queuing=\x1b[2J\xff"[..], &[b'9'; 500]].concat();
    let sdp = Sdp::parse(&body).unwrap();
    let fault = sdp.diagnostics().iter().next().unwrap();
    assert_eq!(
        fault.message(),
        format!("`queuing` cannot be `\\u{{1b}}[2J\\xff{}...`", "9".repeat(35))
    );
    let excerpt = Excerpt::new(&body, fault.span());
    assert_eq!(
        excerpt.text(),
        format!("a=fmtp:TBCP queuing=\\u{{1b}}[2J\\xff{}...", "9".repeat(20))
    );
}

#[test]
fn a_stray_line_that_is_no_parameter_is_not_ours_to_judge() {
    assert_eq!(faults(&(floor("TBCP queuing=1") + "--boundary--\r\n")), "");
}
