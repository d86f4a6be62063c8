//! The list of an fmtp line, with no knowledge of what its parameters mean.
//!
//! Blanks may stand around every part. Any bytes are a list of items, so a fault in one item
//! never costs the others.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while};
use nom::character::complete::char;
use nom::combinator::{consumed, eof, opt, peek};
use nom::sequence::{delimited, preceded, terminated};

use super::grammar::{Parsed, blanks, is_blank};

/// One `name=value`, without the blanks and quotes around its parts.
#[derive(Clone, Copy)]
pub(crate) struct Item<'a> {
    pub text: &'a [u8],
    pub name: &'a [u8],
    pub value: Option<&'a [u8]>,
}

/// `list = [item] *(";" [item])`, one item at a time.
pub(crate) fn items(mut list: &[u8]) -> impl Iterator<Item = Item<'_>> {
    std::iter::from_fn(move || {
        let (rest, item) = preceded(separators, item).parse_complete(list).ok()?;
        list = rest;
        Some(item).filter(|item| !item.text.is_empty())
    })
}

/// `separators = *(";" / WSP)`
fn separators(input: &[u8]) -> Parsed<'_, &[u8]> {
    take_while(|byte| byte == b';' || is_blank(byte)).parse_complete(input)
}

/// `item = name ["=" (quoted / bare)]`
fn item(input: &[u8]) -> Parsed<'_, Item<'_>> {
    let value = preceded((char('='), blanks), alt((quoted, bare)));
    consumed((name, opt(value)))
        .map(|(text, (name, value))| Item { text: text.trim_ascii_end(), name, value })
        .parse_complete(input)
}

/// `name = *(not "=" or ";")`
fn name(input: &[u8]) -> Parsed<'_, &[u8]> {
    take_till(|byte| byte == b'=' || byte == b';').map(<[u8]>::trim_ascii_end).parse_complete(input)
}

/// `quoted = DQUOTE *(not DQUOTE) DQUOTE`
///
/// Quotes count only around a whole value, so that a stray one cannot swallow later items.
fn quoted(input: &[u8]) -> Parsed<'_, &[u8]> {
    let text = delimited(char('"'), take_till(|byte| byte == b'"'), char('"'));
    terminated(text, peek((blanks, alt((tag(";"), eof))))).parse_complete(input)
}

/// `bare = *(not ";")`
fn bare(input: &[u8]) -> Parsed<'_, &[u8]> {
    take_till(|byte| byte == b';').map(<[u8]>::trim_ascii_end).parse_complete(input)
}
