//! Parameters as text.

use std::fmt::{self, Write};

use super::value::Kind;
use super::{Fmtp, Value};

impl Fmtp {
    /// The parameters alone, such as `queuing=1; mb_priority=2`, for an SDP library that takes
    /// an attribute's format and value apart.
    pub fn to_list_string(&self) -> String {
        let mut list = String::new();
        self.push_list(&mut list);
        list
    }

    /// Appends the line with `line_end`, or nothing if there are no parameters.
    #[inline]
    pub(crate) fn push_line(&self, out: &mut String, line_end: &str) {
        if !self.is_empty() {
            self.push_attribute(out);
            out.push_str(line_end);
        }
    }

    #[inline]
    fn push_attribute(&self, out: &mut String) {
        out.push_str("a=fmtp:");
        out.push_str(self.format.name());
        if !self.is_empty() {
            out.push(' ');
            self.push_list(out);
        }
    }

    #[inline]
    fn push_list(&self, out: &mut String) {
        let start = out.len();
        let separate = |out: &mut String| {
            if out.len() > start {
                out.push_str("; ");
            }
        };
        for param in self.values.present().iter() {
            separate(out);
            out.push_str(param.spelled(self.spellings[param as usize]));
            out.push('=');
            match param.row().kind {
                Kind::Flag => out.push(if self.values.is_on(param) { '1' } else { '0' }),
                _ => self.get(param).into_iter().for_each(|value| push_value(out, value)),
            }
        }
        for unknown in &self.unknown {
            separate(out);
            out.push_str(&String::from_utf8_lossy(unknown.as_bytes()));
        }
    }
}

impl fmt::Display for Fmtp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut line = String::new();
        self.push_attribute(&mut line);
        f.pad(&line)
    }
}

#[inline]
fn push_value(out: &mut String, value: Value) {
    match value {
        Value::Flag(on) => push_number(out, on.into()),
        Value::Priority(priority) => push_number(out, priority.level().into()),
        Value::Number(number) => push_number(out, number),
        // Writing to a `String` cannot fail.
        Value::Compfactor(factor) => _ = write!(out, "{factor}"),
        // Without quotes, blanks at the ends would not be read back.
        Value::Scheme(name) if name.as_str().trim() != name.as_str() => {
            out.extend(["\"", name.as_str(), "\""]);
        }
        Value::Scheme(name) => out.push_str(name.as_str()),
    }
}

/// Several times cheaper than `write!` for the one-digit numbers that fill an answer.
#[inline]
pub(crate) fn push_number(out: &mut String, number: u32) {
    if number >= 10 {
        push_leading_digits(out, number);
    }
    out.push(char::from(b'0' + (number % 10) as u8));
}

/// Apart, since a function that calls itself is not inlined.
fn push_leading_digits(out: &mut String, number: u32) {
    push_number(out, number / 10);
}
