//! Floor sections for the two SIP responses whose SDP is not an answer.

use super::agreed::Agreed;
use super::policy::Policy;
use crate::control::protocol::Store;
use crate::poc::floor::floor_section::FloorSection;
use crate::poc::fmtp::format::Format;
use crate::poc::fmtp::list::Fmtp;
use crate::poc::fmtp::table::{Param, Values};
use crate::poc::fmtp::value::{Compfactor, Value};

impl Policy {
    /// The floor section for a 200 to OPTIONS: each format that this policy accepts, with the
    /// most that it allows. The port is 0, as RFC 3264, section 9, has it.
    ///
    /// `None` if the policy accepts no format.
    pub fn capabilities(&self) -> Option<FloorSection> {
        let accepted = Format::ALL.into_iter().filter(|&format| self.accepts(format));
        let mut formats = accepted.map(|format| self.supported_under(format));
        let first = FloorSection::new(0, formats.next()?);
        Some(formats.fold(first, FloorSection::or))
    }

    fn supported_under(&self, format: Format) -> Fmtp {
        // No number is worth writing for a factor without a limit.
        let is_bounded = |&(_, max): &_| max != Value::Compfactor(Compfactor::MAX);
        describe(format, self.limits.iter().filter(is_bounded))
    }
}

impl Agreed {
    /// The floor section for a 488 that describes the session in use, be it this call's or the
    /// group's, with the host's `port`. Add its bindings with [`FloorSection::bind`].
    ///
    /// It leaves out what held for one exchange only: `granted`, `imp_mb_req` and `txbw`.
    pub fn in_use(&self, port: u16) -> FloorSection {
        FloorSection::new(port, self.description())
    }

    pub(crate) fn description(&self) -> Fmtp {
        describe(self.format, Values { txbw: None, ..self.lasting().values }.iter())
    }
}

/// Writes the values that say more than their absence would, and whose need is met.
fn describe(format: Format, values: impl Iterator<Item = (Param, Value)>) -> Fmtp {
    let mut fmtp = Fmtp::empty(format);
    for (param, value) in values {
        if Some(value) != param.default_under(format) && fmtp.unmet_need(param).is_none() {
            fmtp.0.set(param, value);
        }
    }
    fmtp
}
