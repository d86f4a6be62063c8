//! The `PoC1` floor-control packets.
