use mbcp::{
    Agreed, Code, Compfactor, Diagnostics, Excerpt, FloorOutcome, FloorSection, Fmtp, Format,
    Param, Policy, Priority, Role, Sdp, Severity, Value,
};
use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::generate::{self, params};
use crate::policies::{format, limits, priority, role};
use crate::support::{self, AUDIO, codes, floor, permissive, session};

const PORTS: std::ops::Range<u16> = 7000..8000;

fn agreements<'f>(floors: &'f [FloorOutcome<'_>]) -> Vec<Option<&'f Agreed>> {
    floors.iter().map(FloorOutcome::agreed).collect()
}

fn has(diagnostics: &Diagnostics, code: Code) -> bool {
    diagnostics.iter().any(|it| it.code() == code)
}

/// An answer repeats the offer's spellings, and cannot always mark a listener.
fn assert_is_clean(diagnostics: &Diagnostics) {
    let is_harmless = |it: &mbcp::Diagnostic| {
        it.severity() == Severity::Note || matches!(it.code(), Code::Alias | Code::ListenOnlyLost)
    };
    assert!(diagnostics.iter().all(is_harmless), "{}", codes([diagnostics]));
}

/// Parses a body that we wrote, and has sdp-types confirm its sections.
fn reread(body: &[u8]) -> Sdp<'_> {
    let (ours, theirs) = (Sdp::parse(body).unwrap(), sdp_types::Session::parse(body).unwrap());
    let sections = ours.sections().iter().map(|it| (it.media().into_owned(), it.is_rejected()));
    assert!(sections.eq(theirs.medias.iter().map(|it| (it.media.clone(), it.port == 0))));
    for floor in ours.floors() {
        let media = &theirs.medias[floor.index()];
        let lines = floor.formats().iter().filter(|it| !it.is_empty()).map(Fmtp::to_string);
        let fmtps = media.attributes.iter().filter(|it| it.attribute == "fmtp");
        assert!(lines.eq(fmtps.map(|it| format!("a=fmtp:{}", it.value.as_deref().unwrap()))));
    }
    ours
}

