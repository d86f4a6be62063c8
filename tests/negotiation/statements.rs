//! Statements that the registrations make of several parameters, as assertions.

use mbcp::{Policy, Role};

use crate::support::*;

pub struct Registration(&'static str);

pub const TBCP: Registration = Registration("TBCP");
pub const MBCP: Registration = Registration("MBCP");

impl Registration {
    pub fn faults(&self, params: &str) -> String {
        faults(&floor(&format!("{} {params}", self.0)))
    }

    #[track_caller]
    pub fn has_the_flag(&self, name: &str) {
        let need = if name == "timestamp" { "queuing=1; " } else { "" };
        let faults = [0, 1, 2].map(|value| self.faults(&format!("{need}{name}={value}")));
        assert_eq!(faults, ["", "", "error[bad-value]"]);
    }

    /// `beside` is a parameter that comes earlier in an answer, or nothing.
    #[track_caller]
    pub fn answers_only_if_offered(&self, beside: &str, param: &str) {
        let without = format!("{} {beside}", self.0).trim_end().to_owned();
        let with = format!("{without}{} {param}", if beside.is_empty() { "" } else { ";" });
        assert_eq!(answer(&permissive(), &without).fmtp, without);
        assert_eq!(answer(&permissive(), &with).fmtp, with);
        assert_eq!(check(&with, &with).codes, "");
        assert_eq!(check(&without, &with).codes, "error[not-offered]");
    }

    #[track_caller]
    pub fn keeps_from_a_servers_offer_and_a_clients_answer(&self, name: &str) {
        let line = format!("{} {name}=1", self.0);
        assert_eq!(check_from(Role::Server, &line, self.0).codes, "error[wrong-role]");
        assert_eq!(check_from(Role::Server, self.0, &line).codes, "error[wrong-role]");
        assert_eq!(answer(&Policy::permissive(Role::Client), &line).fmtp, self.0);
    }

    /// What a flag offered as 1 comes to when answered with 1, with 0 and not at all.
    #[track_caller]
    pub fn turns_on_only_by_an_answered_1(&self, name: &str, is_on: fn(&mbcp::Agreed) -> bool) {
        let line = |value| format!("{} {name}={value}", self.0);
        let agreed =
            [line(1), line(0), self.0.to_owned()].map(|it| is_on(&check(&line(1), &it).agreed));
        assert_eq!(agreed, [true, false, false]);
    }
}
