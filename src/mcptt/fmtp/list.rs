use super::builder::FmtpBuilder;
use super::format::Format;
use super::protocol::Mcptt;
use super::table::{Param, Values};
use super::value::Value;
use crate::control::list::List;
use crate::control::macros::fmtp_methods;
use crate::control::protocol::Store;

/// The content of an `a=fmtp:MCPTT` or `a=fmtp:MCVideo` line.
///
/// Get one from a [`Channel`](crate::mcptt::Channel), from [`Fmtp::offer`], or by parsing a line,
/// which fails on any error in it. A parameter of the other format is read as absent.
///
/// It displays as the whole line, in a fixed order. Two are equal if they display the same.
///
/// ```
/// use mbcp::mcptt::Fmtp;
///
/// let fmtp: Fmtp = "a=fmtp:mcptt MC_Priority=5:mc_queueing".parse()?;
/// assert_eq!(fmtp.priority().unwrap().level(), 5);
/// assert_eq!((fmtp.queueing(), fmtp.granted()), (Some(true), None));
/// assert_eq!(fmtp.to_string(), "a=fmtp:MCPTT mc_queueing;mc_priority=5");
/// # Ok::<(), mbcp::ParseError>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Fmtp(pub(crate) List<Mcptt>);

fmtp_methods!(Mcptt);

impl Fmtp {
    /// Starts the parameters of an offer. Clients and servers may offer the same ones.
    pub fn offer(format: Format) -> FmtpBuilder {
        FmtpBuilder::new(format)
    }

    /// `values` are all of `format`, and have no flag that is off.
    pub(crate) fn of(format: Format, values: &Values) -> Self {
        let mut list = List::empty(format);
        values.iter().for_each(|(param, value)| list.set(param, value));
        Self(list)
    }
}
