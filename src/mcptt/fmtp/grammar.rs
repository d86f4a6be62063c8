//! The syntax of a list of `mc_` parameters, and of each kind of value.

use nom::character::complete::{u8, u32};

use super::priority::Priority;
use super::value::{Kind, Value};
use crate::sdp::grammar::{is_word, whole};
use crate::sdp::items::{self, Item};

/// `list = items *(":" items)`, where a colon separates only before `mc_`.
pub(super) fn items(list: &[u8]) -> impl Iterator<Item = Item<'_>> {
    let starts_a_name =
        |rest: &[u8]| rest.trim_ascii_start().get(..3).is_some_and(|it| is_word(it, "mc_"));
    let colons = memchr::memchr_iter(b':', list).filter(move |&at| starts_a_name(&list[at + 1..]));
    let mut start = 0;
    colons.chain([list.len()]).flat_map(move |end| {
        let run = &list[start..end];
        start = end + 1;
        items::items(run)
    })
}

/// What the text after a parameter's name says.
pub(super) enum Reading {
    Good(Value),
    /// It is wrong, but peers send it and its sense is plain.
    Tolerated(Option<Value>),
    Bad,
}

/// `flag = ""`, `priority = "=" 1*DIGIT` from 1 to 255, `ssrc = "=" 1*DIGIT` of 32 bits.
pub(super) fn value(kind: Kind, text: Option<&[u8]>) -> Reading {
    let Some(text) = text else {
        return if kind == Kind::Flag { Reading::Good(Value::ON) } else { Reading::Bad };
    };
    let reading = match kind {
        Kind::Flag => whole(u8, text)
            .filter(|&bit| bit <= 1)
            .map(|bit| Reading::Tolerated((bit == 1).then_some(Value::ON))),
        Kind::Priority => whole(u8, text).map(|level| match Priority::from_level(level) {
            Some(priority) => Reading::Good(Value::Priority(priority)),
            None => Reading::Tolerated(None),
        }),
        Kind::Ssrc => whole(u32, text).map(|ssrc| Reading::Good(Value::Ssrc(ssrc))),
    };
    reading.unwrap_or(Reading::Bad)
}
