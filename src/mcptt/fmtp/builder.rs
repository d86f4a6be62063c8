use super::format::Format;
use super::list::Fmtp;
use super::protocol::Mcptt;
use super::table::{Param, Values};
use super::value::Value;
use crate::control::protocol::Store;
use crate::control::unknown::UnknownParam;
use crate::mcptt::error::BuildError;

/// Builds the parameters of an offer, and refuses an invalid one. See [`Fmtp::offer`].
///
/// A flag that is set to `false` is left out.
///
/// ```
/// use mbcp::mcptt::{Fmtp, Format, Priority};
///
/// let offer = Fmtp::offer(Format::Mcptt).queueing(true).granted(false).floor_ssrc(7);
/// assert_eq!(offer.clone().build()?.to_string(), "a=fmtp:MCPTT mc_queueing;mc_floor_ssrc=7");
///
/// let refusal = offer.reception_priority(Priority::MAX).build().unwrap_err();
/// assert_eq!(refusal.to_string(), "`reception_priority` is not a parameter of MCPTT");
/// # Ok::<(), mbcp::mcptt::BuildError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct FmtpBuilder {
    format: Format,
    values: Values,
    unknown: Vec<(String, String)>,
}

impl FmtpBuilder {
    pub(super) fn new(format: Format) -> Self {
        Self { format, values: Values::default(), unknown: Vec::new() }
    }

    pub(super) fn with(mut self, param: Param, value: Value) -> Self {
        self.values.put(param, value);
        self
    }

    /// Adds a parameter that is not in the table, such as a vendor's or a later release's.
    pub fn unknown(mut self, name: &str, value: &str) -> Self {
        self.unknown.push((name.to_owned(), value.to_owned()));
        self
    }

    /// Finishes the parameters.
    ///
    /// # Errors
    ///
    /// If a parameter is of the other format or for answers only, or an unknown one is not plain
    /// text without a separator.
    pub fn build(self) -> Result<Fmtp, BuildError> {
        let Self { format, values, unknown } = self;
        values.check_format(format)?;
        values.check_as_offer()?;
        let unknown = UnknownParam::all_from_parts::<Mcptt>(&unknown);
        let list =
            Fmtp::of(format, &values).0.with_unknown(unknown.map_err(BuildError::bad_unknown)?);
        list.map(Fmtp).ok_or(BuildError::TooManyParams)
    }
}

impl Values {
    pub(crate) fn check_as_offer(&self) -> Result<(), BuildError> {
        let misplaced = self.iter().find(|(param, _)| param.is_for_answers_only());
        misplaced.map_or(Ok(()), |(param, _)| Err(BuildError::WrongRole { param }))
    }

    pub(crate) fn check_format(&self, format: Format) -> Result<(), BuildError> {
        let foreign = self.iter().find(|(param, _)| !param.is_in(format));
        foreign.map_or(Ok(()), |(param, _)| Err(BuildError::NotInFormat { param, format }))
    }
}
