//! SIP messages and SDP bodies between a client, Ann, and a server.

use std::fmt;

pub const ANN: &str = "192.0.2.1";
pub const SERVER: &str = "192.0.2.2";

/// A speech stream and a TBCP floor. The fmtp is on line 9.
pub fn sdp(address: &str, port: u16, parameters: &str) -> String {
    let family = if address.contains(':') { "IP6" } else { "IP4" };
    format!(
        "v=0\r\no=- 1 1 IN {family} {address}\r\ns=-\r\nc=IN {family} {address}\r\nt=0 0\r\n\
         m=audio 49170 RTP/AVP 97\r\na=rtpmap:97 AMR/8000\r\n\
         m=application {port} udp TBCP\r\na=fmtp:TBCP {parameters}\r\n"
    )
}

/// Ann's SDP, with her floor on port 4000.
pub fn ann(parameters: &str) -> String {
    sdp(ANN, 4000, parameters)
}

/// The server's SDP, with its floor on port 6000.
pub fn server(parameters: &str) -> String {
    sdp(SERVER, 6000, parameters)
}

/// The same SDP under the next version.
pub fn later(sdp: String) -> String {
    sdp.replacen("o=- 1 1 ", "o=- 1 2 ", 1)
}

#[derive(Clone)]
pub struct Sip {
    start: String,
    call_id: String,
    cseq: u32,
    method: &'static str,
    branch: String,
    from: String,
    to: String,
    headers: String,
    content_type: &'static str,
    body: String,
    pub is_from_ann: bool,
}

const ANN_URI: &str = "<sip:ann@example.com>";
const SERVER_URI: &str = "<sip:crew@example.net>";

impl Sip {
    /// The INVITE with which Ann starts a call.
    pub fn invite(call_id: &str) -> Self {
        Self { to: SERVER_URI.into(), ..Self::from_ann(call_id, 1, "INVITE") }
    }

    /// Ann's request within the dialog.
    pub fn from_ann(call_id: &str, cseq: u32, method: &'static str) -> Self {
        Self {
            start: format!("{method} sip:crew@example.net SIP/2.0"),
            call_id: call_id.into(),
            cseq,
            method,
            branch: format!("z9hG4bK-{method}-{cseq}"),
            from: format!("{ANN_URI};tag=ann"),
            to: format!("{SERVER_URI};tag=crew"),
            headers: String::new(),
            content_type: "application/sdp",
            body: String::new(),
            is_from_ann: true,
        }
    }

    /// The server's request within the dialog.
    pub fn from_server(call_id: &str, cseq: u32, method: &'static str) -> Self {
        let mirror = Self::from_ann(call_id, cseq, method);
        let start = format!("{method} sip:ann@example.com SIP/2.0");
        Self {
            start,
            from: mirror.to.clone(),
            to: mirror.from.clone(),
            is_from_ann: false,
            ..mirror
        }
    }

    pub fn reply(&self, status: &str) -> Self {
        let to = if self.to.contains(";tag") {
            self.to.clone()
        } else {
            format!("{};tag=crew", self.to)
        };
        Self {
            start: format!("SIP/2.0 {status}"),
            to,
            headers: String::new(),
            content_type: "application/sdp",
            body: String::new(),
            is_from_ann: !self.is_from_ann,
            ..self.clone()
        }
    }

    pub fn ok(&self) -> Self {
        self.reply("200 OK")
    }

    pub fn sdp(self, body: impl Into<String>) -> Self {
        self.body("application/sdp", body)
    }

    pub fn body(self, content_type: &'static str, body: impl Into<String>) -> Self {
        Self { content_type, body: body.into(), ..self }
    }

    pub fn header(self, header: &str) -> Self {
        Self { headers: format!("{}{header}\r\n", self.headers), ..self }
    }

    pub fn focus(self) -> Self {
        self.header("Contact: <sip:session@example.net;session=chat>;isfocus")
    }

    /// The same message in another fork of the call.
    pub fn fork(self, tag: &str) -> Self {
        Self { to: format!("{SERVER_URI};tag={tag}"), ..self }
    }

    /// The same message on another hop.
    pub fn branch(self, branch: &str) -> Self {
        Self { branch: format!("z9hG4bK-{branch}"), ..self }
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.to_string().into_bytes()
    }
}

/// Without extra headers, Content-Length is on line 7 and a body starts on line 10.
impl fmt::Display for Sip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { start, call_id, cseq, method, branch, from, to, headers, body, .. } = self;
        write!(
            f,
            "{start}\r\nVia: SIP/2.0/UDP {ANN};branch={branch}\r\nFrom: {from}\r\nTo: {to}\r\n\
             Call-ID: {call_id}\r\nCSeq: {cseq} {method}\r\n{headers}Content-Length: {}\r\n",
            body.len()
        )?;
        if !body.is_empty() {
            write!(f, "Content-Type: {}\r\n", self.content_type)?;
        }
        write!(f, "\r\n{body}")
    }
}

/// The messages, with a logger's line before each.
pub fn log(messages: &[Sip]) -> String {
    messages
        .iter()
        .map(|message| format!("12:00:00 DEBUG transport: message\r\n{message}"))
        .collect()
}
