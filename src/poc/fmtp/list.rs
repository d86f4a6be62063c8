use super::builder::FmtpBuilder;
use super::format::Format;
use super::protocol::Poc;
use super::table::Param;
use super::value::Value;
use crate::control::list::List;
use crate::control::macros::fmtp_methods;
use crate::control::role::Role;
use crate::diagnostic::Severity;

/// The parameters of one format: the content of an `a=fmtp:TBCP` or `a=fmtp:MBCP` line.
///
/// Get one from a [`Floor`](crate::Floor), from [`Fmtp::offer`], or by parsing a line. Parsing
/// is strict: it fails on any error, where [`Fmtp::read`] reports and goes on. The line may come
/// with or without its `a=` and `fmtp:`.
///
/// It displays as the whole line without a line end: known parameters in a fixed order, then
/// unknown ones. Two are equal if they display the same.
///
/// ```
/// use mbcp::{Fmtp, Priority};
///
/// let fmtp: Fmtp = "a=fmtp:MBCP MB_Priority=2;queuing=1".parse()?;
/// assert_eq!(fmtp.priority(), Some(Priority::HIGH));
/// assert_eq!(fmtp.timestamp(), None);
/// assert_eq!(fmtp.to_string(), "a=fmtp:MBCP queuing=1; mb_priority=2");
/// # Ok::<(), mbcp::ParseError>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Fmtp(pub(crate) List<Poc>);

fmtp_methods!(Poc);

impl Fmtp {
    /// Starts the parameters of an offer that `offerer` will send.
    pub fn offer(format: Format, offerer: Role) -> FmtpBuilder {
        FmtpBuilder::new(format, offerer)
    }

    pub(crate) fn empty(format: Format) -> Self {
        Self(List::empty(format))
    }

    /// Whether `flag` is written as 1, or else implied by the format.
    pub(crate) fn is_on(&self, flag: Param) -> bool {
        self.get(flag).or_else(|| flag.default_under(self.format())) == Some(Value::ON)
    }

    /// The flag that `param` needs and this line does not have on.
    pub(crate) fn unmet_need(&self, param: Param) -> Option<Param> {
        param.need_under(self.format()).filter(|&flag| !self.is_on(flag))
    }

    /// A parameter that should not be there does no harm while it says what its absence would.
    pub(crate) fn severity_of_misplaced(&self, param: Param) -> Severity {
        let is_at_default = self.get(param) == param.default_under(self.format());
        if is_at_default { Severity::Warning } else { Severity::Error }
    }
}
