//! A PoC server's signalling on rsipstack: INVITE, re-INVITE, OPTIONS and BYE over UDP.
//!
//!     cargo run --example sip_server -- 127.0.0.1:5060
//!
//! It negotiates AMR speech and its floor, and opens no socket for either.

#[path = "sip_server/media.rs"]
mod media;
#[path = "sip_server/multipart.rs"]
mod multipart;

use std::collections::HashMap;
use std::error::Error;
use std::net::SocketAddr;

use mbcp::{Agreed, Answer, Format, Policy, Priority, Role, Sdp};
use rsipstack::EndpointBuilder;
use rsipstack::dialog::DialogId;
use rsipstack::sip::{Header, HeadersExt, Method, Request, StatusCode};
use rsipstack::transaction::transaction::Transaction;
use rsipstack::transport::{TransportLayer, udp::UdpConnection};

const FLOOR_PORT: u16 = 20000;

type Result<T> = std::result::Result<T, Box<dyn Error>>;
/// A status, and its SDP if it has any.
type Reply = (StatusCode, Option<Vec<u8>>);

struct Server {
    address: SocketAddr,
    policy: Policy,
    calls: HashMap<DialogId, Call>,
    sessions_begun: u64,
}

struct Call {
    origin: media::Origin,
    /// Our last answer, without its floors.
    local: String,
    agreed: Agreed,
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<()> {
    let text = std::env::args().nth(1).unwrap_or("127.0.0.1:5060".into());
    let address = text.parse().map_err(|_| format!("{text} is not an address:port"))?;
    let socket = UdpConnection::create_connection(address, None, None).await?;
    let address = socket.get_addr().get_socketaddr()?;
    let transport = TransportLayer::new(Default::default());
    transport.add_transport(socket.into());
    let endpoint = EndpointBuilder::new().with_transport_layer(transport).build();
    let mut incoming = endpoint.incoming_transactions()?;
    tokio::spawn(async move { endpoint.serve().await });
    println!("listening on {address}");

    let policy = Policy::poc1(Role::Server).max_priority(Priority::HIGH);
    let policy = policy.formats([Format::Tbcp, Format::Mbcp]).multimedia(true);
    let mut server = Server { address, policy, calls: HashMap::new(), sessions_begun: 0 };
    while let Some(mut transaction) = incoming.recv().await {
        if let Err(error) = server.serve(&mut transaction).await {
            eprintln!("{}: {error}", transaction.original.method);
            _ = transaction.reply(StatusCode::BadRequest).await;
        }
        // While it is polled, the transaction repeats its reply until the ACK.
        tokio::spawn(async move { while transaction.receive().await.is_some() {} });
    }
    Ok(())
}

impl Server {
    async fn serve(&mut self, transaction: &mut Transaction) -> Result<()> {
        let mut id = DialogId::try_from(&*transaction)?;
        let is_unknown = !id.local_tag.is_empty() && !self.calls.contains_key(&id);
        if id.local_tag.is_empty() {
            let tag = rsipstack::transaction::make_tag();
            id.local_tag = tag.to_string();
            transaction.original.to_header_mut()?.mut_tag(tag)?;
        }
        let (status, body) = match transaction.original.method {
            _ if is_unknown => (StatusCode::CallTransactionDoesNotExist, None),
            Method::Invite => self.invite(id, &transaction.original)?,
            Method::Options => self.options()?,
            Method::Bye if self.calls.remove(&id).is_some() => (StatusCode::OK, None),
            Method::Bye => (StatusCode::CallTransactionDoesNotExist, None),
            _ => (StatusCode::MethodNotAllowed, None),
        };
        let mut headers = vec![
            Header::Contact(format!("<sip:{}>;isfocus", self.address).into()),
            Header::Allow("INVITE, ACK, CANCEL, OPTIONS, BYE".into()),
            Header::Accept("application/sdp, multipart/mixed".into()),
        ];
        headers.extend(body.is_some().then(|| Header::ContentType("application/sdp".into())));
        Ok(transaction.reply_with(status, headers, body).await?)
    }

    fn invite(&mut self, id: DialogId, request: &Request) -> Result<Reply> {
        if request.body.is_empty() {
            // A full server would make the offer here.
            return Ok((StatusCode::NotAcceptableHere, None));
        }
        let content_type = request.header_value("Content-Type").unwrap_or_default();
        let body = String::from_utf8_lossy(&request.body);
        let Some(body) = multipart::find_sdp(&content_type, &body) else {
            return Ok((StatusCode::UnsupportedMediaType, None));
        };
        let offer = Sdp::parse(body)?;

        // Only speech is served, so a floor for anything else is rejected.
        let no_floor = Policy::server().formats([]);
        let answer = Answer::per_floor(&offer, |floor| match floor.controls_speech() {
            true => &self.policy,
            false => &no_floor,
        });
        let name = id.call_id.escape_debug().to_string();
        answer.diagnostics().iter().for_each(|fault| eprintln!("{name}: {fault}"));

        let earlier = self.calls.get(&id);
        let origin = earlier.map(|call| call.origin.next_version()).unwrap_or_else(|| {
            self.sessions_begun += 1;
            media::Origin::new(self.address.ip(), self.sessions_begun)
        });
        let agreed = answer.floors().iter().find_map(|floor| floor.agreed()).cloned();
        let (Some(agreed), Some(local)) = (agreed, media::answer(&offer, origin)) else {
            // A refused re-INVITE leaves the call as it was, and the 488 describes it.
            let in_use = earlier.map(|call| call.agreed.in_use(FLOOR_PORT).write_into(&call.local));
            return Ok((StatusCode::NotAcceptableHere, in_use.transpose()?));
        };
        let body = answer.write_into(&local, (FLOOR_PORT..).step_by(2))?;

        for change in earlier.iter().flat_map(|call| agreed.changes_since(&call.agreed)) {
            eprintln!("{name}: {change}");
        }
        self.calls.insert(id, Call { origin, local, agreed });
        Ok((StatusCode::OK, Some(body)))
    }

    fn options(&self) -> Result<Reply> {
        let local = media::capabilities(media::Origin::new(self.address.ip(), 0));
        let body = self.policy.capabilities().map(|floor| floor.write_into(local));
        Ok((StatusCode::OK, body.transpose()?))
    }
}
