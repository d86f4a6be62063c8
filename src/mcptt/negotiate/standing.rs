//! Whether a written parameter counts, in an offer or an answer.

use crate::control::reason::Reason;
use crate::diagnostic::{Code, Diagnostics, Severity};
use crate::mcptt::channel::sdp::Sdp;
use crate::mcptt::channel::view::Channel;
use crate::mcptt::fmtp::list::Fmtp;
use crate::mcptt::fmtp::table::Param;
use crate::mcptt::fmtp::value::Value;

/// Where in its call an offer stands (TS 24.380, 14.5).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    First,
    Later,
    /// A later offer that makes the call one of emergency or imminent peril.
    Upgrade,
    /// A repeat of its sender's last body, which is answered with what stands.
    Refresh,
}

impl Stage {
    pub(crate) fn admits(self, param: Param) -> bool {
        match param {
            Param::Granted => self == Self::First,
            Param::ImplicitRequest => matches!(self, Self::First | Self::Upgrade),
            _ => true,
        }
    }
}

/// The value that counts for `param`, or why the one that is written does not.
pub(super) fn counted(fmtp: &Fmtp, param: Param) -> Result<Option<Value>, Reason> {
    match fmtp.get(param) {
        None if !fmtp.0.mentions(param) => Ok(None),
        None if param.is_in(fmtp.format()) => Err(Reason::BadValue),
        None => Err(Reason::NotInFormat),
        value => Ok(value),
    }
}

pub(super) fn counted_in_offer(
    offer: &Fmtp,
    param: Param,
    stage: Stage,
) -> Result<Option<Value>, Reason> {
    match counted(offer, param)? {
        Some(_) if param.is_for_answers_only() => Err(Reason::WrongRole),
        Some(_) if !stage.admits(param) => Err(Reason::LaterOffer),
        value => Ok(value),
    }
}

/// A body's own faults, and those that show once it is known to be an offer.
pub(crate) fn faults_of_offer(offer: &Sdp<'_>) -> Diagnostics {
    let mut faults = offer.diagnostics().clone();
    let live = offer.channels().iter().filter(|channel| !channel.0.is_at_port_0());
    for fmtp in live.flat_map(Channel::formats) {
        for (param, _) in fmtp.params().filter(|(param, _)| param.is_for_answers_only()) {
            let (name, span) = (fmtp.name_of(param), fmtp.0.span(param).unwrap_or_default());
            faults.add(Severity::Warning, Code::WrongRole, span, move || {
                (
                    format!("`{name}` does not count in an offer"),
                    "leave it out, and name the SSRC in the stream's `a=ssrc` line",
                )
            });
        }
    }
    faults
}
