use super::render;
use crate::control::role::Role;
use crate::poc::floor::sdp::Sdp;
use crate::poc::negotiate::agreed::Agreed;

/// Asserts that `answer` breaks no rule as an answer to `offer`, which `offerer` made. Returns
/// what is agreed on each accepted floor, in order.
///
/// Warnings pass, and so do the offer's own faults. Rejecting every floor is valid, and gives
/// an empty list. [`Sdp::check_answer`] has the details that this leaves out.
///
/// ```should_panic
/// # use mbcp::{Role, testing::assert_valid_answer};
/// assert_valid_answer("a=fmtp:TBCP tb_priority=1", "a=fmtp:TBCP tb_priority=3", Role::Client);
/// ```
///
/// # Panics
///
/// If the answer has an error or either body is not SDP. The panic is at the caller's line,
/// and shows each diagnostic under its line of the answer.
#[track_caller]
pub fn assert_valid_answer(
    offer: impl AsRef<[u8]>,
    answer: impl AsRef<[u8]>,
    offerer: Role,
) -> Vec<Agreed> {
    let (offer, answer) = (offer.as_ref(), answer.as_ref());
    let outcome = read("offer", offer).check_answer(&read("answer", answer), offerer);
    let diagnostics = outcome.answer_diagnostics();
    if diagnostics.validate().is_err() {
        let mut shown: String = diagnostics.iter().map(|it| it.render(answer)).collect();
        if diagnostics.omitted() > 0 {
            shown += &format!("and {} more\n", diagnostics.omitted());
        }
        panic!("the answer is not valid for its offer\n\n{shown}\noffer:\n{}", render::body(offer));
    }
    outcome.floors().iter().filter_map(|floor| floor.agreed().cloned()).collect()
}

#[track_caller]
fn read<'a>(what: &str, body: &'a [u8]) -> Sdp<'a> {
    match Sdp::parse(body) {
        Ok(sdp) => sdp,
        Err(error) => panic!("the {what} cannot be read: {error}"),
    }
}
