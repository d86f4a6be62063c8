//! What the `sip` and `capture` targets share: read a file, and judge what is in it.

#[path = "../tests/traffic/capture.rs"]
pub mod capture;
#[path = "../tests/traffic/net.rs"]
pub mod net;
#[path = "../tests/traffic/sip.rs"]
pub mod sip;

use mbcp::trace::{self, Body, ErrorKind, Event};

/// Reads `file` as `mbcp trace` does, then as `mbcp inspect` does, and returns its SDP bodies.
pub fn read(file: &[u8]) -> Vec<Body> {
    let followed = trace::follow(file, "file", |event| {
        check(event);
        Ok(())
    });
    let failure = followed.err().map(|error| error.kind());
    assert!(!matches!(failure, Some(ErrorKind::Read | ErrorKind::Stopped)), "{failure:?}");

    let mut bodies = Vec::new();
    let found = trace::bodies(file, "file", |body| {
        bodies.push(body);
        Ok(())
    });
    assert!(found.is_ok() || failure.is_some(), "a file without SDP has no calls");
    bodies
}

fn check(event: Event<'_>) {
    if let Event::Negotiation(it) = event {
        assert_ne!(it.offer().side(), it.answer().side(), "nobody answers their own offer");
    }
    for finding in event.findings() {
        let is_safe = |symbol: char| symbol == '\n' || !symbol.is_control();
        assert!(finding.to_string().chars().all(is_safe), "{finding:?}");
    }
}
