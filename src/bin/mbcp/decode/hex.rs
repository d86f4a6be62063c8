//! Hex digits, as they are pasted from captures, logs and source code.

/// Why a text is not hex. Columns count characters from 1.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("column {column}: {found:?} is not a hex digit")]
    NotADigit { column: usize, found: char },
    #[error("column {column}: this group has an odd number of digits")]
    OddGroup { column: usize },
    #[error("column {column}: no digits follow this prefix")]
    BarePrefix { column: usize },
    #[error("there are no hex digits")]
    Empty,
}

/// Reads groups of digits, each with or without `0x` or `\x` before it.
pub fn parse(text: &str) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let mut rest = text.trim_start_matches(is_separator);
    let column = |rest: &str| text[..text.len() - rest.len()].chars().count() + 1;
    while !rest.is_empty() {
        let group = strip_prefix(rest).unwrap_or(rest);
        let prefixed = group.len() < rest.len();
        let digits = leading_digits(group);
        let after = &group[digits.len()..];
        let ends_group = |next| is_separator(next) || strip_prefix(after).is_some();
        if let Some(found) = after.chars().next().filter(|&next| !ends_group(next)) {
            return Err(Error::NotADigit { column: column(after), found });
        }
        match digits[..] {
            [] => return Err(Error::BarePrefix { column: column(rest) }),
            [digit] if prefixed => bytes.push(digit),
            _ if digits.len() % 2 == 1 => return Err(Error::OddGroup { column: column(rest) }),
            _ => bytes.extend(digits.chunks(2).map(|pair| pair[0] << 4 | pair[1])),
        }
        rest = after.trim_start_matches(is_separator);
    }
    if bytes.is_empty() { Err(Error::Empty) } else { Ok(bytes) }
}

/// Two lower-case digits a byte, with nothing between.
pub fn write(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The values of the digits that `text` starts with. The 0 of a `0x` is not one.
fn leading_digits(text: &str) -> Vec<u8> {
    text.char_indices()
        .take_while(|&(at, _)| strip_prefix(&text[at..]).is_none())
        .map_while(|(_, digit)| Some(digit.to_digit(16)? as u8))
        .collect()
}

fn strip_prefix(text: &str) -> Option<&str> {
    ["0x", "0X", r"\x"].into_iter().find_map(|prefix| text.strip_prefix(prefix))
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || ":,-\"'[]{}".contains(c)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_usual_form_gives_the_same_bytes() {
        for text in [
            "85cc0002",
            " 85 CC\t00\u{a0}02 ",
            "85:cc:00:02",
            "85-CC-00-02",
            "85cc 0002",
            "0x85CC0002",
            "0X85 0Xcc 0X00 0X02",
            "0x850xcc0x000x02",
            "{0x85, 0xcc, 0x0, 0x2}",
            r#""\x85\xcc\x00\x02""#,
        ] {
            assert_eq!(parse(text), Ok(vec![0x85, 0xcc, 0, 2]), "{text}");
        }
    }

    #[test]
    fn anything_else_is_refused_at_its_column() {
        assert_eq!(parse("85\u{a0}cO"), Err(Error::NotADigit { column: 5, found: 'O' }));
        assert_eq!(parse("85 c 00 2"), Err(Error::OddGroup { column: 4 }));
        assert_eq!(parse("0x85c"), Err(Error::OddGroup { column: 1 }));
        assert_eq!(parse("85 0x"), Err(Error::BarePrefix { column: 4 }));
        assert_eq!(parse(" : "), Err(Error::Empty));
    }
}
