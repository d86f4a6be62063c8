use std::fmt;
use std::net::{IpAddr, SocketAddr};

use super::lines::words;

/// Ample for the longest domain name. Each floor reads the session's line anew, so without a
/// bound the work would not be linear.
const MAX_CONNECTION: usize = 512;

/// Where a party receives a floor's packets. It displays as `host:port`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Endpoint<'a> {
    host: Host<'a>,
    port: u16,
}

/// The address of a `c=` line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Host<'a> {
    /// An IPv4 or IPv6 address.
    Ip(IpAddr),
    /// A domain name, which the caller resolves.
    Name(&'a str),
}

impl<'a> Endpoint<'a> {
    /// Reads the value of a `c=` line (RFC 4566, section 5.7), such as `IN IP4 192.0.2.1`.
    pub(crate) fn new(connection: &'a [u8], port: u16) -> Option<Self> {
        if connection.len() > MAX_CONNECTION {
            return None;
        }
        let address = str::from_utf8(words(connection).nth(2)?).ok()?;
        let address = address.split_once('/').map_or(address, |(address, _ttl)| address);
        let unbracketed = address.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        let host = match unbracketed.unwrap_or(address).parse() {
            Ok(ip) => Host::Ip(ip),
            Err(_) if is_domain_name(address) => Host::Name(address),
            Err(_) => return None,
        };
        Some(Self { host, port })
    }

    /// The address or name.
    pub fn host(&self) -> Host<'a> {
        self.host
    }

    /// The UDP port.
    pub fn port(&self) -> u16 {
        self.port
    }

    /// The socket address, unless the host is a name.
    pub fn socket_addr(&self) -> Option<SocketAddr> {
        match self.host {
            Host::Ip(ip) => Some(SocketAddr::new(ip, self.port)),
            Host::Name(_) => None,
        }
    }
}

/// A name has a letter, so that a mistyped IPv4 address is not taken for one.
fn is_domain_name(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-._".contains(&byte))
        && text.bytes().any(|byte| byte.is_ascii_alphabetic())
}

impl fmt::Display for Endpoint<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.host {
            Host::Ip(ip) => write!(f, "{}", SocketAddr::new(ip, self.port)),
            Host::Name(name) => write!(f, "{name}:{}", self.port),
        }
    }
}

impl fmt::Display for Host<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ip(ip) => ip.fmt(f),
            Self::Name(name) => name.fmt(f),
        }
    }
}
