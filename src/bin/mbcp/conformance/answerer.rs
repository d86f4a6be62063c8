//! The command under test: one process for each offer.

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use super::capture::Capture;
use super::group::{Group, Signals};
use crate::Failure;
use crate::report::{self, escape};

/// The most that a body may have.
const STDOUT_LIMIT_MIB: usize = 1;
const STDERR_LIMIT_MIB: usize = 16;
/// How long output is awaited after the exit, from a child such as `tee`.
const LINGER: Duration = Duration::from_millis(250);
const POLL: Duration = Duration::from_millis(1);

pub struct Answerer {
    command: Command,
    timeout: Duration,
    signals: Signals,
    attempts: Vec<Attempt>,
    /// Why the command cannot be run at all, which is no fault of an answer.
    obstacle: Option<io::Error>,
}

/// What is known of one run of the command, beside its reply.
pub struct Attempt {
    pub time: Duration,
    /// The end of its standard error.
    pub stderr: String,
}

/// Why the command gave neither an answer nor a refusal.
#[derive(Debug, thiserror::Error)]
enum Fault {
    #[error("the command was stopped after {} s", .0.as_secs_f64())]
    Late(Duration),
    #[error("the command was stopped after {0} MiB on standard {1}")]
    Endless(usize, &'static str),
    #[error("the command ended with {0}")]
    Ended(ExitStatus),
    #[error("the command exited 0 and printed nothing")]
    Silent,
}

/// An answer, a refusal, or what the command did instead.
type Reply = Result<Option<Vec<u8>>, String>;

impl Answerer {
    pub fn new(words: &[OsString], timeout: Duration) -> Result<Self, Failure> {
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]).stdin(Stdio::piped());
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        let signals = Signals::watch().map_err(|error| Failure::at("signals", error))?;
        Ok(Self { command, timeout, signals, attempts: Vec::new(), obstacle: None })
    }

    pub fn answer(&mut self, offer: &[u8]) -> Reply {
        if self.obstacle.is_some() {
            return Ok(None);
        }
        self.attempt(offer).unwrap_or_else(|error| {
            self.obstacle = Some(error);
            Ok(None)
        })
    }

    /// One for each offer, unless the command could not be run.
    pub fn into_attempts(self) -> Result<Vec<Attempt>, Failure> {
        let program = self.command.get_program().display();
        match self.obstacle {
            Some(error) => Err(Failure::at(format_args!("cannot run `{program}`"), error)),
            None => Ok(self.attempts),
        }
    }

    fn attempt(&mut self, offer: &[u8]) -> io::Result<Reply> {
        let start = Instant::now();
        let mut group = Group::spawn(&mut self.command, &self.signals)?;
        let stdout = Capture::of(group.leader.stdout.take(), STDOUT_LIMIT_MIB, "output")?;
        let stderr = Capture::of(group.leader.stderr.take(), STDERR_LIMIT_MIB, "error")?;
        // An offer fits in a pipe, so this does not block. The command need not read it.
        _ = group.leader.stdin.take().map(|mut stdin| stdin.write_all(offer));
        let end = self.wait(&mut group, [&stdout, &stderr])?;
        drop(group);

        let stderr = stderr.tail();
        let reply = end.and_then(|status| match (status.code(), stdout.bytes().clone()) {
            (Some(0), body) if body.is_empty() => Err(Fault::Silent),
            (Some(0), body) => Ok(Some(body)),
            (Some(1), _) => Ok(None),
            _ => Err(Fault::Ended(status)),
        });
        if let Err(late @ Fault::Late(_)) = &reply {
            // Nothing else shows why the run takes so long.
            _ = report::remarks(&[format!("offer {}: {late}", self.attempts.len() + 1)]);
        }
        let reply = reply.map_err(|fault| with_last_words(&fault, &stderr));
        self.attempts.push(Attempt { time: start.elapsed(), stderr });
        Ok(reply)
    }

    fn wait(
        &self,
        group: &mut Group<'_>,
        outputs: [&Capture; 2],
    ) -> io::Result<Result<ExitStatus, Fault>> {
        let (start, mut exited_at) = (Instant::now(), None);
        loop {
            // Asked first, so that the limits are held against all that was read.
            let is_read = outputs.iter().all(|output| output.is_closed());
            if let Some(output) = outputs.iter().find(|output| output.is_over_limit()) {
                return Ok(Err(Fault::Endless(output.limit_mib, output.name)));
            }
            if let Some(status) = group.try_wait()? {
                if is_read || exited_at.get_or_insert_with(Instant::now).elapsed() > LINGER {
                    return Ok(Ok(status));
                }
            } else if start.elapsed() > self.timeout {
                return Ok(Err(Fault::Late(self.timeout)));
            }
            thread::sleep(POLL);
        }
    }
}

fn with_last_words(fault: &Fault, stderr: &str) -> String {
    match stderr.lines().map(str::trim).rfind(|line| !line.is_empty()) {
        Some(line) => format!("{fault}: {}", escape(&line.chars().take(200).collect::<String>())),
        None => fault.to_string(),
    }
}
