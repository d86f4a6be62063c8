//! One snapshot for each parameter of the two registrations, to be held against their text.
//!
//! `xb_` stands for the format's prefix, `tb_` or `mb_`.
#![cfg(feature = "serde")]

use mbcp::{Diagnostics, FloorOutcome, Format, Param, Policy, Role, Sdp};

use crate::snapshot::assert_snapshot;
use crate::table::{self, Case};

const FORMATS: [Format; 2] = [Format::Tbcp, Format::Mbcp];

fn prefix(format: Format) -> &'static str {
    if format == Format::Tbcp { "tb_" } else { "mb_" }
}

fn line(format: Format, list: &str) -> String {
    format!("a=fmtp:{format} {}", list.replace("xb_", prefix(format)))
}

/// The agreed value, its reason, and the warnings and errors.
fn result(param: Param, floor: &FloorOutcome<'_>, found: &[(&str, &Diagnostics)]) -> [String; 3] {
    let agreed = floor.agreed().map(|it| it.get(param).map_or("none".into(), |it| it.to_string()));
    let reason = floor.decisions().find(|it| it.param() == param).map(|it| it.reason().to_string());
    let rejection = floor.rejection().map(|why| format!("rejected: {why:?}"));
    [agreed.unwrap_or_default(), reason.or(rejection).unwrap_or_default(), table::faults(found)]
}

fn answered(param: Param, (offer, keys): Case<'_>, format: Format, offerer: Role) -> [String; 4] {
    let keys = keys.replace("; ", "\n");
    let multimedia = if keys.contains("multimedia") { "" } else { "multimedia=true" };
    let file = format!("role='{}'\n{multimedia}\n{keys}", offerer.peer());
    let policy: Policy = toml::from_str(&file).unwrap();
    let offer = line(format, offer);
    let offer = Sdp::parse(&offer).unwrap();
    let answer = policy.answer(&offer);
    let floor = &answer.floors()[0];
    let neutral =
        |list: String| format!(" {list}").replace(&format!(" {}", prefix(format)), " xb_");
    let list = floor.fmtp().map(|it| neutral(it.to_list_string()).trim().to_owned());
    let [agreed, reason, faults] = result(param, floor, &[("", answer.diagnostics())]);
    [list.unwrap_or_default(), agreed, reason, faults]
}

fn checked(param: Param, (offer, answer): Case<'_>, format: Format, offerer: Role) -> [String; 3] {
    let (offer, answer) = (line(format, offer), line(format, answer));
    let outcome = Sdp::parse(&offer).unwrap().check_answer(&Sdp::parse(&answer).unwrap(), offerer);
    let found = [("offer: ", outcome.offer_diagnostics()), ("", outcome.answer_diagnostics())];
    result(param, &outcome.floors()[0], &found)
}

fn assert_tables(param: Param, ours: &[Case<'_>], theirs: &[Case<'_>]) {
    let text = format!(
        "# {param}\n\n`xb_` is `tb_` under TBCP and `mb_` under MBCP. A policy allows multimedia \
         unless it says\notherwise, and nothing else that it does not name.\n\n{}\n{}",
        table::answering(FORMATS, ours, |case, format, by| answered(param, case, format, by)),
        table::checking(FORMATS, theirs, |case, format, by| checked(param, case, format, by)),
    );
    assert_snapshot(&format!("poc_{param}"), &text);
}

