//! SDP with no floor protocol in it: a borrowed view of a body, and edits to one.

pub(crate) mod address;
pub(crate) mod binding;
pub(crate) mod body;
mod connections;
pub(crate) mod direction;
pub(crate) mod draft;
pub(crate) mod edit;
pub(crate) mod few;
pub(crate) mod grammar;
pub(crate) mod history;
pub(crate) mod items;
mod labels;
pub(crate) mod layout;
pub(crate) mod lines;
pub(crate) mod origin;
pub(crate) mod outgoing;
pub(crate) mod section;
pub(crate) mod section_set;