/// Runs all that takes a body, and checks that each diagnostic points into it.
fn exercise(body: &[u8], policy: &Policy) {
    _ = String::from_utf8_lossy(body).parse::<Fmtp>();
    let Ok(sdp) = Sdp::parse(body) else { return };
    let (answer, outcome) = (policy.answer(&sdp), sdp.check_answer(&sdp, Role::Server));
    for diagnostic in answer.diagnostics().iter().chain(outcome.answer_diagnostics()) {
        assert!(body.get(diagnostic.span()).is_some());
        let shown = format!("{diagnostic}{}", Excerpt::new(body, diagnostic.span()).text());
        assert!(!shown.contains(char::is_control), "{shown:?}");
    }
    let mut floors = String::new();
    answer.write_floors(&mut floors, PORTS).unwrap();
    assert!(!floors.replace("\r\n", "").contains(char::is_control), "{floors:?}");
    _ = answer.write_into(body, PORTS);
    _ = policy.forward(&sdp, Some(Format::Mbcp)).answer(&outcome).write_into(body, PORTS);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 256,
        rng_seed: RngSeed::Fixed(3264),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn our_answer_passes_our_check_and_keeps_to_the_policy(
        bodies in generate::session(), limits in limits(), role in role(),
    ) {
        let offer = Sdp::parse(&bodies.offer).unwrap();
        let answer = limits.policy(role).answer(&offer);
        let body = answer.write_into(&bodies.local, PORTS).unwrap();
        let outcome = offer.check_answer(&reread(&body), role.peer());

        assert_is_clean(outcome.answer_diagnostics());
        prop_assert_eq!(agreements(outcome.floors()), agreements(answer.floors()));
        for agreed in answer.floors().iter().filter_map(FloorOutcome::agreed) {
            prop_assert!(limits.allow(agreed), "{agreed:?}");
            if limits.max_priority < Some(agreed.priority()) && limits.max_priority.is_some() {
                prop_assert!(has(answer.diagnostics(), Code::ListenOnlyLost));
            }
        }
    }

    #[test]
    fn a_forwarded_call_is_valid_for_the_client_and_exceeds_neither_policy(
        bodies in generate::session(),
        middle in limits(),
        last in limits(),
        next_hop in option::of(format()),
    ) {
        let offer = Sdp::parse(&bodies.offer).unwrap();
        let forwarding = middle.policy(Role::Server).forward(&offer, next_hop);
        let sent = forwarding.write_into(&bodies.local, PORTS).unwrap();
        let sent = reread(&sent);
        assert_is_clean(sent.diagnostics());

        let reply = last.policy(Role::Server).answer(&sent);
        let reply = reply.write_into(&bodies.local, PORTS).unwrap();
        let upstream = sent.check_answer(&reread(&reply), Role::Client);
        let answer = forwarding.answer(&upstream);
        let body = answer.write_into(&bodies.local, PORTS).unwrap();
        let outcome = offer.check_answer(&reread(&body), Role::Client);

        assert_is_clean(outcome.answer_diagnostics());
        prop_assert_eq!(agreements(outcome.floors()), agreements(answer.floors()));
        let is_loss_reported = has(answer.diagnostics(), Code::LostInForwarding);
        let last = if is_loss_reported { last.with_multimedia() } else { last };
        for (ours, theirs) in outcome.floors().iter().zip(upstream.floors()) {
            let Some(agreed) = ours.agreed() else { continue };
            prop_assert!(middle.allow(agreed) && last.allow(agreed), "{agreed:?}");
            if theirs.agreed().unwrap().priority() < agreed.priority() {
                prop_assert!(has(answer.diagnostics(), Code::ListenOnlyLost));
            }
        }
    }

    #[test]
    fn a_forwarded_listener_stays_one_or_is_reported(
        format in format(), list in params(), middle in limits(), next_hop in option::of(format()),
    ) {
        let body = floor(&format!("{format} queuing=1; priority=0; {list}"));
        let offer = Sdp::parse(&body).unwrap();
        let forwarding = middle.policy(Role::Server).forward(&offer, next_hop);
        if let Some(onward) = forwarding.floors().next().unwrap().fmtp() {
            let is_marked = onward.priority() == Some(Priority::LISTEN_ONLY);
            prop_assert_ne!(is_marked, has(forwarding.diagnostics(), Code::ListenOnlyLost));
        }
    }

    #[test]
    fn what_is_checked_never_exceeds_the_offer(
        format in format(), offered in params(), answered in params(),
    ) {
        let (offered, answered) = (format!("{format} {offered}"), format!("{format} {answered}"));
        let (agreed, body) = (support::check(&offered, &answered).agreed, floor(&offered));
        let offer = Sdp::parse(&body).unwrap().floors()[0].formats()[0].clone();
        for (param, _) in agreed.params().filter(|it| it.1 == Some(Value::Flag(true))) {
            let implied = Value::Flag((format, param) == (Format::Mbcp, Param::Multimedia));
            prop_assert_eq!(offer.get(param).unwrap_or(implied), Value::Flag(true), "{}", param);
        }
        prop_assert!(Some(agreed.priority()) <= offer.priority().max(Some(Priority::NORMAL)));
        prop_assert!(agreed.compfactor() <= offer.compfactor());
        prop_assert!([Some(0), offer.txbufsize()].contains(&Some(agreed.txbufsize())));
    }

    #[test]
    fn writing_what_was_read_then_reading_is_the_identity(format in format(), list in params()) {
        let line = format!("a=fmtp:{format} {list}");
        let read = Sdp::parse(&line).unwrap().floors()[0].formats()[0].clone();
        let written = read.to_string();
        prop_assert_eq!(Sdp::parse(&written).unwrap().floors()[0].formats()[0].clone(), read);
    }

    #[test]
    fn writing_what_was_built_then_reading_is_the_identity(
        format in format(),
        priority in priority(),
        number: u32,
        factor in proptest::num::f64::POSITIVE | proptest::num::f64::NORMAL,
        scheme in "[ !#-:<-~]{1,12}",
        unknown in "[!#-:<-~é]{0,9}",
    ) {
        let fmtp = (Fmtp::offer(format, Role::Client).multimedia(true).queuing(true))
            .priority(priority)
            .txbufsize(number)
            .compfactor(Compfactor::new(factor).unwrap())
            .mbc_scheme(scheme.parse().unwrap())
            .unknown("x-acme", &unknown)
            .build()
            .unwrap();
        prop_assert_eq!(fmtp.to_string().parse(), Ok(fmtp.clone()));
        let offer = FloorSection::new(9, fmtp.clone()).bind(0, [0]).write_into(session(&[AUDIO]));
        prop_assert_eq!(reread(&offer.unwrap()).floors()[0].formats()[0].clone(), fmtp);
    }

    #[test]
    fn capabilities_and_floors_in_use_are_valid(
        format in format(), list in params(), limits in limits(),
    ) {
        let in_use = support::answer(&permissive(), &format!("{format} {list}")).agreed.in_use(9);
        for section in limits.policy(Role::Server).capabilities().into_iter().chain([in_use]) {
            assert_is_clean(reread(&section.write_into(session(&[AUDIO])).unwrap()).diagnostics());
        }
    }

    #[test]
    fn arbitrary_bytes_never_panic(
        start in "(|a=fmtp:TBCP |m=application 9 udp MBCP\n|m=application )",
        bytes in vec(any::<u8>(), 0..200),
        limits in limits(),
    ) {
        exercise(&[start.as_bytes(), &bytes].concat(), &limits.policy(Role::Server));
    }

    #[test]
    fn damaged_sessions_never_panic(
        bodies in generate::session(),
        damage in vec((any::<prop::sample::Index>(), prop_oneof![any::<u8>(), 0..=b'=']), 1..12),
        limits in limits(),
    ) {
        let mut body = bodies.offer.into_bytes();
        for (place, byte) in damage {
            *place.get_mut(&mut body) = byte;
        }
        exercise(&body, &limits.policy(Role::Client));
    }
}
