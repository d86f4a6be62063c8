//! Whether a written parameter counts, in an offer or an answer.

use super::Reason;
use crate::diagnostic::{Code, Diagnostics, Severity};
use crate::fmtp::{Fmtp, Level, Param, Role, Scope, Value};
use crate::sdp::{Floor, Sdp};

/// The level of a parameter that is written, or why it does not count.
#[inline]
pub(super) fn standing(fmtp: &Fmtp, param: Param, offerer: Role) -> Result<Level, Reason> {
    let level = fmtp.values().level(param).ok_or(Reason::BadValue)?;
    if !param.applies_when(offerer) {
        return Err(Reason::WrongRole);
    }
    fmtp.unmet_need(param).map_or(Ok(level), |flag| Err(Reason::needing(flag)))
}

/// The value that counts for `param`, or why the one that is written does not.
pub(super) fn counted(fmtp: &Fmtp, param: Param, offerer: Role) -> Result<Option<Value>, Reason> {
    if fmtp.mentions(param) {
        standing(fmtp, param, offerer)?;
    }
    Ok(fmtp.get(param))
}

/// A body's own faults, and those that show once it is known who made the offer.
#[inline]
pub(super) fn faults_of(sdp: &Sdp<'_>, offerer: Role) -> Diagnostics {
    let mut faults = sdp.diagnostics().clone();
    if offerer == Role::Server {
        let live = sdp.floors().iter().filter(|floor| !floor.is_at_port_0());
        live.flat_map(Floor::formats)
            .for_each(|fmtp| report_wrong_roles(fmtp, offerer, &mut faults));
    }
    faults
}

pub(super) fn report_wrong_roles(fmtp: &Fmtp, offerer: Role, faults: &mut Diagnostics) {
    for (param, _) in fmtp.params().filter(|(param, _)| !param.applies_when(offerer)) {
        let severity = match param.row().scope {
            Scope::ClientOnly => fmtp.severity_of_misplaced(param),
            _ => Severity::Warning,
        };
        faults.add(
            severity,
            Code::WrongRole,
            fmtp.span(param).unwrap_or_default(),
            format_args!("`{}` does not count when the server offers", fmtp.name_of(param)),
            "leave it out: it belongs in a client's offer and a server's answer",
        );
    }
}
