use std::cell::RefCell;
use std::panic::{self, UnwindSafe};
use std::sync::Once;

use mbcp::testing::{assert_valid_answer, conformance, multimedia_offer, poc1_offer};
use mbcp::{Priority, Role};

use crate::{permissive, text};

thread_local! {
    static LAST_PANIC: RefCell<Option<(String, u32)>> = const { RefCell::new(None) };
}

/// The message of the panic in `failing`, which must be reported at the caller's own line.
#[track_caller]
fn panic_here<T>(failing: impl FnOnce() -> T + UnwindSafe) -> String {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let print = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            LAST_PANIC.set(info.location().map(|at| (at.file().to_owned(), at.line())));
            print(info);
        }));
    });
    let payload = panic::catch_unwind(failing).err().expect("it should panic");
    let caller = panic::Location::caller();
    assert_eq!(LAST_PANIC.take(), Some((caller.file().to_owned(), caller.line())));
    *payload.downcast().unwrap()
}

#[test]
fn an_invalid_answer_panics_at_the_callers_line_with_rendered_diagnostics() {
    let offer = "m=application 2000 udp TBCP\r\na=fmtp:TBCP tb_priority=1\r\n";
    let answer = "m=application 4000 udp TBCP\r\na=fmtp:TBCP tb_priority=3; poc_lock=1\r\n";
    let message = panic_here(|| assert_valid_answer(offer, answer, Role::Client));
    assert_eq!(
        message,
        "\
the answer is not valid for its offer

error[raised]: `tb_priority` is raised from 1 to 3
   2 | a=fmtp:TBCP tb_priority=3; poc_lock=1
     |             ^^^^^^^^^^^^^
     = help: answer 1 or less
error[not-offered]: `poc_lock` is answered but was not offered
   2 | a=fmtp:TBCP tb_priority=3; poc_lock=1
     |                            ^^^^^^^^^^
     = help: leave it out: an answer holds only what was offered

offer:
    m=application 2000 udp TBCP
    a=fmtp:TBCP tb_priority=1
"
    );
}

#[test]
fn a_body_that_is_not_sdp_panics_at_the_callers_line_and_is_named() {
    let offer = poc1_offer(Role::Client);
    let message = panic_here(|| assert_valid_answer(&offer, "", Role::Client));
    assert!(message.starts_with("the answer cannot be read: no SDP"), "{message}");
    let message = panic_here(|| assert_valid_answer("hello", &offer, Role::Client));
    assert!(message.starts_with("the offer cannot be read: no SDP"), "{message}");
}

#[test]
fn a_failed_run_panics_at_the_callers_line_with_its_report() {
    let report = conformance(Role::Server, |offer| Some(offer.to_vec()));
    assert_eq!(panic_here(|| report.assert_passed()), report.to_string());
}

#[test]
fn a_valid_answer_gives_what_each_accepted_floor_agreed() {
    let offer = multimedia_offer(Role::Client);
    let answer = text(permissive(Role::Server).answer(&offer).unwrap());
    let priorities = |answer: &str| -> Vec<_> {
        assert_valid_answer(&offer, answer, Role::Client).iter().map(|it| it.priority()).collect()
    };
    assert_eq!(priorities(&answer), [Priority::HIGH, Priority::NORMAL]);
    assert_eq!(priorities(&answer.replace("50000", "0")), [Priority::NORMAL]);
}

#[test]
fn the_offers_own_faults_pass() {
    let offer = "a=fmtp:TBCP queuing=1; tb_priority=9";
    assert!(assert_valid_answer(offer, "a=fmtp:TBCP queuing=1", Role::Client)[0].queuing());
}
