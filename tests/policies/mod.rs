//! Random policies.

use mbcp::{Agreed, Compfactor, Format, Policy, Priority, Role};
use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;

/// A policy's settings in the open, so that a result can be held against them.
#[derive(Clone, Debug)]
pub struct Limits {
    formats: Vec<Format>,
    flags: [bool; 9],
    pub max_priority: Option<Priority>,
    max_compfactor: Option<Compfactor>,
    max_sizes: [u32; 2],
    still_alive: Option<(u32, u32)>,
    scheme: Option<&'static str>,
}

type Flag = (fn(Policy, bool) -> Policy, fn(&Agreed) -> bool);

const FLAGS: [Flag; 9] = [
    (Policy::multimedia, Agreed::multimedia),
    (Policy::queuing, Agreed::queuing),
    (Policy::timestamp, Agreed::timestamp),
    (Policy::granted, Agreed::granted),
    (Policy::poc_sess_priority, Agreed::poc_sess_priority),
    (Policy::poc_lock, Agreed::poc_lock),
    (Policy::local_grant, Agreed::local_grant),
    (Policy::imp_mb_req, Agreed::imp_mb_req),
    (Policy::mdr_ctrl, Agreed::mdr_ctrl),
];

impl Limits {
    pub fn policy(&self, role: Role) -> Policy {
        let mut policy = if role == Role::Server { Policy::server() } else { Policy::client() };
        for ((set, _), allow) in FLAGS.into_iter().zip(self.flags) {
            policy = set(policy, allow);
        }
        policy = self.max_priority.into_iter().fold(policy, Policy::max_priority);
        policy = self.max_compfactor.into_iter().fold(policy, Policy::max_compfactor);
        policy =
            self.scheme.into_iter().fold(policy, |it, name| it.mbc_scheme(name.parse().unwrap()));
        if let Some((min, max)) = self.still_alive {
            policy = policy.still_alive(min..=max).unwrap();
        }
        (policy.formats(self.formats.clone()).allowed_schemes(["taxi".parse().unwrap()]))
            .max_seg_preload(self.max_sizes[0])
            .max_txbufsize(self.max_sizes[1])
    }

    /// The same with multimedia, for a leg where that cannot be declined.
    pub fn with_multimedia(mut self) -> Self {
        self.flags[0] = true;
        self
    }

    /// Whether nothing agreed is above these limits. No answer can take a normal priority away.
    pub fn allow(&self, agreed: &Agreed) -> bool {
        let in_range = |(min, max)| (min..=max).contains(&agreed.still_alive());
        self.allow_but_for_interval(agreed)
            && (agreed.still_alive() == 0 || self.still_alive.is_some_and(in_range))
    }

    /// An offerer only proposes `still_alive`, and the answerer may choose any other.
    pub fn allow_but_for_interval(&self, agreed: &Agreed) -> bool {
        FLAGS.iter().zip(self.flags).all(|((_, is_on), allowed)| allowed || !is_on(agreed))
            && agreed.priority()
                <= self.max_priority.unwrap_or(Priority::NORMAL).max(Priority::NORMAL)
            && agreed.compfactor() <= self.max_compfactor
            && agreed.seg_preload() <= self.max_sizes[0]
            && agreed.txbufsize() <= self.max_sizes[1]
    }
}

pub fn role() -> impl Strategy<Value = Role> {
    select(&[Role::Client, Role::Server][..])
}

pub fn format() -> impl Strategy<Value = Format> {
    select(&[Format::Tbcp, Format::Mbcp][..])
}

pub fn priority() -> impl Strategy<Value = Priority> {
    (0..=3_u8).prop_map(|level| Priority::from_level(level).unwrap())
}

prop_compose! {
    pub fn limits()(
        formats in prop_oneof![4 => Just(vec![Format::Tbcp, Format::Mbcp]), 1 => vec(format(), 0..2)],
        flags in proptest::array::uniform9(proptest::bool::weighted(0.75)),
        max_priority in option::weighted(0.8, priority()),
        hundredths in option::of(100..300_u16),
        max_sizes in [0..5_u32, 0..5_u32],
        interval in option::of((0..4_u32, 0..3_u32)),
        scheme in option::weighted(0.3, Just("fleet")),
    ) -> Limits {
        let max_compfactor = hundredths.map(|it| Compfactor::new(f64::from(it) / 100.0).unwrap());
        let still_alive = interval.map(|(min, more)| (min, min + more));
        Limits { formats, flags, max_priority, max_compfactor, max_sizes, still_alive, scheme }
    }
}
