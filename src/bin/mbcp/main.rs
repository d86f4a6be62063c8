//! The `mbcp` command.

fn main() {}
