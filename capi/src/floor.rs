//! A floor in use, for either protocol.

use mbcp::{Endpoint, Role, Value, mcptt};

use crate::border::Text;
use crate::status::{Failure, Status};

/// A floor in use. Its texts belong to the reply.
#[repr(C)]
pub struct Floor {
    /// Its position among the `m=` lines, from 0.
    section: usize,
    /// TBCP, MBCP, MCPTT or MCVideo.
    format: Text,
    /// The address or name to send its packets to. It is empty if there is none.
    peer_host: Text,
    /// 0 if there is no peer.
    peer_port: u16,
    /// Whether we may send packets, which is false on hold.
    sends: bool,
    /// Whether the peer may.
    receives: bool,
    /// Whether PoC's user may only listen, even where the SDP cannot say so. Deny its requests.
    is_listener: bool,
    /// PoC's `mbc_scheme`. It is empty if there is none.
    scheme: Text,
}

/// What a [`Floor`] borrows from.
pub struct Owned {
    section: usize,
    format: String,
    peer: Option<(String, u16)>,
    direction: mbcp::Direction,
    scheme: String,
    agreed: Agreed,
}

pub enum Agreed {
    Poc(mbcp::Agreed),
    Mcptt(mcptt::Agreed),
}

impl From<&mbcp::Agreed> for Agreed {
    fn from(agreed: &mbcp::Agreed) -> Self {
        Self::Poc(agreed.clone())
    }
}

impl From<&mcptt::Agreed> for Agreed {
    fn from(agreed: &mcptt::Agreed) -> Self {
        Self::Mcptt(agreed.clone())
    }
}

impl Owned {
    pub fn new(
        section: usize,
        agreed: impl Into<Agreed>,
        peer: Option<Endpoint<'_>>,
        direction: mbcp::Direction,
    ) -> Self {
        let agreed = agreed.into();
        let (format, scheme) = match &agreed {
            Agreed::Poc(it) => (it.format().to_string(), it.mbc_scheme().map(|it| it.to_string())),
            Agreed::Mcptt(it) => (it.format().to_string(), None),
        };
        let peer = peer.map(|peer| (peer.host().to_string(), peer.port()));
        Self { section, format, peer, direction, scheme: scheme.unwrap_or_default(), agreed }
    }

    pub fn borrowed(&self) -> Floor {
        let (host, peer_port) = self.peer.as_ref().map_or(("", 0), |(host, port)| (host, *port));
        Floor {
            section: self.section,
            format: Text::of(&self.format),
            peer_host: Text::of(host),
            peer_port,
            sends: self.direction.sends(),
            receives: self.direction.receives(),
            is_listener: matches!(&self.agreed, Agreed::Poc(it) if it.is_listener()),
            scheme: Text::of(&self.scheme),
        }
    }

    /// The value of the parameter with this key, if it has one.
    pub fn number(&self, key: &str) -> Result<Option<f64>, Failure> {
        let unknown = |error| Status::MbcpBadText.because(error);
        Ok(match (&self.agreed, key) {
            (Agreed::Mcptt(it), "ssrc_to_client") => {
                it.control_ssrc_to(Role::Client).map(f64::from)
            }
            (Agreed::Mcptt(it), "ssrc_to_server") => {
                it.control_ssrc_to(Role::Server).map(f64::from)
            }
            (Agreed::Mcptt(it), _) => match it.get(key.parse().map_err(unknown)?) {
                Some(mcptt::Value::Flag(on)) => Some(on.into()),
                Some(mcptt::Value::Priority(priority)) => Some(priority.level().into()),
                Some(mcptt::Value::Ssrc(ssrc)) => Some(ssrc.into()),
                _ => None,
            },
            (Agreed::Poc(it), _) => match it.get(key.parse().map_err(unknown)?) {
                Some(Value::Flag(on)) => Some(on.into()),
                Some(Value::Priority(priority)) => Some(priority.level().into()),
                Some(Value::Number(number)) => Some(number.into()),
                Some(Value::Compfactor(factor)) => Some(factor.get()),
                _ => None,
            },
        })
    }
}
