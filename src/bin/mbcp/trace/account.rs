//! The account for people: one call after another, each with its ladder.
//!
//! Calls overlap in the file, so their stories are held back, within a bound, to be told whole.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use mbcp::trace::{Event, Summary};

use super::story::Story;
use crate::input::counted;
use crate::report::{style, wrap};

/// Past this many bytes held back, the oldest call is told as far as it has come.
const MAX_HELD: usize = 8 << 20;

#[derive(Default)]
pub struct Account {
    /// By the number of their call.
    stories: BTreeMap<usize, Story>,
    /// The calls with something to tell.
    waiting: BTreeSet<usize>,
    held: usize,
    last_told: Option<usize>,
}

impl Account {
    pub fn take(&mut self, event: Event<'_>, out: &mut impl Write) -> io::Result<()> {
        let call = event.call();
        let story = self.stories.entry(call.number()).or_insert_with(|| Story::new(call));
        self.held -= story.held();
        story.add(event)?;
        self.held += story.held();
        if story.held() > 0 {
            self.waiting.insert(call.number());
        } else if story.is_closed() {
            self.stories.remove(&call.number());
        }
        while self.held > MAX_HELD && self.write_oldest(out)? {}
        Ok(())
    }

    /// Tells what is held of the oldest call, and says whether there was any.
    pub fn write_oldest(&mut self, out: &mut impl Write) -> io::Result<bool> {
        let Some(number) = self.waiting.pop_first() else { return Ok(false) };
        let Some(story) = self.stories.get_mut(&number) else { return Ok(true) };
        let before = self.last_told.replace(number);
        if before.is_some_and(|before| before != number) {
            writeln!(out)?;
        }
        self.held -= story.held();
        story.tell(out, before == Some(number))?;
        if story.is_closed() {
            self.stories.remove(&number);
        }
        Ok(true)
    }

    pub fn write_totals(&self, summary: &Summary, out: &mut impl Write) -> io::Result<()> {
        let mut counts = vec![
            counted(summary.calls(), "call"),
            counted(summary.negotiations(), "negotiation"),
            counted(summary.packets(), "floor packet"),
            counted(summary.errors(), "error"),
        ];
        if summary.warnings() > 0 {
            counts.push(counted(summary.warnings(), "warning"));
        }
        let mut line = counts.join(", ");
        if summary.unread() > 0 {
            let places = counted(summary.unread(), "place");
            line += &format!("; SIP or a floor line went unread in {places}");
        }
        let gap = if self.last_told.is_some() { "\n" } else { "" };
        writeln!(out, "{gap}{}", style::heading(wrap(&line, 0)))
    }
}
