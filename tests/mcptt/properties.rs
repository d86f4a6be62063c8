//! What holds for any offer under any policy.

use mbcp::mcptt::wire;
use mbcp::mcptt::{
    Agreed, ChannelSection, Fmtp, Format, Policy, Priority, Sdp, Session, Ssrcs, Value, Wishes,
};
use mbcp::{Direction, Role};
use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::hosts::{AUDIO, CLIENT, SERVER, media, version};
use crate::support::{agreed, channel, datagram, level};

fn format() -> impl Strategy<Value = Format> {
    select(&[Format::Mcptt, Format::McVideo][..])
}

fn role() -> impl Strategy<Value = Role> {
    select(&[Role::Client, Role::Server][..])
}

fn priority() -> impl Strategy<Value = Priority> {
    select(&[1, 2, 9, 255][..]).prop_map(level)
}

fn policy(role: Role) -> impl Strategy<Value = Policy> {
    let limits = (any::<[bool; 4]>(), option::of(priority()), option::of(priority()));
    limits.prop_map(move |([queueing, granted, request, no_floor], max, max_reception)| {
        let policy = if role == Role::Server { Policy::server() } else { Policy::client() };
        let policy = max.into_iter().fold(policy, Policy::max_priority);
        let policy = max_reception.into_iter().fold(policy, Policy::max_reception_priority);
        policy.queueing(queueing).granted(granted).implicit_request(request).no_floor_ctrl(no_floor)
    })
}

fn ssrcs() -> impl Strategy<Value = Ssrcs> {
    any::<[Option<u32>; 3]>().prop_map(|[audio, video, control]| {
        let ssrcs = audio.into_iter().fold(Ssrcs::new(), Ssrcs::audio);
        control.into_iter().fold(video.into_iter().fold(ssrcs, Ssrcs::video), Ssrcs::control)
    })
}

fn valid_offer() -> impl Strategy<Value = Fmtp> {
    let parts = (format(), any::<[bool; 6]>(), priority(), any::<u32>());
    parts.prop_map(|(format, [queueing, granted, request, ranked, named, rare], priority, ssrc)| {
        let mut offer =
            Fmtp::offer(format).queueing(queueing).granted(granted).implicit_request(request);
        offer = if ranked { offer.priority(priority) } else { offer.unknown("x-acme", "1") };
        offer = match (format, named) {
            (Format::Mcptt, true) => offer.floor_ssrc(ssrc).no_floor_ctrl(rare),
            (_, true) => offer.transmission_ssrc(ssrc).reception_priority(priority),
            _ => offer,
        };
        offer.build().unwrap()
    })
}

/// A line as a careless peer may write it.
fn any_line() -> impl Strategy<Value = String> {
    let formats = ["MCPTT", "MCVideo"].map(agreed);
    let names = formats.iter().flat_map(Agreed::params).map(|(param, _)| format!("mc_{param}"));
    let names: Vec<_> = names.chain(["mc_queing", "x", "MCPTT"].map(String::from)).collect();
    let item = (select(names), "(=[0-9]{0,3}|=x)?", "[;:] ?").prop_map(|(a, b, c)| a + &b + &c);
    (format(), vec(item, 0..8)).prop_map(|(format, items)| format!("{format} {}", items.concat()))
}

fn wishes() -> impl Strategy<Value = Option<Wishes>> {
    option::of(prop_oneof![
        Just(Wishes::new()),
        Just(Wishes::new().implicit_request(true)),
        Just(Wishes::new().direction(Direction::Inactive)),
        any::<bool>().prop_map(|on| Wishes::new().queueing(on)),
        any::<bool>().prop_map(|on| Wishes::new().no_floor_ctrl(on)),
        priority().prop_map(|it| Wishes::new().priority(it)),
    ])
}

