//! Puts entries on standard output, around a progress bar.

use std::io::{self, Write};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::entry::{Entry, Totals};
use super::json;
use super::text::Account;
use crate::{Failure, Status};

/// A shorter file is done before a bar could be read.
const LONG_FILE: u64 = 16 << 20;

/// How much output is gathered before it is written.
const BATCH: usize = 16 << 10;

pub struct Printer {
    /// `None` for JSON.
    account: Option<Account>,
    /// Whole entries only, so that the bar never lands in the middle of a line.
    pending: Vec<u8>,
    progress: ProgressBar,
}

impl Printer {
    /// The bar goes to standard error, and only if that is a terminal.
    pub fn new(as_json: bool, file_size: Option<u64>) -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {bytes}/{total_bytes}, {eta} left");
        let progress = match (file_size, style) {
            (Some(size @ LONG_FILE..), Ok(style)) => {
                ProgressBar::new(size).with_style(style).with_finish(ProgressFinish::AndClear)
            }
            _ => ProgressBar::hidden(),
        };
        Self { account: (!as_json).then(Account::default), pending: Vec::new(), progress }
    }

    pub fn progress(&self) -> &ProgressBar {
        &self.progress
    }

    pub fn print(&mut self, entry: &Entry<'_>) -> io::Result<()> {
        match &mut self.account {
            Some(account) => account.write(&mut self.pending, entry)?,
            None => {
                if let Some(object) = json::object(entry) {
                    serde_json::to_writer(&mut self.pending, &object)?;
                    self.pending.push(b'\n');
                }
            }
        }
        if self.pending.len() >= BATCH { self.flush() } else { Ok(()) }
    }

    /// Tells of a failure on standard error, in its place among the entries.
    pub fn refuse(&mut self, failure: Failure) -> io::Result<Status> {
        self.flush()?;
        Ok(self.progress.suspend(|| failure.report()))
    }

    pub fn finish(&mut self, totals: &Totals) -> io::Result<()> {
        self.progress.finish_and_clear();
        if self.account.is_some() && totals.calls > 0 {
            Account::write_totals(&mut self.pending, totals)?;
        }
        self.flush()
    }

    fn flush(&mut self) -> io::Result<()> {
        let text = std::mem::take(&mut self.pending);
        self.progress.suspend(|| match self.account {
            Some(_) => anstream::stdout().write_all(&text),
            None => io::stdout().write_all(&text),
        })
    }
}
