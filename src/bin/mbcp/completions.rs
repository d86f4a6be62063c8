//! `mbcp completions`.

use std::io::{self, Write};

use clap::CommandFactory;

use crate::{Cli, Failure, Status};

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  mbcp completions bash > ~/.local/share/bash-completion/completions/mbcp"
)]
pub struct Args {
    /// The shell that will run the script
    shell: clap_complete::Shell,
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    // The generator panics on a closed pipe, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "mbcp", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Status::Success)
}
