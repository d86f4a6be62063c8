//! The wording of faults in a body's structure.

use crate::diagnostic::Severity::{Error, Warning};
use crate::diagnostic::{Code, Diagnostics, Quoted, Span};
use crate::fmtp::Format;

#[cold]
pub(super) fn bad_port(port: &[u8], body: &[u8], faults: &mut Diagnostics) {
    let (span, help) = (Span::of(body, port), "write a number from 1 to 65535, or 0 to reject");
    if port.is_empty() {
        faults.add(Error, Code::BadPort, span, "the floor has no port", help);
    } else {
        faults.add(
            Error,
            Code::BadPort,
            span,
            format_args!("{} is not a port", Quoted(port)),
            help,
        );
    }
}

#[cold]
pub(super) fn bad_transport(transport: &[u8], body: &[u8], faults: &mut Diagnostics) {
    let (span, help) = (Span::of(body, transport), "write `udp` after the port");
    if transport.is_empty() {
        faults.add(Error, Code::BadTransport, span, "the floor has no transport", help);
    } else {
        let message = format!("floor control does not run over {}", Quoted(transport));
        faults.add(Error, Code::BadTransport, span, message, help);
    }
}

#[cold]
pub(super) fn stray_fmtp(format: Format, line: Span, faults: &mut Diagnostics) {
    faults.add(
        Warning,
        Code::StrayFmtp,
        line,
        format_args!("this line is in no section that lists {format}, so it does not count"),
        format_args!("move it under an `m=application` line that lists {format}"),
    );
}

#[cold]
pub(super) fn wrapped_fmtp(line: Span, faults: &mut Diagnostics) {
    faults.add(
        Warning,
        Code::StrayFmtp,
        line,
        "these parameters are on a line of their own, so they do not count",
        "join them to the `a=fmtp:` line; SDP has no continuation lines",
    );
}

#[cold]
pub(super) fn second_fmtp(format: Format, line: Span, faults: &mut Diagnostics) {
    faults.add(
        Warning,
        Code::Duplicate,
        line,
        format_args!("a second {format} fmtp line is read as continuing the first"),
        "put all parameters on one line",
    );
}

#[cold]
pub(super) fn bad_binding(line: Span, faults: &mut Diagnostics) {
    faults.add(
        Warning,
        Code::BadBinding,
        line,
        "this binding cannot be read, so it does not count",
        "write a floor id and labels, as in `a=floorid:0 mstrm:1 2`",
    );
}

#[cold]
pub(crate) fn multimedia_required(media_line: Span, faults: &mut Diagnostics) {
    faults.add(
        Error,
        Code::MultimediaRequired,
        media_line,
        "without multimedia, a session is one speech stream and one floor",
        "give this floor `multimedia=1`, or give the other sections port 0",
    );
}
