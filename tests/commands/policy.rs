//! The policy file and `--set`.

use crate::{OFFER, assert_snapshot, mbcp, transcript};

/// The parameters that are answered to these.
fn answered(offered: &str, options: &str, policy: &str) -> String {
    let offer = format!("a=fmtp:TBCP {offered}");
    let run = mbcp(&format!("answer {options}"), &[("stdin", &offer), ("policy", policy)]);
    assert_eq!(run.status, 0, "{}", run.stderr);
    run.stdout.trim_start_matches("a=fmtp:TBCP ").trim_end().to_owned()
}

#[test]
fn a_file_allows_only_what_it_names() {
    let offered = "queuing=1; tb_priority=2; poc_lock=1";
    assert_eq!(answered(offered, "--policy policy", ""), "queuing=0; poc_lock=0");
    assert_eq!(answered(offered, "--policy policy", "poc_lock = true"), "queuing=0; poc_lock=1");
}

#[test]
fn without_a_file_settings_change_the_permissive_server() {
    let offered = "multimedia=1; mbc_scheme=any-name; queuing=1; tb_priority=3";
    assert_eq!(
        answered(offered, "--set max_priority=2", ""),
        "multimedia=1; mbc_scheme=any-name; queuing=1; tb_priority=2"
    );
}

#[test]
fn settings_apply_after_the_file_and_in_order() {
    let options = "--set max_priority=0 --policy policy --set max_priority=2";
    assert_eq!(answered("tb_priority=3", options, "max_priority = 1"), "tb_priority=2");
}

#[test]
fn a_setting_is_toml_or_a_bare_word() {
    for (setting, expected) in [
        ("mbc_scheme=fleet", "multimedia=1; mbc_scheme=fleet; tb_granted=1; still_alive=30"),
        ("mbc_scheme=112", "multimedia=1; mbc_scheme=112; tb_granted=1; still_alive=30"),
        ("role=client", "multimedia=1; still_alive=30"),
        ("still_alive={min=1,max=9}", "multimedia=1; tb_granted=1; still_alive=9"),
        ("still_alive.min=45", "multimedia=1; tb_granted=1; still_alive=45"),
    ] {
        let offered = "multimedia=1; tb_granted=1; still_alive=30";
        assert_eq!(answered(offered, &format!("--set {setting}"), ""), expected);
    }
}

#[test]
fn values_may_be_spelled_as_sdp_and_our_own_output_spell_them() {
    let (offered, expected) =
        ("queuing=1; tb_priority=3; poc_lock=1", "queuing=1; tb_priority=2; poc_lock=0");
    let settings = "--set queuing=1 --set poc_lock=0 --set max_priority=high --set role=SERVER";
    assert_eq!(answered(offered, settings, ""), expected);
    let file = "queuing = 1\nmax_priority = 'High'\nrole = 'SERVER'\nformats = ['tbcp']";
    assert_eq!(answered(offered, "--policy policy", file), expected);
}

#[test]
fn a_bad_policy_is_refused_by_cause_and_place() {
    let files = [
        "queuing = true\nqueueing = true",
        "queuing = 2",
        "mcptt = true",
        "[mcptt]\nqueuing = true",
        "[mcptt]\nmax_priority = 0",
        "max_priority = 4",
        "max_seg_preload = -1",
        "max_compfactor = 0.0",
        "formats = [\"BFCP\"]",
        "role = \"proxy\"",
        "mbc_scheme = \"a;b\"",
        "allowed_schemes = \"fleet\"",
        "still_alive = { min = 60, max = 10 }",
        "still_alive = 30",
        "queuing: true",
    ];
    let settings = [
        "queuing",
        "queuing=yes",
        "max_priority=top",
        "still_alive.max=0",
        "x.y=1",
        "tb_priority=1",
        "mc_priority=1",
    ];
    let of_files = files.map(|policy| {
        transcript("answer --policy p.toml", &[("stdin", OFFER), ("p.toml", policy)])
    });
    let of_settings =
        settings.map(|setting| transcript(&format!("answer --set {setting}"), &[("stdin", OFFER)]));
    assert!(of_files.iter().chain(&of_settings).all(|text| text.ends_with("[exit 2]\n\n")));
    assert_snapshot("command_bad_policies", &(of_files.concat() + &of_settings.concat()));
}
