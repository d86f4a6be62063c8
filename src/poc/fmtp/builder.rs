use super::format::Format;
use super::list::Fmtp;
use super::protocol::Poc;
use super::table::Param;
use super::value::Value;
use crate::control::role::Role;
use crate::control::unknown::UnknownParam;
use crate::poc::error::BuildError;

/// Builds the parameters of an offer, and refuses an invalid one. See [`Fmtp::offer`].
///
/// ```
/// use mbcp::{Fmtp, Format, Priority, Role};
///
/// let offer = Fmtp::offer(Format::Mbcp, Role::Client).priority(Priority::HIGH);
/// let refusal = offer.clone().build().unwrap_err();
/// assert_eq!(refusal.to_string(), "`priority` needs `queuing` to be on");
///
/// let fmtp = offer.queuing(true).build()?;
/// assert_eq!(fmtp.to_string(), "a=fmtp:MBCP queuing=1; mb_priority=2");
/// # Ok::<(), mbcp::BuildError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct FmtpBuilder {
    fmtp: Fmtp,
    offerer: Role,
    unknown: Vec<(String, String)>,
}

impl FmtpBuilder {
    pub(super) fn new(format: Format, offerer: Role) -> Self {
        Self { fmtp: Fmtp::empty(format), offerer, unknown: Vec::new() }
    }

    pub(super) fn with(mut self, param: Param, value: Value) -> Self {
        self.fmtp.0.set(param, value);
        self
    }

    /// Adds a parameter that neither registration defines, such as a vendor's.
    pub fn unknown(mut self, name: &str, value: &str) -> Self {
        self.unknown.push((name.to_owned(), value.to_owned()));
        self
    }

    /// Finishes the parameters.
    ///
    /// # Errors
    ///
    /// If a parameter lacks the flag that it needs or is not for the offerer's role, or an
    /// unknown one is not plain text without `;`.
    pub fn build(self) -> Result<Fmtp, BuildError> {
        self.fmtp.check_as_offer(self.offerer)?;
        let unknown =
            UnknownParam::all_from_parts::<Poc>(&self.unknown).map_err(BuildError::bad_unknown)?;
        self.fmtp.0.with_unknown(unknown).map(Fmtp).ok_or(BuildError::TooManyParams)
    }
}

impl Fmtp {
    /// Fails on the first parameter that would not count in an offer of `offerer`'s.
    pub(crate) fn check_as_offer(&self, offerer: Role) -> Result<(), BuildError> {
        for (param, _) in self.params() {
            if let Some(needs) = self.unmet_need(param) {
                return Err(BuildError::UnmetNeed { param, needs });
            }
            if !param.applies_when(offerer) {
                return Err(BuildError::WrongRole { param });
            }
        }
        Ok(())
    }
}
