//! Offers, policies, and the sections for OPTIONS and 488.

use mbcp::{
    BuildError, Compfactor, FloorSection, Fmtp, FmtpBuilder, Format, Policy, Priority, Role, Scheme,
};

use crate::support::*;

fn client_offer(format: Format) -> FmtpBuilder {
    Fmtp::offer(format, Role::Client)
}

fn section(fmtp: &str) -> FloorSection {
    FloorSection::new(2000, fmtp.parse().unwrap())
}

#[test]
fn the_builder_writes_the_registrations_example() {
    let offer = client_offer(Format::Mbcp).poc_lock(true).poc_sess_priority(false).granted(true);
    let fmtp = offer.timestamp(true).priority(Priority::HIGH).queuing(true).build().unwrap();
    assert_eq!(FloorSection::new(20000, fmtp).to_string(), floor_at(20000, EXAMPLE));
}

#[test]
fn the_builder_refuses_a_broken_need_or_a_wrong_role() {
    let refusal = |offer: FmtpBuilder| offer.build().unwrap_err().to_string();
    assert_eq!(
        refusal(client_offer(Format::Tbcp).timestamp(false)),
        "`timestamp` needs `queuing` to be on"
    );
    assert_eq!(refusal(client_offer(Format::Tbcp).txbw(64)), "`txbw` needs `multimedia` to be on");
    assert_eq!(
        refusal(Fmtp::offer(Format::Mbcp, Role::Server).seg_preload(9)),
        "`seg_preload` belongs in a client's offer, not in a server's"
    );
}

#[test]
fn text_that_would_not_stay_text_is_refused() {
    for name in ["", "a;b", "a\r\nm=x", "a\"", "thirteen_char", "é", "\x7f"] {
        assert!(name.parse::<Scheme>().is_err(), "{name:?}");
    }
    let unknown =
        [("x", "1\r\na=y"), ("x", "1;queuing=1"), ("x=y", "1"), ("", "1"), ("Queuing", "1")];
    for (name, value) in unknown.into_iter().chain([("x", " 1"), ("x", "\"1"), ("x\n", "1")]) {
        let built = client_offer(Format::Tbcp).unknown(name, value).build();
        assert!(matches!(built, Err(BuildError::BadUnknown { .. })), "{name:?} {value:?}");
    }
    let fmtp =
        client_offer(Format::Mbcp).unknown("x-acme", "a b").mbc_scheme(" a ".parse().unwrap());
    assert_eq!(fmtp.build().unwrap().to_list_string(), "mbc_scheme=\" a \"; x-acme=a b");
}

#[test]
fn the_builder_keeps_to_the_limit_on_parameters() {
    let full =
        (0..255).fold(client_offer(Format::Tbcp).queuing(true), |it, _| it.unknown("x", "1"));
    assert!(full.clone().build().is_ok());
    assert_eq!(full.unknown("x", "1").build(), Err(BuildError::TooManyParams));
}

#[test]
fn values_out_of_range_cannot_be_made() {
    assert_eq!([3, 4].map(Priority::from_level), [Some(Priority::PREEMPTIVE), None]);
    assert!([0.0, -1.0, f64::NAN, f64::INFINITY].iter().all(|&it| Compfactor::new(it).is_err()));
    let (min, max) = (60, 59);
    assert_eq!(
        Policy::server().still_alive(min..=max).unwrap_err().to_string(),
        "the range of `still_alive` is empty: min 60 is above max 59"
    );
    assert!(Policy::server().still_alive(60..=60).is_ok());
}

#[test]
fn floors_are_added_to_the_hosts_offer_with_their_bindings() {
    let local = "v=0\nm=audio 8 x\na=label:1\nm=video 10 x\n";
    let first = section("MBCP").or("TBCP".parse().unwrap()).or("TBCP queuing=1".parse().unwrap());
    let offer = first.bind(0, [0]).write_into(local).unwrap();
    let offer = section("MBCP").bind(1, [1]).write_into(offer).unwrap();
    assert_eq!(
        String::from_utf8(offer).unwrap(),
        "v=0\nm=audio 8 x\na=label:1\nm=video 10 x\na=label:2\n\
         m=application 2000 udp MBCP TBCP\na=fmtp:TBCP queuing=1\na=floorid:0 mstrm:1\n\
         m=application 2000 udp MBCP\na=floorid:1 mstrm:2\n"
    );
    assert_eq!(section("MBCP").bind(3, [0, 2]).to_string(), bound_floor("MBCP", "3 mstrm:0 2"));
}

