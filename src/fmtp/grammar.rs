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
use nom::bytes::complete::{tag, take_till, take_while};
use nom::character::complete::{char, digit0, digit1, one_of};
use nom::combinator::{all_consuming, eof, opt, peek, recognize};
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

use super::value::Kind;
use super::{CompFactor, Format, Priority, Scheme, Value};
use crate::inline_vec::InlineVec;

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
    let token = take_till(|byte| is_blank(byte) || byte == b';');
    let (list, token) = preceded(blanks, token).parse_complete(attribute).ok()?;
    Some((Format::from_token(token)?, list))
}

/// The items of a list that are not empty.
#[inline]
pub(super) fn items(mut list: &[u8]) -> impl Iterator<Item = Item<'_>> {
    std::iter::from_fn(move || {
        let separators = take_while(|byte| is_blank(byte) || byte == b';');
        let (rest, item) = preceded(separators, item).parse_complete(list).ok()?;
        list = rest;
        (!item.text.is_empty()).then_some(item)
    })
}

#[inline]
fn item(input: &[u8]) -> Parsed<'_, Item<'_>> {
    let name = take_till(|byte| byte == b'=' || byte == b';').map(<[u8]>::trim_ascii);
    let bare = take_till(|byte| byte == b';').map(<[u8]>::trim_ascii);
    let value = preceded((tag(&b"="[..]), blanks), alt((quoted, bare)));
    let (rest, (name, value)) = (name, opt(value)).parse_complete(input)?;
    Ok((rest, Item { text: input[..input.len() - rest.len()].trim_ascii(), name, value }))
}

/// Quotes count only around a whole value, so that a stray one cannot swallow later items.
#[inline]
fn quoted(input: &[u8]) -> Parsed<'_, &[u8]> {
    let quote = || tag(&b"\""[..]);
    let item_end = peek((blanks, alt((tag(&b";"[..]), eof))));
    terminated(delimited(quote(), take_till(|byte| byte == b'"'), quote()), item_end)
        .parse_complete(input)
}

#[inline]
fn blanks(input: &[u8]) -> Parsed<'_, &[u8]> {
    take_while(is_blank).parse_complete(input)
}

#[inline]
pub(super) fn value(kind: Kind, text: &[u8]) -> Option<Value> {
    match kind {
        Kind::Flag => unsigned(text).filter(|&bit| bit <= 1).map(|bit| Value::Flag(bit == 1)),
        Kind::Priority => {
            Priority::from_level(unsigned(text)?.try_into().ok()?).map(Value::Priority)
        }
        Kind::Number => unsigned(text).map(Value::Number),
        Kind::CompFactor => CompFactor::new(decimal(text)?).ok().map(Value::CompFactor),
        Kind::Scheme => Scheme::from_bytes(text).map(Value::Scheme),
    }
}

/// Digits and nothing else, if they fit.
#[inline]
pub(crate) fn unsigned(text: &[u8]) -> Option<u32> {
    all_consuming(nom::character::complete::u32::<_, ()>).parse_complete(text).ok().map(|(_, n)| n)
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
pub(crate) fn is_blank(byte: u8) -> bool {
    byte.is_ascii_whitespace()
}
