//! The syntax of an fmtp line, with no knowledge of what the parameters mean.
//!
//! ```text
//! fmtp  = format item *(";" item)
//! item  = [name ["=" value]]
//! value = DQUOTE *(not DQUOTE) DQUOTE / *(not ";")
//! ```
//!
//! Blanks may stand around every part. Any bytes are a list of items, so a fault in one item
//! never costs the others.

use nom::branch::alt;
use nom::character::char;
use nom::character::complete::{digit0, digit1, one_of};
use nom::combinator::{all_consuming, eof, opt, peek, recognize};
use nom::sequence::{delimited, terminated};
use nom::{IResult, Input, Parser};

use super::value::Kind;
use super::{Compfactor, Format, Priority, Scheme, Value};
use crate::inline_vec::InlineVec;
use crate::scan::{is_blank, split_at_either};

type Parsed<'a, T> = IResult<&'a [u8], T, ()>;

/// One `name=value`, without the blanks and quotes around its parts.
#[derive(Clone, Copy)]
pub(super) struct Item<'a> {
    pub text: &'a [u8],
    pub name: &'a [u8],
    pub value: Option<&'a [u8]>,
}

/// Splits what follows `a=fmtp:` into a floor format and its list, if it names one.
#[inline]
pub(crate) fn floor_fmtp(attribute: &[u8]) -> Option<(Format, &[u8])> {
    let (list, token) = until(is_separator)(attribute.trim_ascii_start()).ok()?;
    Some((Format::from_token(token)?, list))
}

/// The items of a list that are not empty.
#[inline]
pub(super) fn items(mut list: &[u8]) -> impl Iterator<Item = Item<'_>> {
    std::iter::from_fn(move || {
        while is_separator(*list.first()?) {
            list = &list[1..];
        }
        let (rest, item) = item(list).ok()?;
        list = rest;
        Some(item)
    })
}

#[inline]
fn item(input: &[u8]) -> Parsed<'_, Item<'_>> {
    let (name, rest) = split_at_either(b'=', b';', input);
    let (rest, value) = match rest.strip_prefix(b"=").map(<[u8]>::trim_ascii_start) {
        None => (rest, None),
        Some(text @ [b'"', ..]) => alt((quoted, bare)).map(Some).parse_complete(text)?,
        Some(text) => bare(text).map(|(rest, value)| (rest, Some(value)))?,
    };
    let text = input[..input.len() - rest.len()].trim_ascii_end();
    Ok((rest, Item { text, name: name.trim_ascii_end(), value }))
}

#[inline]
fn bare(input: &[u8]) -> Parsed<'_, &[u8]> {
    until(|byte| byte == b';')(input).map(|(rest, text)| (rest, text.trim_ascii_end()))
}

/// Quotes count only around a whole value, so that a stray one cannot swallow later items.
#[cold]
fn quoted(input: &[u8]) -> Parsed<'_, &[u8]> {
    let blanks = until(|byte| !is_blank(byte));
    let item_end = peek((blanks, alt((recognize(char(';')), eof))));
    terminated(delimited(char('"'), until(|byte| byte == b'"'), char('"')), item_end)
        .parse_complete(input)
}

/// As nom's `take_till`, which for bytes ends in a call that cannot be inlined.
#[inline]
fn until(stop: impl Fn(u8) -> bool) -> impl Fn(&[u8]) -> Parsed<'_, &[u8]> {
    move |input| input.split_at_position_complete(&stop)
}

#[inline]
pub(super) fn value(kind: Kind, text: &[u8]) -> Option<Value> {
    match kind {
        Kind::Flag => unsigned(text).filter(|&bit| bit <= 1).map(|bit| Value::Flag(bit == 1)),
        Kind::Priority => {
            Priority::from_level(unsigned(text)?.try_into().ok()?).map(Value::Priority)
        }
        Kind::Number => unsigned(text).map(Value::Number),
        Kind::Compfactor => Compfactor::new(decimal(text)?).ok().map(Value::Compfactor),
        Kind::Scheme => Scheme::from_bytes(text).map(Value::Scheme),
    }
}

/// Digits and nothing else, if they fit.
#[inline]
pub(crate) fn unsigned(text: &[u8]) -> Option<u32> {
    let digit = |&byte: &u8| char::from(byte).to_digit(10);
    let (first, rest) = text.split_first()?;
    rest.iter().try_fold(digit(first)?, |sum, next| sum.checked_mul(10)?.checked_add(digit(next)?))
}

/// A number in the forms NR1 to NR3 of ISO 6093, whose decimal mark is a point or a comma.
fn decimal(text: &[u8]) -> Option<f64> {
    let fraction = (one_of::<_, _, ()>(".,"), digit0);
    let exponent = (one_of("Ee"), opt(one_of("+-")), digit1);
    let number = recognize((opt(char('+')), digit0, opt(fraction), opt(exponent)));
    let (_, number) = all_consuming(number).parse_complete(text).ok()?;
    let with_point: InlineVec<u8, 32> =
        number.iter().map(|&byte| if byte == b',' { b'.' } else { byte }).collect();
    str::from_utf8(&with_point).ok()?.parse().ok()
}

#[inline]
fn is_separator(byte: u8) -> bool {
    byte == b';' || is_blank(byte)
}
