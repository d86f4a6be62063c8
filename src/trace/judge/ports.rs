//! The floors that are open, found by the addresses of a packet.

use std::collections::{BTreeMap, HashMap};
use std::net::{IpAddr, SocketAddr};
use std::sync::Arc;

use crate::control::role::Role;
use crate::poc::negotiate::agreed::Agreed;
use crate::trace::dialog::Side;
use crate::trace::report::Call;

/// Where one side of a floor receives its packets.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct End {
    pub port: u16,
    /// `None` where the SDP has a name or no usable address. Any address matches then.
    pub ip: Option<IpAddr>,
}

impl End {
    const FIRST: Self = Self { port: 0, ip: None };

    /// The ends that an address matches, the closer first.
    fn matching(address: SocketAddr) -> [Self; 2] {
        [Some(address.ip()), None].map(|ip| Self { port: address.port(), ip })
    }
}

#[derive(Debug)]
pub struct OpenFloor {
    pub call: Arc<Call>,
    /// Its position among the `m=` lines.
    pub index: usize,
    pub agreed: Agreed,
    pub client: End,
    pub server: End,
    pub server_side: Side,
}

/// A later floor has a greater id.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FloorId(u64);

/// The floor that a packet belongs to.
pub struct Match<'a> {
    pub floor: &'a OpenFloor,
    pub sender: Role,
    /// The packet's one address that the SDP does not have, as behind a NAT.
    pub stranger: Option<SocketAddr>,
}

#[derive(Default)]
pub struct Ports {
    floors: HashMap<FloorId, Box<OpenFloor>>,
    /// Each floor twice, by one end and then the other, with the role of the first.
    ends: BTreeMap<(End, End, FloorId), Role>,
    last_id: FloorId,
}

impl Ports {
    /// Roughly the bytes that one floor takes here.
    pub const WEIGHT: usize = size_of::<OpenFloor>() + 256;

    pub fn open(&mut self, floor: OpenFloor) -> FloorId {
        self.last_id.0 += 1;
        let id = self.last_id;
        self.ends.insert((floor.server, floor.client, id), Role::Server);
        self.ends.insert((floor.client, floor.server, id), Role::Client);
        self.floors.insert(id, Box::new(floor));
        id
    }

    pub fn close(&mut self, id: FloorId) {
        if let Some(floor) = self.floors.remove(&id) {
            self.ends.remove(&(floor.server, floor.client, id));
            self.ends.remove(&(floor.client, floor.server, id));
        }
    }

    /// The latest floor between these addresses, or else the only one at either of them.
    pub fn find(&self, source: SocketAddr, destination: SocketAddr) -> Option<Match<'_>> {
        let found =
            |id, sender, stranger| Some(Match { floor: self.floors.get(&id)?, sender, stranger });
        for from in End::matching(source) {
            for to in End::matching(destination) {
                let ids = (from, to, FloorId(0))..=(from, to, self.last_id);
                if let Some((&(.., id), &sender)) = self.ends.range(ids).next_back() {
                    return found(id, sender, None);
                }
            }
        }
        if let Some((id, sender)) = self.only_floor_at(source) {
            return found(id, sender, Some(destination));
        }
        let (id, receiver) = self.only_floor_at(destination)?;
        let sender = if receiver == Role::Client { Role::Server } else { Role::Client };
        found(id, sender, Some(source))
    }

    /// A server may use one port for many calls, and then that port alone tells nothing.
    fn only_floor_at(&self, address: SocketAddr) -> Option<(FloorId, Role)> {
        let [end, _] = End::matching(address);
        let from_here = self.ends.range((end, End::FIRST, FloorId(0))..);
        let mut here = from_here.take_while(|((own, ..), _)| *own == end);
        let (&(.., id), &role) = here.next()?;
        here.next().is_none().then_some((id, role))
    }
}
