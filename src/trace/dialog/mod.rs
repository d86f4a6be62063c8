//! Pairs the offers of a call with their answers (RFC 3261, 13.2.1; RFC 3262, 5; RFC 3311, 5).
//!
//! This is about SIP alone: what the bodies say plays no part in it.

mod exchange;
mod parties;

use std::collections::VecDeque;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use crate::trace::input::{Body, Place};
use crate::trace::sip::{CSeq, Message, Method, StartLine};
use exchange::{Exchange, Request, Response};
pub use parties::{Basis, Dialog, Parties, Roles, Side};

/// How many of a call's transactions are remembered.
const MAX_EXCHANGES: usize = 32;

/// How many of a call's messages and results are remembered, to know a repeat as one.
const MAX_RECENT: usize = 256;

/// How many dialogs one request may fork into.
pub const MAX_FORKS: usize = 32;

/// An SDP body as somebody sent it.
#[derive(Debug)]
pub struct Sent {
    pub(crate) side: Side,
    pub(crate) dialog: Dialog,
    pub(crate) message: String,
    pub(crate) place: Place,
    /// The CSeq number of that message.
    pub(crate) sequence: u32,
    pub(crate) body: Body,
    /// The same for every copy of this body, in whichever message.
    content: u64,
}

impl Sent {
    /// The side that it comes from, through any proxies.
    pub fn side(&self) -> Side {
        self.side
    }

    /// The name of its message, such as `200 OK to INVITE`.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Where that message stands in the file.
    pub fn place(&self) -> Place {
        self.place
    }

    /// The SDP.
    pub fn body(&self) -> &Body {
        &self.body
    }

    /// The same for each copy of an offer that a proxy passes on unchanged.
    fn identity(&self) -> u64 {
        digest((self.side, self.sequence, self.content))
    }

    fn weight(&self) -> usize {
        const NAMES_AND_NOTICES: usize = 256;
        size_of::<Self>() + self.body.text.len() + self.body.origin.len() + NAMES_AND_NOTICES
    }
}

/// What a message's SDP is to the negotiation.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// It is an offer.
    Offer,
    /// It is an answer.
    Answer,
    /// What this side already said in this transaction.
    Repeat,
    /// Differs from what this side already said in this transaction, which stands.
    Changed,
    /// In a message that carries neither offers nor answers, such as a failure response.
    Aside,
    /// In a response whose request is not in the file, so either an offer or an answer.
    Undecided,
    /// From a fork beyond the last that is followed.
    TooManyForks,
}

/// How an offer ended.
#[derive(Debug)]
pub enum Ending {
    Answered {
        offer: Arc<Sent>,
        answer: Arc<Sent>,
    },
    Unanswered {
        offer: Arc<Sent>,
        why: Why,
    },
    /// SDP that may have been an offer or an answer: its counterpart never turned up.
    Unpaired(Arc<Sent>),
}

/// Why an offer has no answer.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Why {
    /// A failure response, by its status and phrase.
    Refused(String),
    /// The message that had to carry the answer has no SDP.
    Omitted {
        /// Its name.
        message: String,
        /// Where it stands.
        place: Place,
    },
    /// The file holds no reply, or none that can be read.
    NotSeen,
    /// It may have been an answer itself: the request is not in the file.
    Unpaired,
}

/// What a message does to the floors that were agreed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum HangUp {
    Dialog(Dialog),
    Call,
}

/// What one message means for its call.
#[derive(Debug)]
pub struct Step {
    pub side: Side,
    pub part: Option<Part>,
    pub endings: Vec<Ending>,
    pub hang_up: Option<HangUp>,
}

/// All the messages with one Call-ID.
#[derive(Debug)]
pub struct Call {
    pub parties: Parties,
    exchanges: VecDeque<Exchange>,
    recent: VecDeque<u64>,
    /// The dialogs that a 2xx has confirmed and no BYE has ended.
    confirmed: Vec<Dialog>,
    is_over: bool,
}

impl Call {
    pub fn new(first: &Message) -> Self {
        let (exchanges, recent) = (VecDeque::with_capacity(1), VecDeque::new());
        let parties = Parties::new(first);
        Self { parties, exchanges, recent, confirmed: Vec::new(), is_over: false }
    }

    pub fn is_over(&self) -> bool {
        self.is_over
    }

    /// Roughly the bytes that it holds.
    pub fn weight(&self) -> usize {
        self.parties.weight()
            + self.exchanges.iter().map(Exchange::weight).sum::<usize>()
            + self.exchanges.capacity() * size_of::<Exchange>()
            + self.recent.capacity() * size_of::<u64>()
    }

    /// Takes the next message of the call, and its SDP. `None` means a retransmission.
    pub fn advance(&mut self, message: &mut Message, cseq: &CSeq) -> Option<Step> {
        let (requester, dialog) = self.parties.locate(message);
        let is_request = matches!(message.start, StartLine::Request(_));
        let side = if is_request { requester } else { requester.other() };
        let sdp = message.sdp.take().map(|body| {
            let content = digest(body.lines().collect::<Vec<_>>());
            let (place, sequence) = (message.place, cseq.number);
            Arc::new(Sent {
                side,
                dialog,
                message: message.to_string(),
                place,
                sequence,
                body,
                content,
            })
        });
        let content = sdp.as_ref().map(|sdp| sdp.content);
        let copy =
            (&message.start, cseq, requester, dialog, &message.branch, message.rseq, content);
        if !self.is_new(copy) {
            return None;
        }
        if message.is_focus {
            self.parties.mark_focus(side, dialog);
        }

        let part = sdp.is_some().then_some(Part::Aside);
        let mut step = Step { side, part, endings: Vec::new(), hang_up: None };
        let turn = Turn { message, cseq, requester, dialog, sdp };
        match message.start {
            StartLine::Request(_) => self.request(&turn, &mut step),
            StartLine::Response { status, .. } => self.response(&turn, status, &mut step),
        }
        step.endings.retain(|ending| self.is_news(ending));
        Some(step)
    }

