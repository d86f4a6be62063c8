use std::fmt;

use super::{
    FmtpBuilder, Format, Level, Param, ParamSet, Role, Spelling, UnknownParam, Value, Values,
};
use crate::diagnostic::{ShortSpan, Span};
use crate::inline_vec::Blank;

/// The parameters of one format: the content of an `a=fmtp:TBCP` or `a=fmtp:MBCP` line.
///
/// Get one from a [`Floor`](crate::Floor), from [`Fmtp::offer`], or by parsing a line. Parsing
/// is strict: it fails on any error, where [`Sdp::parse`](crate::Sdp::parse) reports and goes
/// on. The line may come with or without its `a=` and `fmtp:`.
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
#[derive(Clone)]
pub struct Fmtp {
    pub(super) format: Format,
    pub(super) values: Values,
    /// The parameters that are written, with a good value or a bad one.
    pub(super) mentioned: ParamSet,
    pub(super) spellings: [Spelling; Param::COUNT],
    pub(super) spans: [ShortSpan; Param::COUNT],
    pub(super) unknown: Vec<UnknownParam>,
}

impl Blank for Fmtp {
    const BLANK: Self = Self::empty(Format::Tbcp);
}

impl Fmtp {
    /// Starts the parameters of an offer that `offerer` will send.
    pub fn offer(format: Format, offerer: Role) -> FmtpBuilder {
        FmtpBuilder::new(format, offerer)
    }

    /// The format that the parameters belong to.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The value written for `param`: `None` where it is absent or bad.
    #[inline]
    pub fn get(&self, param: Param) -> Option<Value> {
        self.values.get(param)
    }

    /// The known parameters that are written with a valid value.
    pub fn params(&self) -> impl Iterator<Item = (Param, Value)> {
        self.values.iter()
    }

    /// The parameters that neither registration defines.
    pub fn unknown(&self) -> &[UnknownParam] {
        &self.unknown
    }

    /// The name that `param` has on this line, in lower case: as it was read, or else as the
    /// format spells it.
    #[inline]
    pub fn name_of(&self, param: Param) -> &'static str {
        param.spelled(self.spelling(param))
    }

    /// Whether there are no parameters, so that the line should be left out.
    pub fn is_empty(&self) -> bool {
        self.values.present() == ParamSet::EMPTY && self.unknown.is_empty()
    }

    #[inline]
    pub(crate) const fn empty(format: Format) -> Self {
        Self {
            format,
            values: Values::NONE,
            mentioned: ParamSet::EMPTY,
            spellings: [Spelling(0); Param::COUNT],
            spans: [ShortSpan::NOWHERE; Param::COUNT],
            unknown: Vec::new(),
        }
    }

    #[inline]
    pub(crate) fn set_format(&mut self, format: Format) {
        self.format = format;
    }

    #[inline]
    pub(crate) fn set(&mut self, param: Param, value: Value) {
        self.values.set(param, Some(value));
        self.mention(param, param.spelling_under(self.format));
    }

    #[inline]
    pub(crate) fn set_level(&mut self, param: Param, spelling: Spelling, level: Level) {
        self.values.set_level(param, level);
        self.mention(param, spelling);
    }

    #[inline]
    pub(crate) fn mention(&mut self, param: Param, spelling: Spelling) {
        self.mentioned = self.mentioned.with(param);
        self.spellings[param as usize] = spelling;
    }

    #[inline]
    pub(crate) fn mentioned(&self) -> ParamSet {
        self.mentioned
    }

    #[inline]
    pub(crate) fn values(&self) -> &Values {
        &self.values
    }

    #[inline]
    pub(crate) fn spelling(&self, param: Param) -> Spelling {
        if self.mentions(param) {
            self.spellings[param as usize]
        } else {
            param.spelling_under(self.format)
        }
    }

    /// Whether the line names `param`, with a good value or a bad one.
    #[inline]
    pub(crate) fn mentions(&self, param: Param) -> bool {
        self.mentioned.contains(param)
    }

    /// Where `param` was read, if it was.
    pub(crate) fn span(&self, param: Param) -> Option<Span> {
        self.mentions(param).then(|| self.spans[param as usize].span())
    }

    /// Whether `flag` is written as 1, or else implied by the format.
    #[inline]
    pub(crate) fn is_on(&self, flag: Param) -> bool {
        match self.values.present().contains(flag) {
            true => self.values.is_on(flag),
            false => flag.row().implied_by == Some(self.format),
        }
    }

    pub(crate) fn is_at_default(&self, param: Param) -> bool {
        self.get(param) == param.default_under(self.format)
    }

    /// The flag that `param` needs and this line does not have on.
    #[inline]
    pub(crate) fn unmet_need(&self, param: Param) -> Option<Param> {
        param.need_under(self.format).filter(|&flag| !self.is_on(flag))
    }
}

impl PartialEq for Fmtp {
    fn eq(&self, other: &Self) -> bool {
        self.format == other.format
            && self.values == other.values
            && self.unknown == other.unknown
            && self.params().all(|(param, _)| self.spelling(param) == other.spelling(param))
    }
}

impl Eq for Fmtp {}

impl fmt::Debug for Fmtp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Fmtp").field(&self.to_string()).finish()
    }
}
