//! The parts of a header's value (RFC 3261, 7.3.1).

/// Splits a value at each separator that is outside quotes.
pub fn split_unquoted<'a>(value: &'a str, separators: &[char]) -> impl Iterator<Item = &'a str> {
    let (mut is_quoted, mut is_escaped) = (false, false);
    value.split(move |c| {
        is_quoted ^= c == '"' && !is_escaped;
        is_escaped = is_quoted && c == '\\' && !is_escaped;
        !is_quoted && separators.contains(&c)
    })
}

/// What stands before the parameters, in lower case: a media type or a disposition.
pub fn token(value: &str) -> String {
    let token = value.split(';').next().unwrap_or_default();
    token.split_ascii_whitespace().collect::<String>().to_ascii_lowercase()
}

/// The URI of a From or To, without the display name.
pub fn uri(value: &str) -> &str {
    let bracketed = split_unquoted(value, &['<', '>']).nth(1);
    bracketed.or(value.split(';').next()).unwrap_or_default().trim()
}

/// A parameter of the header itself, not of a URI in angle brackets. The first one counts.
pub fn parameter<'a>(value: &'a str, name: &str) -> Option<&'a str> {
    let after_uri = split_unquoted(value, &['>']).last()?;
    split_unquoted(after_uri, &[';', ',']).skip(1).find_map(|parameter| {
        let (key, value) = parameter.split_once('=')?;
        key.trim().eq_ignore_ascii_case(name).then(|| value.trim().trim_matches('"'))
    })
}

/// Whether a Contact has the `isfocus` feature tag (RFC 3840), even misplaced inside the brackets.
pub fn is_focus(contact: &str) -> bool {
    split_unquoted(contact, &[';', ',', '>']).skip(1).any(|parameter| {
        let (key, value) = parameter.split_once('=').unwrap_or((parameter, "TRUE"));
        key.trim().eq_ignore_ascii_case("isfocus")
            && value.trim().trim_matches('"').eq_ignore_ascii_case("TRUE")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_display_name_or_a_uri_cannot_pose_as_a_parameter() {
        let to = r#""<a\";tag=no>" <sip:b@h;tag=uri> ; TAG = yes;tag=second"#;
        assert_eq!((uri(to), parameter(to, "tag")), ("sip:b@h;tag=uri", Some("yes")));
        assert_eq!(
            (uri("sip:b@h;tag=7"), parameter("sip:b@h;tag=7", "tag")),
            ("sip:b@h", Some("7"))
        );
        assert_eq!(parameter("<sip:b@h;tag=uri>", "tag"), None);
    }

    #[test]
    fn a_quoted_boundary_may_hold_separators() {
        let value = r#"multipart/mixed; type="a;b"; Boundary="=_x;>,y""#;
        assert_eq!(parameter(value, "boundary"), Some("=_x;>,y"));
    }

    #[test]
    fn isfocus_is_a_parameter_and_not_just_a_word() {
        assert!(is_focus("<sip:s@h;session=1-1>;+g.poc.talkburst; IsFocus"));
        assert!(is_focus(r#"sip:s@h;isfocus="TRUE""#));
        assert!(!is_focus(r#""a;isfocus;b" <sip:isfocus@h>;x-isfocus"#));
        assert!(!is_focus(r#"<sip:s@h>;isfocus="FALSE""#));
    }
}