/// A flag that needs nothing, with further offers and policies of its own.
fn assert_flag(param: Param, name: &str, more: &[Case<'_>]) {
    let [on, off, bad] = [1, 0, 2].map(|value| format!("{name}={value}"));
    let allowed = format!("{param}=true");
    let ours = [(&*on, &*allowed), (&on, ""), (&off, &allowed), ("", &allowed), (&bad, &allowed)];
    let theirs = [(&*on, &*on), (&on, &off), (&on, ""), (&off, &on), ("", &on), ("", &off)];
    assert_tables(param, &[&ours, more].concat(), &theirs);
}

#[test]
fn multimedia() {
    let (on, off) = ("multimedia=1", "multimedia=0");
    let ours = [(on, ""), (on, "multimedia=false"), (off, ""), ("", ""), ("multimedia=2", "")];
    let theirs = [(on, on), (on, off), (on, ""), (off, on), (off, ""), ("", on), ("", off)];
    assert_tables(Param::Multimedia, &ours, &theirs);
}

#[test]
fn mbc_scheme() {
    let (taxi, fire) = ("multimedia=1; mbc_scheme=taxi", "multimedia=1; mbc_scheme=fire");
    let ours = [
        (taxi, "allowed_schemes=['taxi']"),
        (taxi, "allowed_schemes=['fire']"),
        (taxi, "mbc_scheme='fire'"),
        ("multimedia=1", "mbc_scheme='fire'"),
        ("mbc_scheme=taxi", "allowed_schemes='any'"),
        ("multimedia=1; mbc_scheme=thirteen-long", "allowed_schemes='any'"),
    ];
    let theirs = [(taxi, taxi), (taxi, fire), (taxi, "multimedia=1"), ("multimedia=1", fire)];
    assert_tables(Param::MbcScheme, &ours, &theirs);
}

#[test]
fn queuing() {
    assert_flag(Param::Queuing, "queuing", &[]);
}

#[test]
fn priority() {
    let [listen, normal, high, top] = [0, 1, 2, 3].map(|n| format!("queuing=1; xb_priority={n}"));
    let ours = [
        (&*high, "queuing=true; max_priority=3"),
        (&top, "queuing=true; max_priority=1"),
        (&high, "queuing=true; max_priority=0"),
        (&high, "queuing=true"),
        (&listen, "queuing=true"),
        ("queuing=1", "queuing=true; max_priority=0"),
        (&high, "max_priority=3"),
        ("xb_priority=2", "max_priority=3"),
        ("queuing=1; priority=2", "queuing=true; max_priority=3"),
        ("queuing=1; xb_priority=4", "queuing=true; max_priority=3"),
    ];
    let theirs = [
        (&*high, &*high),
        (&high, &normal),
        (&high, &top),
        (&high, "queuing=1"),
        (&listen, "queuing=1"),
        ("queuing=1", &high),
        (&high, "queuing=0; xb_priority=2"),
        (&high, "queuing=0; xb_priority=0"),
    ];
    assert_tables(Param::Priority, &ours, &theirs);
}

#[test]
fn timestamp() {
    let (on, off) = ("queuing=1; timestamp=1", "queuing=1; timestamp=0");
    let both = "queuing=true; timestamp=true";
    let ours = [
        (on, both),
        (on, "queuing=true"),
        (on, "timestamp=true"),
        (off, both),
        ("timestamp=1", both),
        ("queuing=0; timestamp=0", both),
    ];
    let theirs =
        [(on, on), (on, off), (on, "queuing=1"), (off, on), ("queuing=1", on), (on, "timestamp=1")];
    assert_tables(Param::Timestamp, &ours, &theirs);
}

#[test]
fn granted() {
    let offer = "queuing=1; xb_priority=1; xb_granted=1";
    let for_a_listener = (offer, "queuing=true; max_priority=0; granted=true");
    assert_flag(Param::Granted, "xb_granted", &[for_a_listener]);
}

#[test]
fn compfactor() {
    let [low, high, zero] = ["1,5", "2", "0"].map(|it| format!("multimedia=1; xb_compfactor={it}"));
    let ours = [
        (&*low, "max_compfactor=2"),
        (&high, "max_compfactor=1.25"),
        (&high, ""),
        ("xb_compfactor=2", "max_compfactor=2"),
        (&zero, "max_compfactor=2"),
    ];
    let theirs = [(&*high, &*low), (&low, &high), (&high, "multimedia=1"), ("multimedia=1", &low)];
    assert_tables(Param::Compfactor, &ours, &theirs);
}

#[test]
fn seg_preload() {
    let [none, small, large] = [0, 400, 900].map(|it| format!("multimedia=1; xb_seg_preload={it}"));
    let ours = [
        (&*small, "max_seg_preload=500"),
        (&large, "max_seg_preload=500"),
        (&small, ""),
        (&small, "max_seg_preload=500; max_priority=0"),
        ("xb_seg_preload=400", "max_seg_preload=500"),
        ("multimedia=1; xb_seq_preload=400", "max_seg_preload=500"),
    ];
    let theirs = [(&*large, &*small), (&small, &large), (&none, &small), ("multimedia=1", &small)];
    assert_tables(Param::SegPreload, &ours, &theirs);
}

#[test]
fn txbufsize() {
    let [none, small, large] = [0, 400, 900].map(|it| format!("multimedia=1; xb_txbufsize={it}"));
    let ours = [
        (&*small, "max_txbufsize=500"),
        (&large, "max_txbufsize=500"),
        (&small, ""),
        ("xb_txbufsize=400", "max_txbufsize=500"),
        ("multimedia=1; xb_bufsize=400", "max_txbufsize=500"),
    ];
    let theirs = [
        (&*large, &*large),
        (&large, &none),
        (&large, &small),
        (&small, &large),
        ("multimedia=1", &small),
    ];
    assert_tables(Param::Txbufsize, &ours, &theirs);
}

#[test]
fn txbw() {
    let stated = "multimedia=1; xb_txbw=64";
    let ours = [(stated, ""), ("xb_txbw=64", ""), ("multimedia=1; xb_txbw=fast", "")];
    let theirs = [(stated, "multimedia=1"), (stated, stated), ("multimedia=1", stated)];
    assert_tables(Param::Txbw, &ours, &theirs);
}

#[test]
fn poc_sess_priority() {
    assert_flag(Param::PocSessPriority, "poc_sess_priority", &[]);
}

#[test]
fn poc_lock() {
    assert_flag(Param::PocLock, "poc_lock", &[]);
}

#[test]
fn local_grant() {
    let for_a_listener = ("local_grant=1", "max_priority=0; local_grant=true");
    assert_flag(Param::LocalGrant, "local_grant", &[for_a_listener]);
}

#[test]
fn imp_mb_req() {
    let for_a_listener = ("imp_mb_req=1", "max_priority=0; imp_mb_req=true");
    assert_flag(Param::ImpMbReq, "imp_mb_req", &[for_a_listener]);
}

#[test]
fn still_alive() {
    let [off, short, usual, long] = [0, 5, 30, 90].map(|it| format!("still_alive={it}"));
    let range = "still_alive={min=20,max=60}";
    let ours = [(&*usual, range), (&short, range), (&long, range), (&off, range), (&usual, "")];
    let theirs =
        [(&*usual, &*short), (&usual, &long), (&usual, &off), (&usual, ""), (&off, &usual)];
    assert_tables(Param::StillAlive, &ours, &theirs);
}

#[test]
fn mdr_ctrl() {
    assert_flag(Param::MdrCtrl, "mdr_ctrl", &[]);
}
