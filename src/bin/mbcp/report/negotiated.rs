//! One face for a PoC floor and an MCPTT channel, whose types have the same methods.

use mbcp::mcptt::ChannelOutcome;
use mbcp::{Endpoint, FloorOutcome, Rejection};
use serde_json::{Value, json};

use super::{json, meaning};

/// What became of an offered floor or channel, in the words that the commands print.
pub trait Negotiated {
    fn index(&self) -> usize;

    fn peer(&self) -> Option<Endpoint<'_>>;

    fn why_rejected(&self) -> Option<String>;

    /// The format and what is in force, if it is accepted.
    fn format_and_summary(&self) -> Option<(String, String)>;

    /// Each parameter with its offered, answered and agreed value, and the reason.
    fn decision_rows(&self) -> Vec<[String; 5]>;

    /// The keys that floors and channels have in common.
    fn object(&self) -> Value;
}

macro_rules! negotiated {
    ($outcome:ident, $summary:path, $why:expr) => {
        impl Negotiated for $outcome<'_> {
            fn index(&self) -> usize {
                self.index()
            }

            fn peer(&self) -> Option<Endpoint<'_>> {
                self.peer()
            }

            fn why_rejected(&self) -> Option<String> {
                self.rejection().map($why)
            }

            fn format_and_summary(&self) -> Option<(String, String)> {
                self.agreed().map(|agreed| (agreed.format().to_string(), $summary(agreed)))
            }

            fn decision_rows(&self) -> Vec<[String; 5]> {
                let rows = self.decisions().map(|decision| {
                    [
                        decision.param().to_string(),
                        cell(decision.offered()),
                        cell(decision.answered()),
                        cell(self.agreed().and_then(|agreed| agreed.get(decision.param()))),
                        decision.reason().to_string(),
                    ]
                });
                rows.collect()
            }

            fn object(&self) -> Value {
                json!({
                    "index": self.index(),
                    "accepted": self.agreed().is_some(),
                    "rejection": self.rejection(),
                    "format": self.agreed().map(|agreed| agreed.format()),
                    "agreed": self.agreed().map(|agreed| json::params(agreed.params())),
                    "decisions": self.decisions().collect::<Vec<_>>(),
                    "peer": self.peer().map(endpoint),
                })
            }
        }
    };
}

negotiated!(FloorOutcome, meaning::summary, |why| why.to_string());
negotiated!(ChannelOutcome, meaning::channel_summary, |why| match why {
    // Its own words go on to speak of MBCP.
    Rejection::NoAcceptableFormat => "the policy accepts none of its formats".to_owned(),
    _ => why.to_string(),
});

fn cell(value: Option<impl ToString>) -> String {
    value.map_or("-".to_owned(), |value| value.to_string())
}

fn endpoint(peer: Endpoint<'_>) -> Value {
    json!({ "host": peer.host().to_string(), "port": peer.port() })
}