/// What a store gives back.
fn reloaded(session: &Session) -> Session {
    #[cfg(feature = "serde")]
    return serde_json::from_str(&serde_json::to_string(session).unwrap()).unwrap();
    #[cfg(not(feature = "serde"))]
    session.clone()
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(24_380),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn our_answer_passes_our_check_and_both_sides_agree(
        line in any_line(), policy in role().prop_flat_map(policy), ssrcs in ssrcs(),
    ) {
        let offer = media(CLIENT, &[AUDIO, &channel(2000, &line)]);
        let offer = Sdp::parse(&offer).unwrap();
        let answer = policy.answer_with(&offer, ssrcs);
        let body = answer.write_into(media(SERVER, &[AUDIO]), [5000]).unwrap();
        prop_assert!(sdp_types::Session::parse(&body).is_ok());

        let outcome = offer.check_answer(&Sdp::parse(&body).unwrap(), policy.role().peer());
        let faults = outcome.answer_diagnostics().iter().filter(|it| it.code() != mbcp::Code::Alias);
        prop_assert_eq!(faults.map(|it| it.code()).collect::<Vec<_>>(), []);
        prop_assert_eq!(outcome.channels()[0].agreed(), answer.channels()[0].agreed());
    }

    #[test]
    fn a_server_agrees_to_nothing_beyond_its_policy(line in any_line(), policy in policy(Role::Server)) {
        let offer = format!("a=fmtp:{line}");
        let offer = Sdp::parse(&offer).unwrap();
        let answer = policy.answer(&offer);
        for (param, value) in answer.accepted().flat_map(|it| it.fmtp().unwrap().params()) {
            match (value, policy.limit(param)) {
                (Value::Priority(given), Some(Value::Priority(max))) => prop_assert!(given <= max),
                (value, limit) => prop_assert_eq!(Some(value), limit),
            }
        }
    }

    #[test]
    fn what_is_written_is_read_back(fmtp in valid_offer()) {
        let section = ChannelSection::new(2000, fmtp.clone()).to_string();
        let sdp = Sdp::parse(&section).unwrap();
        prop_assert_eq!(sdp.channels()[0].formats(), [fmtp]);
        prop_assert!(sdp.diagnostics().validate().is_ok());
    }

    #[test]
    fn any_bytes_are_read_and_faults_lie_within_them(noise in vec(any::<u8>(), 0..60), subtype in 0..32u8) {
        let body = [&b"m=application 1 udp MCPTT\na=fmtp:MCPTT mc_priority"[..], &noise].concat();
        let sdp = Sdp::parse(&body).unwrap();
        let outcome = sdp.check_answer(&sdp, Role::Client);
        prop_assert!(outcome.answer_diagnostics().iter().all(|it| it.span().end <= body.len()));

        let datagram = datagram(subtype, &noise);
        let mut errors = wire::decode(&datagram).filter_map(Result::err);
        prop_assert!(errors.all(|error| error.offset() <= datagram.len()));
    }

    #[test]
    fn both_ends_of_a_call_always_agree(
        first in valid_offer(),
        policy in policy(Role::Server),
        ssrcs in [ssrcs(), ssrcs()],
        steps in vec((any::<[bool; 3]>(), wishes()), 0..8),
    ) {
        let mut ends = [Policy::permissive(Role::Client), policy].map(Session::new);
        ends.iter_mut().zip(ssrcs).for_each(|(end, ssrcs)| end.set_ssrcs(ssrcs));
        let bodies = [CLIENT, SERVER].map(|host| media(host, &[AUDIO]));
        let mut versions = [1, 1];
        let first = ([false; 3], Some(ChannelSection::new(2000, first).into()));
        for ([by_server, is_upgrade, is_refused], wishes) in [first].into_iter().chain(steps) {
            let (from, to) = (usize::from(by_server), usize::from(!by_server));
            let offer = match wishes {
                Some(wishes) => ends[from].offer(&bodies[from], wishes),
                None => ends[from].refresh(),
            };
            let Ok(offer) = offer else { continue };
            prop_assert!(matches!(version(&offer) - versions[from], 0 | 1));
            versions[from] = version(&offer);
            ends = ends.each_ref().map(reloaded);
            if is_refused {
                ends[from].abandon_offer();
                continue;
            }
            let reply = match is_upgrade {
                true => ends[to].answer_upgrade(&offer, &bodies[to], [5000]).unwrap(),
                false => ends[to].answer(&offer, &bodies[to], [5000]).unwrap(),
            };
            versions[to] = version(reply.body());
            let taken = ends[from].take_answer(reply.body()).unwrap();
            prop_assert!(reply.diagnostics().validate().and(taken.diagnostics().validate()).is_ok());
            let [near, far] = ends.each_ref().map(|end| end.channels().first().map(|it| it.agreed()));
            prop_assert_eq!(near, far);
        }
    }
}
