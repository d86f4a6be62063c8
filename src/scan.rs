//! The byte tests and searches that reading spends most of its time in.

#[inline]
pub(crate) fn is_blank(byte: u8) -> bool {
    byte.is_ascii_whitespace()
}

/// Whether `text` is `word` in any letter case. The usual case costs one comparison.
#[inline(always)]
pub(crate) fn is_word(text: &[u8], word: &str) -> bool {
    text == word.as_bytes() || text.eq_ignore_ascii_case(word.as_bytes())
}

/// What precedes the first `one` or `other`, and the rest from there on.
#[inline(always)]
pub(crate) fn split_at_either(one: u8, other: u8, text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(find_either(one, other, text).unwrap_or(text.len()))
}

#[inline(always)]
fn find_either(one: u8, other: u8, text: &[u8]) -> Option<usize> {
    // On a short line, choosing a searcher at run time costs more than the search.
    #[cfg(target_arch = "x86_64")]
    if let Some(searcher) = memchr::arch::x86_64::sse2::memchr::Two::new(one, other) {
        return searcher.find(text);
    }
    memchr::memchr2(one, other, text)
}
