//! Random offers, valid or not.

use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::HEAD;

/// A list of parameters, mostly sound, with the two flags that others need often on.
pub fn params() -> impl Strategy<Value = String> {
    let flag = "(timestamp|[tm]b_granted|poc_sess_priority|poc_lock|local_grant|imp_mb_req|mdr_ctrl)=[0111]";
    let number = "([tm]b_(seg_preload|txbufsize|txbw|compfactor|bufsize)|still_alive)=[0-4]";
    let odd = "(queuing|multimedia|timestamp|x-acme|TB_PRIORITY)(=(0|7|\"1\"|))?";
    let item = prop_oneof![
        6 => flag,
        6 => number,
        3 => "[tm]b_priority=[0-3]",
        1 => "mbc_scheme=(taxi|fire|\" a\")",
        2 => odd,
    ];
    let needs = "(multimedia=1;|multimedia=1;|)(queuing=1;|queuing=1;|)";
    (vec(item, 0..9), needs).prop_map(|(items, needs)| format!("{}; {needs}", items.join("; ")))
}

fn floor() -> impl Strategy<Value = String> {
    let place = prop_oneof![12 => "2000 udp", 1 => "(0 udp|x udp|2000 tcp)"];
    let binding = "(a=floorid:[0-3] mstrm:[a-d]( [a-d])?\r\n){0,2}";
    (place, "(TBCP|MBCP|MBCP TBCP|TBCP MBCP)", params(), params(), binding).prop_map(
        |(place, formats, tbcp, mbcp, binding)| {
            let lines =
                [("TBCP", tbcp), ("MBCP", mbcp)].into_iter().filter(|it| formats.contains(it.0));
            let fmtps: String =
                lines.map(|(format, list)| format!("a=fmtp:{format} {list}\r\n")).collect();
            format!("m=application {place} {formats}\r\n{fmtps}{binding}")
        },
    )
}

/// A whole offer, and a host's own answer to its media.
#[derive(Clone, Debug)]
pub struct Session {
    pub offer: String,
    pub local: String,
}

pub fn session() -> impl Strategy<Value = Session> {
    let media = "m=(audio|audio|video|message) (0|4|6|8|10) RTP/AVP 96\r\n(i=speech\r\n)?(a=label:[a-c]\r\n)?";
    (vec(media, 0..4), vec(floor(), 1..4))
        .prop_flat_map(|(media, floors)| Just([media, floors].concat()).prop_shuffle())
        .prop_map(|sections| {
            let media = sections.iter().filter(|it| !it.starts_with("m=application"));
            let kinds = media.map(|it| it.split(' ').next().unwrap());
            let local: String = kinds.map(|kind| format!("{kind} 5000 RTP/AVP 96\r\n")).collect();
            Session {
                offer: format!("{HEAD}{}", sections.concat()),
                local: format!("{HEAD}{local}"),
            }
        })
}
