//! A body as a failed test shows it.

/// The lines of a body that are not empty, indented, with control characters escaped.
pub(super) fn body(body: &[u8]) -> String {
    let lines = body.split(|byte| b"\r\n".contains(byte)).filter(|line| !line.is_empty());
    lines.map(|line| format!("    {}\n", line.escape_ascii())).collect()
}
