//! For a stack with an SDP parser of its own: single lines, names, and a policy's limits.

use mbcp::{Fmtp, Format, Param, Policy, Priority, Role, Value};

use crate::support::*;

#[test]
fn one_bad_value_does_not_cost_the_line() {
    let list = "queuing=7; tb_priority=2";
    let (fmtp, faults) = Fmtp::read(Format::Tbcp, list).unwrap();
    assert_eq!((fmtp.queuing(), fmtp.priority()), (None, Some(Priority::HIGH)));
    assert_eq!(faults.iter().map(|it| &list[it.span()]).collect::<Vec<_>>(), ["queuing=7"]);
}

#[test]
fn one_line_is_checked_against_another() {
    let [offer, raised, other] =
        ["TBCP tb_priority=1", "TBCP tb_priority=2", "MBCP"].map(|it| it.parse::<Fmtp>().unwrap());
    let checked = offer.check_answer(&raised, Role::Client).unwrap();
    assert_eq!(codes([checked.diagnostics()]), "error[raised]");
    assert_eq!(checked.agreed().priority(), Priority::NORMAL);
    assert!(offer.check_answer(&other, Role::Client).is_err());
}

#[test]
fn names_parse_as_they_display_and_in_any_case() {
    assert_eq!(("mbcp".parse(), "SERVER".parse()), (Ok(Format::Mbcp), Ok(Role::Server)));
    assert_eq!(["poc_lock", "Priority"].map(str::parse), [Ok(Param::PocLock), Ok(Param::Priority)]);
    for priority in [Priority::LISTEN_ONLY, Priority::NORMAL, Priority::HIGH, Priority::PREEMPTIVE]
    {
        let spellings = [priority.to_string(), priority.level().to_string()];
        assert!(spellings.iter().all(|it| it.parse() == Ok(priority)));
    }
    assert!("4".parse::<Priority>().is_err() && "proxy".parse::<Role>().is_err());
}

#[test]
fn a_policy_tells_its_limits() {
    let policy = Policy::server().max_priority(Priority::HIGH).still_alive(10..=20).unwrap();
    assert_eq!(policy.limit(Param::Priority), Some(Value::Priority(Priority::HIGH)));
    assert_eq!((policy.limit(Param::Queuing), policy.still_alive_range()), (None, Some(10..=20)));
    assert!(policy.accepts(Format::Tbcp) && !policy.formats([Format::Mbcp]).accepts(Format::Tbcp));
}
