//! What the Via headers say about the hops that a message has come by (RFC 3261, 20.42).

use std::fmt;
use std::net::IpAddr;

use super::values::split_unquoted;

/// The host of a Via's sent-by.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Host {
    Address(IpAddr),
    /// In lower case.
    Name(String),
}

impl fmt::Display for Host {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Address(address) => address.fmt(f),
            Self::Name(name) => f.write_str(name),
        }
    }
}

/// The host in the first value of the header. Blanks may stand around the slashes and the colon.
pub fn sent_by(header: &str) -> Option<Host> {
    let transport = header.split([';', ',']).next()?.splitn(3, '/').nth(2)?.trim_start();
    let sent_by = transport.split_once(char::is_whitespace)?.1.trim();
    let host = match sent_by.strip_prefix('[') {
        Some(bracketed) => bracketed.split(']').next()?,
        None => sent_by.split(':').next()?.trim_end(),
    };
    let named = |_| Host::Name(host.to_ascii_lowercase());
    (!host.is_empty()).then(|| host.parse().map_or_else(named, Host::Address))
}

pub fn value_count(header: &str) -> usize {
    split_unquoted(header, &[',']).filter(|value| !value.trim().is_empty()).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sent_by_is_a_name_or_an_address_without_its_port() {
        let address = |text: &str| Some(Host::Address(text.parse().unwrap()));
        let name = Some(Host::Name("pc.example.com".into()));
        assert_eq!(sent_by("SIP / 2.0 / UDP PC.example.com : 4000;branch=a/b"), name);
        assert_eq!(sent_by("SIP/2.0/TCP [2001:db8::1]:5060"), address("2001:db8::1"));
        assert_eq!(sent_by("SIP/2.0/WS 192.0.2.1, SIP/2.0/UDP b"), address("192.0.2.1"));
        assert_eq!(sent_by("SIP/2.0/UDP ;branch=1"), None);
    }
}
