use super::{Agreed, Decision, Reason};
use crate::diagnostic::{Code, Diagnostics, Severity, Span};
use crate::fmtp::{Fmtp, Format, Param, Values};
use crate::inline_vec::Blank;

/// The negotiation of one accepted format: what each side wrote, what holds, and why.
#[derive(Clone, Debug)]
pub(super) struct Terms {
    pub offered: Values,
    pub answer: Fmtp,
    pub agreed: Agreed,
    pub reasons: [Option<Reason>; Param::COUNT],
    pub lost_listener: Option<LostListener>,
}

/// Priority 0 was wanted, and what is agreed makes a talker.
#[derive(Clone, Copy, Debug)]
pub(super) struct LostListener {
    /// Otherwise the policy wanted it.
    pub by_offer: bool,
    pub span: Span,
}

impl Terms {
    /// To be [started](Self::start) where it lies, since it is large.
    pub const BLANK: Self = Self {
        offered: Values::NONE,
        answer: Fmtp::BLANK,
        agreed: Agreed::defaults(Format::Tbcp),
        reasons: [None; Param::COUNT],
        lost_listener: None,
    };

    /// Notes the offer. Nothing is answered yet, so the defaults hold.
    #[inline]
    pub fn start(&mut self, offer: &Fmtp) {
        self.offered = *offer.values();
        self.answer.set_format(offer.format());
        self.agreed = Agreed::defaults(offer.format());
    }

    pub fn decisions(&self) -> impl Iterator<Item = Decision> {
        Param::ALL.into_iter().filter_map(|param| {
            let reason = self.reasons[param as usize]?;
            let (offered, answered) = (self.offered.get(param), self.answer.get(param));
            Some(Decision { param, offered, answered, reason })
        })
    }

    /// To be called once the priority is agreed. `span` is where a warning would point.
    #[inline]
    pub fn note_lost_listener(&mut self, by_policy: bool, span: impl FnOnce() -> Span) {
        let by_offer = self.offered.is_listen_only();
        if (by_offer || by_policy) && !self.agreed.values.is_listen_only() {
            self.lost_listener = Some(LostListener { by_offer, span: span() });
        }
    }

    #[inline]
    pub fn report_lost_listener(&self, faults: &mut Diagnostics) {
        if let Some(lost) = self.lost_listener {
            lost.report(faults);
        }
    }
}

impl LostListener {
    #[cold]
    pub fn report(self, faults: &mut Diagnostics) {
        let wanted_by = if self.by_offer { "offer" } else { "policy" };
        faults.add(
            Severity::Warning,
            Code::ListenOnlyLost,
            self.span,
            format_args!("the {wanted_by} wants listen only, but no priority means normal"),
            "the server must deny this user's floor requests itself",
        );
    }
}
