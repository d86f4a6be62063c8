//! One snapshot for each parameter, to be held against TS 24.380 and TS 24.581, clause 14.

use mbcp::mcptt::{ChannelOutcome, Format, Param, Policy, Sdp, Ssrcs};
use mbcp::{Diagnostics, Role};

use crate::snapshot::assert_snapshot;
use crate::table::{self, Case};

const FORMATS: [Format; 2] = [Format::Mcptt, Format::McVideo];
const REQUEST: &str = "mc_implicit_request";

/// Stands among a policy's keys for a host that has chosen SSRCs.
const SSRCS: &str = "SSRCs";

fn result(param: Param, it: &ChannelOutcome<'_>, found: &[(&str, &Diagnostics)]) -> [String; 3] {
    let agreed = it.agreed().map(|it| it.get(param).map_or("none".into(), |it| it.to_string()));
    let reason = it.decisions().find(|it| it.param() == param).map(|it| it.reason().to_string());
    let rejection = it.rejection().map(|why| format!("rejected: {why:?}"));
    [agreed.unwrap_or_default(), reason.or(rejection).unwrap_or_default(), table::faults(found)]
}

fn answered(param: Param, (offer, keys): Case<'_>, format: Format, offerer: Role) -> [String; 4] {
    let file = format!("role='{}'\n{}", offerer.peer(), keys.replace("; ", "\n"));
    let policy: Policy = toml::from_str(&file.replace(SSRCS, "")).unwrap();
    let chosen = keys.contains(SSRCS).then(|| Ssrcs::new().audio(10).video(20).control(30));
    let offer = format!("a=fmtp:{format} {offer}");
    let offer = Sdp::parse(&offer).unwrap();
    let answer = policy.answer_with(&offer, chosen.unwrap_or_default());
    let channel = &answer.channels()[0];
    let [agreed, reason, faults] = result(param, channel, &[("", answer.diagnostics())]);
    [channel.fmtp().map(|it| it.to_list_string()).unwrap_or_default(), agreed, reason, faults]
}

fn checked(param: Param, (offer, answer): Case<'_>, format: Format, offerer: Role) -> [String; 3] {
    let [offer, answer] = [offer, answer].map(|list| format!("a=fmtp:{format} {list}"));
    let outcome = Sdp::parse(&offer).unwrap().check_answer(&Sdp::parse(&answer).unwrap(), offerer);
    let found = [("offer: ", outcome.offer_diagnostics()), ("", outcome.answer_diagnostics())];
    result(param, &outcome.channels()[0], &found)
}

fn assert_tables(param: Param, ours: &[Case<'_>], theirs: &[Case<'_>]) {
    let text = format!(
        "# {param}\n\nA policy allows nothing that it does not name. With `{SSRCS}`, the host has \
         chosen 10 for audio,\n20 for video and 30 for control.\n\n{}\n{}",
        table::answering(FORMATS, ours, |case, format, by| answered(param, case, format, by)),
        table::checking(FORMATS, theirs, |case, format, by| checked(param, case, format, by)),
    );
    assert_snapshot(&format!("mcptt_{param}"), &text);
}

fn assert_flag(param: Param, more: &[Case<'_>]) {
    let (on, allowed) = (format!("mc_{param}"), format!("{param}=true"));
    let [one, zero, bad] = [1, 0, 2].map(|value| format!("{on}={value}"));
    let ours = [&*on, "", &one, &zero, &bad].map(|offer| (offer, &*allowed));
    let ours = [&ours[..], &[(&on, "")], more].concat();
    assert_tables(param, &ours, &[(&on, &on), (&on, ""), ("", &on), (&on, &zero)]);
}

fn assert_priority(param: Param) {
    let [zero, low, high, over] = [0, 3, 9, 256].map(|level| format!("mc_{param}={level}"));
    let max = format!("max_{param}=5");
    let ours =
        [(&*low, &*max), (&high, &max), (&high, ""), ("", &max), (&zero, &max), (&over, &max)];
    let theirs =
        [(&*high, &*high), (&high, &low), (&low, &high), (&high, ""), ("", &low), (&high, &zero)];
    assert_tables(param, &ours, &theirs);
}

/// An SSRC that a server gives the offerer's RTP.
fn assert_assigned(param: Param) {
    let alone = format!("mc_{param}=7");
    let with_request = format!("{REQUEST};{alone}");
    let ours = [
        (REQUEST, "implicit_request=true; SSRCs"),
        (REQUEST, "implicit_request=true"),
        (REQUEST, SSRCS),
        (&with_request, "implicit_request=true"),
    ];
    let too_big = format!("{REQUEST};mc_{param}=4294967296");
    assert_tables(
        param,
        &ours,
        &[(REQUEST, &with_request), (REQUEST, &alone), (REQUEST, &too_big)],
    );
}

/// An SSRC that each side names for itself.
fn assert_own(param: Param) {
    let [offered, answered, bad] = ["7", "8", "x"].map(|ssrc| format!("mc_{param}={ssrc}"));
    let ours = [(&*offered, SSRCS), (&offered, ""), ("", SSRCS), (&bad, SSRCS)];
    assert_tables(param, &ours, &[(&offered, &answered), (&offered, ""), ("", &answered)]);
}

#[test]
fn queueing() {
    let misspelt = ["mc_queing", "mc_queuing", "mc_quueing"].map(|it| (it, "queueing=true"));
    assert_flag(Param::Queueing, &misspelt);
}

#[test]
fn priority() {
    assert_priority(Param::Priority);
}

#[test]
fn reception_priority() {
    assert_priority(Param::ReceptionPriority);
}

#[test]
fn granted() {
    let (both, allowed) = ("mc_granted;mc_implicit_request", "granted=true; implicit_request=true");
    let ours = [
        (both, allowed),
        (both, "granted=true"),
        (both, "implicit_request=true"),
        ("mc_granted", allowed),
        (REQUEST, allowed),
    ];
    let theirs = [(both, both), (both, REQUEST), (both, "mc_granted"), (REQUEST, both)];
    assert_tables(Param::Granted, &ours, &theirs);
}

#[test]
fn implicit_request() {
    assert_flag(Param::ImplicitRequest, &[]);
}

#[test]
fn ssrc() {
    assert_assigned(Param::Ssrc);
}

#[test]
fn audio_ssrc() {
    assert_assigned(Param::AudioSsrc);
}

#[test]
fn video_ssrc() {
    assert_assigned(Param::VideoSsrc);
}

#[test]
fn no_floor_ctrl() {
    let offer = "mc_queueing;mc_no_floor_ctrl;mc_floor_ssrc=7";
    assert_flag(Param::NoFloorCtrl, &[(offer, "queueing=true; no_floor_ctrl=true; SSRCs")]);
}

#[test]
fn floor_ssrc() {
    assert_own(Param::FloorSsrc);
}

#[test]
fn transmission_ssrc() {
    assert_own(Param::TransmissionSsrc);
}
