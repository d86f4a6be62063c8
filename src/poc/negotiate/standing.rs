//! Whether a written parameter counts, in an offer or an answer.

use super::decision::needing;
use crate::control::reason::Reason;
use crate::control::role::Role;
use crate::diagnostic::{Code, Diagnostics, Severity};
use crate::poc::floor::sdp::Sdp;
use crate::poc::floor::view::Floor;
use crate::poc::fmtp::list::Fmtp;
use crate::poc::fmtp::row::Scope;
use crate::poc::fmtp::table::Param;
use crate::poc::fmtp::value::Value;

/// The value that counts for `param`, or why the one that is written does not.
pub(super) fn counted(fmtp: &Fmtp, param: Param, offerer: Role) -> Result<Option<Value>, Reason> {
    if !fmtp.0.mentions(param) {
        return Ok(None);
    }
    let value = fmtp.get(param).ok_or(Reason::BadValue)?;
    if !param.applies_when(offerer) {
        return Err(Reason::WrongRole);
    }
    fmtp.unmet_need(param).map_or(Ok(Some(value)), |flag| Err(needing(flag)))
}

/// A body's own faults, and those that show once it is known who made the offer.
pub(crate) fn faults_of(sdp: &Sdp<'_>, offerer: Role) -> Diagnostics {
    let mut faults = sdp.diagnostics().clone();
    if offerer == Role::Server {
        let live = sdp.floors().iter().filter(|floor| !floor.control.is_at_port_0());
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
        let (name, span) = (fmtp.name_of(param), fmtp.0.span(param).unwrap_or_default());
        faults.add(severity, Code::WrongRole, span, move || {
            (
                format!("`{name}` does not count when the server offers"),
                "leave it out: it belongs in a client's offer and a server's answer",
            )
        });
    }
}
