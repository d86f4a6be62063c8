//! MCPTT and MCVideo, through the library's public API.

mod packets;
mod support;