#[test]
fn an_offer_that_would_be_invalid_is_refused() {
    let local = session(&[AUDIO, &bound_floor("MBCP", "0 mstrm:a")]);
    let refusal = |floor: FloorSection| floor.write_into(&local).unwrap_err().to_string();
    assert_eq!(refusal(section("MBCP").bind(0, [0])), "floor id 0 is used twice");
    assert_eq!(refusal(section("MBCP").bind(1, [0]).bind(1, [0])), "floor id 1 is used twice");
    for index in [1, 5000] {
        let expected =
            format!("cannot bind section {index}: the local SDP has no media section there");
        assert_eq!(refusal(section("MBCP").bind(1, [index])), expected);
    }
    assert!(refusal(section("TBCP")).ends_with("(multimedia-required)"));
}

#[test]
fn capabilities_give_each_format_with_the_most_that_is_allowed() {
    assert_eq!(
        Policy::poc1(Role::Server).capabilities().unwrap().to_string(),
        floor_at(
            0,
            "TBCP queuing=1; tb_priority=3; timestamp=1; tb_granted=1; poc_sess_priority=1; poc_lock=1"
        )
    );
    let policy = Policy::server().multimedia(true).max_priority(Priority::HIGH).timestamp(true);
    assert_eq!(
        policy.max_compfactor(Compfactor::new(1.5).unwrap()).capabilities().unwrap().to_string(),
        "m=application 0 udp TBCP MBCP\r\n\
         a=fmtp:TBCP multimedia=1; tb_priority=2; tb_compfactor=1.5\r\n\
         a=fmtp:MBCP mb_compfactor=1.5\r\n"
    );
    assert!(!permissive().capabilities().unwrap().to_string().contains("compfactor"));
    assert_eq!(Policy::server().formats([Format::Mbcp]).capabilities(), None);
}

#[test]
fn a_488_describes_what_lasts_of_the_agreement() {
    let offered = "MBCP queuing=1; mb_priority=2; timestamp=0; mb_granted=1; mb_txbw=9; poc_lock=1; imp_mb_req=1";
    assert_eq!(
        answer(&permissive(), offered).agreed.in_use(7000).to_string(),
        floor_at(7000, "MBCP queuing=1; mb_priority=2; poc_lock=1")
    );
}

#[test]
fn public_types_can_cross_threads() {
    use mbcp::*;

    fn shareable<T: Send + Sync + Clone + std::fmt::Debug>() {}
    shareable::<(Sdp, Section, Floor, Binding, Endpoint, Host, FloorSection)>();
    shareable::<(Fmtp, FmtpBuilder, UnknownParam, Param, Value, Format, Role)>();
    shareable::<(Policy, Answer, FmtpAnswer, Outcome, Forwarding, ForwardedFloor, FloorOutcome)>();
    shareable::<(Agreed, Change, Decision, Rejection, Diagnostics, Excerpt)>();
    shareable::<(ParseError, BuildError, WriteError, Faults)>();
}

#[test]
fn an_unknown_parameter_holds_no_control_character_or_quote() {
    for value in ["\u{1b}[2J", "a\"b"] {
        let refusal = Fmtp::offer(Format::Tbcp, Role::Client).unknown("x", value).build();
        assert!(refusal.unwrap_err().to_string().contains("it holds a control character"));
    }
}

#[test]
fn values_show_themselves_in_logs() {
    let fmtp: Fmtp = "TBCP multimedia=1; mbc_scheme=fleet; tb_compfactor=1,5; x=é".parse().unwrap();
    let unknown = &fmtp.unknown()[0];
    assert_eq!(format!("{unknown} {unknown:?}"), r#"x=é UnknownParam("x=\xc3\xa9")"#);
    assert_eq!(format!("{} {}", Role::Client, Role::Server), "client server");

    let agreed = format!("{:?}", permissive().answer_fmtp(&fmtp).unwrap().agreed());
    assert!(
        agreed.contains(r#"Scheme("fleet")"#) && agreed.contains("Compfactor(1.5)"),
        "{agreed}"
    );
}
