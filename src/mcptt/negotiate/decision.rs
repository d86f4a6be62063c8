use crate::control::macros::decision;
use crate::control::reason::Reason;
use crate::mcptt::fmtp::table::Param;
use crate::mcptt::fmtp::value::Value;

decision!();
