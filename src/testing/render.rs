//! Diagnostics and bodies as a failed test shows them.

use crate::{Diagnostic, Excerpt};

/// The message, its line of `answer` with carets, and the help.
pub(super) fn diagnostic(diagnostic: &Diagnostic, answer: &[u8]) -> String {
    let excerpt = Excerpt::new(answer, diagnostic.span());
    format!("{diagnostic}\n{excerpt}\n     = help: {}\n", diagnostic.help())
}

/// The lines of a body that are not empty, indented, with control characters escaped.
pub(super) fn body(body: &[u8]) -> String {
    let lines = body.split(|byte| b"\r\n".contains(byte)).filter(|line| !line.is_empty());
    lines.map(|line| format!("    {}\n", line.escape_ascii())).collect()
}
