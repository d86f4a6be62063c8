//! The syntax of each kind of value.

use nom::Parser;
use nom::character::complete::{char, digit0, digit1, one_of, u8, u32};
use nom::combinator::{opt, recognize, rest};
use smallvec::SmallVec;

use super::priority::Priority;
use super::value::{Compfactor, Kind, Scheme, Value};
use crate::sdp::grammar::{Parsed, whole};

/// The value that the whole of `text` is.
pub(super) fn value(kind: Kind, text: &[u8]) -> Option<Value> {
    match kind {
        Kind::Flag => whole(flag, text).map(Value::Flag),
        Kind::Priority => whole(priority, text).map(Value::Priority),
        Kind::Number => whole(u32, text).map(Value::Number),
        Kind::Compfactor => whole(compfactor, text).map(Value::Compfactor),
        Kind::Scheme => whole(scheme, text).map(Value::Scheme),
    }
}

/// `flag = "0" / "1"`
fn flag(input: &[u8]) -> Parsed<'_, bool> {
    u8.map_opt(|bit| (bit <= 1).then_some(bit == 1)).parse_complete(input)
}

/// `priority = "0" / "1" / "2" / "3"`
fn priority(input: &[u8]) -> Parsed<'_, Priority> {
    u8.map_opt(Priority::from_level).parse_complete(input)
}

/// `scheme = 1*12(printable, but not ";" or DQUOTE)`
fn scheme(input: &[u8]) -> Parsed<'_, Scheme> {
    rest.map_opt(Scheme::from_bytes).parse_complete(input)
}

/// `compfactor = decimal`, if it is finite and above 0.
fn compfactor(input: &[u8]) -> Parsed<'_, Compfactor> {
    decimal.map_opt(|number| Compfactor::new(number).ok()).parse_complete(input)
}

/// `decimal = ["+"] *DIGIT [("." / ",") *DIGIT] ["E" ["+" / "-"] 1*DIGIT]`, the forms NR1 to
/// NR3 of ISO 6093.
fn decimal(input: &[u8]) -> Parsed<'_, f64> {
    let fraction = (one_of(".,"), digit0);
    let exponent = (one_of("Ee"), opt(one_of("+-")), digit1);
    let to_float = |number: &[u8]| {
        let with_point: SmallVec<[u8; 32]> =
            number.iter().map(|&byte| if byte == b',' { b'.' } else { byte }).collect();
        str::from_utf8(&with_point).ok()?.parse().ok()
    };
    recognize((opt(char('+')), digit0, opt(fraction), opt(exponent)))
        .map_opt(to_float)
        .parse_complete(input)
}
