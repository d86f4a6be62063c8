//! How the public types borrow. Callers rely on it, and no signature shows it.

use std::panic::{RefUnwindSafe, UnwindSafe};

use mbcp::{Answer, Diagnostics, Forwarding, Outcome, Role, Sdp};

use crate::support::*;

#[test]
fn a_body_can_move_once_what_was_read_from_it_is_no_longer_used() {
    let body = session(&[AUDIO, &floor("TBCP")]);
    let offer = Sdp::parse(&body).unwrap();
    let (answer, outcome) = (permissive().answer(&offer), offer.check_answer(&offer, Role::Client));
    let floors = answer.floors().len() + outcome.floors().len();
    let moved = body;
    assert_eq!((floors, moved.lines().count()), (2, 8));
}

#[test]
fn a_longer_borrow_serves_for_a_shorter_and_crosses_threads_and_panics() {
    type All<'a> = (Sdp<'a>, Answer<'a>, Outcome<'a>, Forwarding<'a>, Diagnostics);
    fn shorten<'a>(all: Option<All<'static>>) -> Option<All<'a>> {
        all
    }
    fn is_absent<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(value: Option<T>) -> bool {
        value.is_none()
    }
    assert!(is_absent(shorten(None)));
}
