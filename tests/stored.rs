//! The serde forms and the policy file.
//!
//! The files in `data/stored` are what released versions wrote. Every later version must read
//! them to the same values, so add files there but never change one.
#![cfg(feature = "serde")]

use std::fmt::Debug;

use mbcp::{
    Agreed, Code, Compfactor, Decision, Diagnostics, Fmtp, Format, Param, Policy, Priority, Reason,
    Rejection, Role, Sdp, Severity, Value, mcptt,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::json;

/// Every parameter, one of them misspelt, and two unknown ones, of which one is not UTF-8.
const OFFER: &[u8] = b"a=fmtp:TBCP multimedia=1; mbc_scheme=fleet; queuing=1; tb_priority=3; \
    timestamp=1; tb_granted=1; tb_compfactor=1,75; tb_seq_preload=900; tb_txbufsize=8000; \
    tb_txbw=64; poc_sess_priority=0; poc_lock=1; local_grant=1; imp_mb_req=1; still_alive=5; \
    mdr_ctrl=1; x-acme=7; x-name=Jos\xe9";

macro_rules! fixture {
    ($name:literal) => {
        include_str!(concat!("data/stored/", $name))
    };
}

/// Reads JSON, and checks that writing it again gives the same JSON.
#[track_caller]
fn read<T: Serialize + DeserializeOwned>(text: &str) -> T {
    let value: T = serde_json::from_str(text).unwrap();
    assert_eq!(json!(value), text.parse::<serde_json::Value>().unwrap());
    value
}

fn offered() -> Fmtp {
    Sdp::parse(OFFER).unwrap().floors()[0].formats()[0].clone()
}

fn policy_with_every_key() -> Policy {
    let schemes = ["dispatch", "fleet"].map(|name| name.parse().unwrap());
    Policy::poc1(Role::Server)
        .formats([Format::Tbcp, Format::Mbcp])
        .multimedia(true)
        .mbc_scheme("group".parse().unwrap())
        .allowed_schemes(schemes)
        .max_priority(Priority::HIGH)
        .max_compfactor(Compfactor::new(1.5).unwrap())
        .max_seg_preload(400)
        .max_txbufsize(16000)
        .local_grant(true)
        .imp_mb_req(true)
        .mdr_ctrl(true)
        .still_alive(10..=120)
        .unwrap()
}

#[test]
fn policy_files_open() {
    assert_eq!(toml::from_str(fixture!("policy.toml")), Ok(policy_with_every_key()));
    assert_eq!(toml::from_str(""), Ok(Policy::server()));
}

#[test]
fn policy_files_open_with_and_without_a_table_for_mcptt() {
    let old: mbcp::PolicyFile = toml::from_str(fixture!("policy.toml")).unwrap();
    assert_eq!((old.poc(), old.mcptt()), (&policy_with_every_key(), None));

    let new: mbcp::PolicyFile = toml::from_str(fixture!("policy-with-mcptt.toml")).unwrap();
    let of_mcptt = mcptt::Policy::client().formats([mcptt::Format::Mcptt]).queueing(true);
    let of_mcptt = of_mcptt.max_priority(mcptt::Priority::from_level(7).unwrap());
    assert_eq!(new.poc(), &Policy::client().queuing(true).max_priority(Priority::HIGH));
    assert_eq!(new.mcptt(), Some(&of_mcptt));
    assert_eq!(toml::from_str(&toml::to_string(&new).unwrap()), Ok(new));

    assert_refused::<Policy>(json!({ "mcptt": {} }), "read this as a `PolicyFile`");
    assert_refused::<mbcp::PolicyFile>(json!({ "mcptt": { "role": "client" } }), "is shared");
}

#[test]
fn policies_open() {
    let expected = [
        policy_with_every_key(),
        Policy::permissive(Role::Client),
        Policy::poc1(Role::Server),
        Policy::server().formats([]),
    ];
    assert_eq!(read::<Vec<Policy>>(fixture!("policies.json")), expected);
    for policy in expected {
        assert_eq!(toml::from_str(&toml::to_string(&policy).unwrap()), Ok(policy));
    }
}

#[test]
fn parameters_open_with_their_spelling_and_the_unknown_ones() {
    let fmtp: Fmtp = read(fixture!("fmtp.json"));
    assert_eq!(fmtp, offered());
    assert_eq!(fmtp.name_of(Param::SegPreload), "tb_seq_preload");
    assert_eq!(fmtp.unknown()[1].value(), Some(&b"Jos\xe9"[..]));
}

#[test]
fn what_was_agreed_opens() {
    let answer = policy_with_every_key().answer_fmtp(&offered()).unwrap();
    assert_eq!(&read::<Agreed>(fixture!("agreed.json")), answer.agreed());
}

#[test]
fn decisions_open() {
    let decisions: Vec<Decision> = read(fixture!("decisions.json"));
    let answer = policy_with_every_key().answer_fmtp(&offered()).unwrap();
    assert_eq!(decisions, answer.decisions().collect::<Vec<_>>());
    assert_eq!(decisions[3].answered(), Some(Value::Priority(Priority::HIGH)));
}

#[test]
fn diagnostics_open() {
    let diagnostics: Diagnostics = read(fixture!("diagnostics.json"));
    let found: Vec<_> =
        diagnostics.iter().map(|it| (it.code(), it.severity(), it.span())).collect();
    let expected = [
        (Code::BadValue, Severity::Error, 12..21),
        (Code::NotInFormat, Severity::Note, 23..33),
        (Code::UnknownParameter, Severity::Warning, 35..38),
    ];
    assert_eq!((&found[..], diagnostics.omitted()), (&expected[..], 2));
    let first = diagnostics.iter().next().unwrap();
    assert_eq!((first.message(), first.help()), ("`queuing` cannot be `7`", "write 0 or 1"));
}

#[test]
fn every_name_opens_as_its_own_variant() {
    fn check<T: Serialize + DeserializeOwned + Debug>(names: &serde_json::Value) -> Vec<T> {
        let variants: Vec<T> = read(&names.to_string());
        for (variant, name) in variants.iter().zip(names.as_array().unwrap()) {
            let letters = name.as_str().unwrap().replace(['-', '_'], "");
            assert!(format!("{variant:?}").eq_ignore_ascii_case(&letters), "{variant:?}");
        }
        variants
    }
    let names: serde_json::Value = fixture!("names.json").parse().unwrap();
    check::<Reason>(&names["reasons"]);
    check::<Rejection>(&names["rejections"]);
    let codes: Vec<_> = check::<Code>(&names["codes"]).iter().map(Code::to_string).collect();
    assert_eq!(json!(codes), names["codes"]);
    let params: Vec<_> = check::<Param>(&names["params"]).iter().map(Param::to_string).collect();
    assert_eq!(json!(params), names["params"]);
}

#[track_caller]
fn assert_refused<T: DeserializeOwned + Debug>(form: serde_json::Value, cause: &str) {
    let refusal = serde_json::from_value::<T>(form).unwrap_err().to_string();
    assert!(refusal.contains(cause), "{refusal}");
}

#[test]
fn parameters_are_validated_as_they_are_read() {
    for (params, cause) in [
        (json!({ "priority": 4 }), "`priority` must be 0 (listen only)"),
        (json!({ "queuing": 1 }), "`queuing` must be"),
        (json!({ "still_alive": -1 }), "`still_alive` must be a whole number"),
        (json!({ "multimedia": true, "compfactor": 0 }), "`compfactor` must be"),
        (json!({ "multimedia": true, "mbc_scheme": "a;b" }), "`mbc_scheme` must be"),
        (json!({ "timestamp": true }), "`timestamp` needs `queuing` to be on"),
        (json!({ "txbufsize": 9 }), "`txbufsize` needs `multimedia` to be on"),
        (json!({ "queueing": true }), "unknown variant `queueing`"),
    ] {
        let form = json!({ "format": "TBCP", "params": params });
        assert_refused::<Fmtp>(form.clone(), cause);
        assert_refused::<Agreed>(form, cause);
    }
}

#[test]
fn stored_text_cannot_add_a_line_or_a_parameter() {
    let with = |key: &str, text: &str| json!({ "format": "TBCP", "params": {}, key: [text] });
    assert_refused::<Fmtp>(with("unknown", "x=1\r\nm=audio 1"), "it holds a line end");
    assert_refused::<Fmtp>(with("unknown", "x=1\nm=audio 1"), "it holds a line end");
    assert_refused::<Fmtp>(with("unknown", "x=1; tb_granted=1"), "holds `;`");
    assert_refused::<Fmtp>(with("unknown", "tb_granted=1"), "a registration defines its name");
    assert_refused::<Fmtp>(with("aliases", "mb_priority"), "is no name of a given parameter");
}

#[test]
fn the_other_forms_are_validated_too() {
    assert_refused::<Policy>(json!({ "still_alive": { "min": 2, "max": 1 } }), "is empty");
    assert_refused::<Policy>(json!({ "txbw": 64 }), "unknown field `txbw`");
    let decision = json!({ "param": "priority", "offered": 9, "reason": "lowered" });
    assert_refused::<Decision>(decision, "`priority` must be");
    let backwards = json!({
        "code": "alias", "severity": "note", "span": { "start": 2, "end": 1 },
        "message": "", "help": "",
    });
    assert_refused::<mbcp::Diagnostic>(backwards, "a span ends before it starts");
}

#[test]
fn what_a_peer_wrote_without_its_need_opens_too() {
    let sdp = Sdp::parse("a=fmtp:MBCP queuing=0; tb_priority=2; timestamp=0").unwrap();
    assert_eq!(read::<Fmtp>(fixture!("faulty-fmtp.json")), sdp.floors()[0].formats()[0]);

    let counts = json!({ "format": "TBCP", "params": {}, "ignored": { "priority": 3 } });
    assert_refused::<Fmtp>(counts, "`priority` is under `ignored`");
}
