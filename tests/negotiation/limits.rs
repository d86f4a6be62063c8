use mbcp::{Fmtp, ParseError, Sdp, Severity};

use crate::support::*;

#[test]
fn a_body_may_be_1_mib() {
    let of_size = |size: usize| format!("a=fmtp:TBCP{}", " ".repeat(size - 11));
    assert!(Sdp::parse(&of_size(1 << 20)).is_ok() && of_size(1 << 20).parse::<Fmtp>().is_ok());
    let refusal = Sdp::parse(&of_size((1 << 20) + 1)).unwrap_err();
    assert_eq!(refusal.to_string(), "the body is over the limit of 1 MiB (1048576 bytes)");
    assert_eq!(of_size((1 << 20) + 1).parse::<Fmtp>(), Err(ParseError::BodyTooLarge));
}

#[test]
fn a_body_may_have_1024_sections() {
    let body = VIDEO.repeat(1022) + AUDIO + &floor("TBCP");
    let offer = Sdp::parse(&body).unwrap();
    assert!(permissive().answer(&offer).reject_media().eq(0..1022));
    let refusal = Sdp::parse(&(body.clone() + AUDIO)).unwrap_err();
    assert_eq!(refusal.to_string(), "the body is over the limit of 1024 sections");
}

#[test]
fn a_floor_may_have_256_parameters_over_all_its_lines() {
    let line = |format, count| format!("a=fmtp:{format} {}\r\n", "x=1;".repeat(count));
    let body = |more| {
        format!("{AUDIO}m=application 1 udp TBCP MBCP\n{}{}", line("TBCP", 200), line("MBCP", more))
    };
    assert!(Sdp::parse(&body(56)).is_ok());
    let refusal = Sdp::parse(&body(57)).unwrap_err();
    assert_eq!(refusal.to_string(), "section 1 is over the limit of 256 parameters a floor");
    assert!(line("TBCP", 256).parse::<Fmtp>().is_ok());
    assert!(matches!(line("TBCP", 257).parse::<Fmtp>(), Err(ParseError::TooManyParams { .. })));
}

#[test]
fn an_error_is_never_lost_behind_warnings() {
    let body = floor(&format!("TBCP {} queuing=7", "x;".repeat(150)));
    let sdp = Sdp::parse(&body).unwrap();
    let kept: Vec<_> = sdp.diagnostics().iter().map(|it| it.severity()).collect();
    assert_eq!(kept, [&[Severity::Warning; 99][..], &[Severity::Error]].concat());
    assert_eq!(sdp.diagnostics().omitted(), 51);
}

#[test]
fn the_first_hundred_of_equal_severity_are_kept() {
    let body = floor(&format!("TBCP {}", "x;".repeat(100)))
        + &floor_at(0, &format!("TBCP {}", "y;".repeat(120)));
    let sdp = Sdp::parse(&body).unwrap();
    assert!(sdp.diagnostics().iter().all(|it| &body[it.span()] == "x"));
    assert_eq!((sdp.diagnostics().iter().len(), sdp.diagnostics().omitted()), (100, 120));
}

#[test]
fn a_parameter_keeps_its_place_at_the_end_of_the_largest_body() {
    let span_of = |item: &str| {
        let body = format!("a=fmtp:TBCP{}{item}", " ".repeat((1 << 20) - 11 - item.len()));
        Sdp::parse(&body).unwrap().diagnostics().iter().next().unwrap().span()
    };
    assert_eq!(span_of("timestamp=1"), (1 << 20) - 11..1 << 20);
    // One that is longer than any excerpt is marked from its start.
    let start = (1 << 20) - 3011;
    assert_eq!(span_of(&format!("timestamp={}1", "0".repeat(3000))), start..start + 2047);
}
