//! Values in plain words.

use mbcp::{Agreed, Param, Priority, Value};

/// What `param` says with this value, in an offer or an answer.
pub fn of(param: Param, value: Value) -> String {
    let pick = |on: &str, off: &str| {
        let is_off = matches!(value, Value::Flag(false) | Value::Number(0));
        if is_off { off.to_owned() } else { on.to_owned() }
    };
    match (param, value) {
        (_, Value::Priority(Priority::LISTEN_ONLY)) => {
            "listen only: may not ask to talk".to_owned()
        }
        (_, Value::Priority(priority)) => format!("may ask with up to {priority} priority"),
        (Param::Multimedia, _) => pick("PoC 2 multimedia extensions", "PoC 1.0 functions only"),
        (Param::MbcScheme, _) => "names the floor-control scheme".to_owned(),
        (Param::Queuing, _) => pick("requests queue while the floor is taken", "no queue"),
        (Param::Timestamp, _) => pick("the queue follows requests' timestamps", "no timestamps"),
        (Param::Granted, _) => pick("the answer grants the floor", "no grant in the answer"),
        (Param::Compfactor, _) => format!("buffered media is time-compressed by {value}"),
        (Param::SegPreload, _) => {
            pick("octets of media may precede a grant", "no media before a grant")
        }
        (Param::Txbufsize, _) => pick("octets are buffered until a grant", "no buffering"),
        (Param::Txbw, _) => pick("kbit/s for the client to send with", "no bandwidth stated"),
        (Param::PocSessPriority, _) => pick("primary session", "secondary session"),
        (Param::PocLock, _) => pick("locked to this session", "not locked"),
        (Param::LocalGrant, _) => pick("talk bursts may be granted locally", "no local grants"),
        (Param::ImpMbReq, _) => pick("the offer asks for the floor", "no implicit request"),
        (Param::StillAlive, _) => {
            pick("seconds between still-alive messages", "no still-alive messages")
        }
        (Param::MdrCtrl, _) => pick("a moderator controls the floor", "no moderator"),
        _ => String::new(),
    }
}

/// The priority, and whatever else is on.
pub fn summary(agreed: &Agreed) -> String {
    let phrases = agreed.params().filter_map(|(param, value)| match value? {
        Value::Flag(false) | Value::Number(0) => None,
        Value::Flag(true) => Some(param.to_string()),
        Value::Priority(Priority::LISTEN_ONLY) => Some("listen only".to_owned()),
        Value::Priority(priority) => Some(format!("{priority} priority")),
        other => Some(format!("{param}={other}")),
    });
    phrases.collect::<Vec<_>>().join(", ")
}