    /// What is still open when the call is forgotten.
    pub fn finish(&mut self) -> Vec<Ending> {
        let mut endings: Vec<_> = self.exchanges.drain(..).flat_map(Exchange::finish).collect();
        endings.retain(|ending| self.is_news(ending));
        endings
    }

    fn request(&mut self, turn: &Turn<'_>, step: &mut Step) {
        let method = &turn.cseq.method;
        if matches!(method, Method::Ack | Method::Prack)
            && self.exchanges.iter_mut().any(|exchange| exchange.acknowledge(turn, step))
        {
            return;
        }
        match method {
            Method::Invite | Method::Update | Method::Prack => {
                self.is_over &= !turn.starts_call();
                let request = Request::of(turn);
                if turn.sdp.is_some() {
                    step.part = Some(Part::Offer);
                }
                // Captures from two interfaces, or a TCP gap, can put a response first.
                match self.exchanges.iter_mut().find(|exchange| exchange.awaits_request(turn)) {
                    Some(exchange) => exchange.set_request(request, step),
                    None => self.open(Exchange::new(turn, request), step),
                }
            }
            Method::Bye => {
                self.confirmed.retain(|&dialog| dialog != turn.dialog);
                self.is_over = self.confirmed.is_empty();
                step.hang_up = Some(HangUp::Dialog(turn.dialog));
            }
            Method::Ack | Method::Cancel | Method::Other(_) => {}
        }
    }

    fn response(&mut self, turn: &Turn<'_>, status: u16, step: &mut Step) {
        let response = match (&turn.cseq.method, status) {
            (Method::Invite, 101..200) => Response::Provisional,
            (Method::Invite | Method::Update | Method::Prack, 200..300) => Response::Success,
            (Method::Invite | Method::Update | Method::Prack, 300..) => Response::Failure,
            _ => return,
        };
        // The branch tells apart the hops of a capture taken at a proxy. Logs may leave it out.
        let exchanges = &self.exchanges;
        let index = (exchanges.iter().rposition(|e| e.matches(turn) && e.is_on_branch(turn)))
            .or_else(|| exchanges.iter().rposition(|exchange| exchange.matches(turn)));
        let index = index.unwrap_or_else(|| {
            self.open(Exchange::new(turn, Request::Unseen), step);
            self.exchanges.len() - 1
        });
        let exchange = &mut self.exchanges[index];
        exchange.respond(turn, response, step);

        match response {
            _ if turn.cseq.method != Method::Invite => {}
            Response::Success if !self.confirmed.contains(&turn.dialog) => {
                self.confirmed.truncate(MAX_FORKS - 1);
                self.confirmed.push(turn.dialog);
                self.is_over = false;
            }
            Response::Failure if exchange.starts_call() && self.confirmed.is_empty() => {
                (self.is_over, step.hang_up) = (true, Some(HangUp::Call));
            }
            _ => {}
        }
    }

    fn open(&mut self, exchange: Exchange, step: &mut Step) {
        if self.exchanges.len() == MAX_EXCHANGES {
            step.endings.extend(self.exchanges.pop_front().into_iter().flat_map(Exchange::finish));
        }
        self.exchanges.push_back(exchange);
    }

    /// Whether this was not yet reported for another hop of the same transaction.
    fn is_news(&mut self, ending: &Ending) -> bool {
        match ending {
            Ending::Answered { offer, answer } => {
                self.is_new(offer.identity());
                self.is_new((offer.identity(), answer.content, answer.dialog))
            }
            Ending::Unanswered { offer, why: Why::Omitted { .. } } => {
                self.is_new(offer.identity());
                self.is_new((offer.identity(), "omitted"))
            }
            Ending::Unanswered { offer: sdp, .. } | Ending::Unpaired(sdp) => {
                self.is_new(sdp.identity())
            }
        }
    }

    /// Remembers `what`, and says whether it was unknown.
    fn is_new(&mut self, what: impl Hash) -> bool {
        let digest = digest(what);
        let is_new = !self.recent.contains(&digest);
        if is_new {
            if self.recent.len() == MAX_RECENT {
                self.recent.pop_front();
            }
            self.recent.push_back(digest);
        }
        is_new
    }
}

/// A message, placed within its call.
struct Turn<'a> {
    message: &'a Message,
    cseq: &'a CSeq,
    /// Who sent the request of this transaction.
    requester: Side,
    dialog: Dialog,
    sdp: Option<Arc<Sent>>,
}

impl Turn<'_> {
    fn starts_call(&self) -> bool {
        self.message.start == StartLine::Request(Method::Invite) && self.message.to.tag.is_empty()
    }
}

/// Stands in for text that only has to be recognised again.
fn digest(what: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    what.hash(&mut hasher);
    hasher.finish()
}
