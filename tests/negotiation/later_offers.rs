use crate::support::*;

fn changes(earlier: &str, later: &str) -> String {
    let agreed = |offered| answer(&permissive(), offered).agreed;
    let changes = agreed(later).changes_since(&agreed(earlier));
    changes.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
}

#[test]
fn the_same_offer_changes_nothing() {
    assert_eq!(changes(EXAMPLE, EXAMPLE), "");
}

#[test]
fn a_later_offer_is_negotiated_afresh() {
    assert_eq!(
        changes(EXAMPLE, "MBCP queuing=1; mb_priority=1; mdr_ctrl=1"),
        "priority lowered from high to normal, timestamp off, no grant this time, unlocked, \
         moderated control on"
    );
}

#[test]
fn every_kind_of_value_has_its_phrase() {
    let earlier =
        "TBCP multimedia=1; mbc_scheme=taxi; tb_priority=0; tb_compfactor=2; still_alive=30";
    let later = "MBCP mbc_scheme=fire; queuing=1; mb_granted=1; mb_txbw=64; poc_sess_priority=1; \
                 poc_lock=1; imp_mb_req=1; still_alive=60";
    assert_eq!(
        changes(earlier, later),
        "format changed from TBCP to MBCP, mbc_scheme changed from taxi to fire, queuing on, \
         priority raised from listen only to normal, floor granted, compfactor off, \
         txbw set to 64, made primary, locked, floor requested, still_alive raised from 30 to 60"
    );
}
