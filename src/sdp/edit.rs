//! Changes to the host's own body, as replacements of spans. Every other byte is kept.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::binding::Labels;
use super::lines::{BYTE_ORDER_MARK, Lines, line_end_of};
use super::{Endpoint, FloorWriter, Sdp, Section};
use crate::WriteError;

struct Edit {
    span: Range<usize>,
    kind: EditKind,
    text: String,
}

/// In the order in which edits at one place apply.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum EditKind {
    Port,
    Label,
    Floor,
}

pub(crate) struct Editor<'s> {
    sdp: &'s Sdp<'s>,
    line_end: &'static str,
    /// What a new floor's `c=` line says, if the session has none to inherit.
    connection: Option<&'s str>,
    labels: Labels<'s>,
    added_labels: HashMap<usize, String>,
    added_names: HashSet<String>,
    edits: Vec<Edit>,
}

impl<'s> Editor<'s> {
    pub fn new(sdp: &'s Sdp<'s>) -> Result<Self, WriteError> {
        if sdp.is_lone_fmtp() {
            return Err(WriteError::LoneFmtp);
        }
        let of_any_section = || sdp.sections.iter().find_map(|section| connection(sdp, section));
        Ok(Self {
            sdp,
            line_end: line_end_of(sdp.body),
            connection: sdp.connection.is_none().then(of_any_section).flatten(),
            labels: Labels::of(&sdp.sections),
            added_labels: HashMap::new(),
            added_names: HashSet::new(),
            edits: Vec::new(),
        })
    }

    pub fn reject(&mut self, section: &Section<'_>) {
        if section.port.range().is_empty() {
            self.edit(section.media_line.range(), EditKind::Port, section.rejection_line());
        } else if !section.is_rejected {
            self.edit(section.port.range(), EditKind::Port, "0".to_owned());
        }
    }

    /// The label that names `section`. If it has none it gets `wanted`, or a free number.
    pub fn label(&mut self, section: &Section<'_>, wanted: &str) -> Result<String, WriteError> {
        if let Some(own) = section.label {
            return match section.label() {
                Some(label) if self.labels.section(own) == Some(section.index) => Ok(label.into()),
                _ => Err(WriteError::BadLabel { section: section.index() }),
            };
        }
        if let Some(added) = self.added_labels.get(&section.index()) {
            return Ok(added.clone());
        }
        let mut label = wanted.to_owned();
        let mut number = self.added_names.len();
        while self.labels.section(label.as_bytes()).is_some() || self.added_names.contains(&label) {
            number += 1;
            label = number.to_string();
        }
        let end = section.span().end;
        self.edit(end..end, EditKind::Label, format!("a=label:{label}{}", self.line_end));
        self.added_names.insert(label.clone());
        self.added_labels.insert(section.index(), label.clone());
        Ok(label)
    }

    /// Adds a floor after the body's first `sections_before` sections.
    pub fn insert_floor(&mut self, sections_before: usize, write: impl FnOnce(FloorWriter<'_>)) {
        let previous = self.sdp.sections[..sections_before].last();
        let at = previous.map_or(self.sdp.head_end, |section| section.span().end);
        self.put_floor(at..at, self.connection, write);
    }

    pub fn replace_with_floor(
        &mut self,
        section: &Section<'_>,
        write: impl FnOnce(FloorWriter<'_>),
    ) {
        let connection = self.connection.map(|any| connection(self.sdp, section).unwrap_or(any));
        self.put_floor(section.span(), connection, write);
    }

    fn put_floor(
        &mut self,
        span: Range<usize>,
        connection: Option<&str>,
        write: impl FnOnce(FloorWriter<'_>),
    ) {
        let mut text = String::new();
        write(FloorWriter { out: &mut text, line_end: self.line_end, connection });
        self.edit(span, EditKind::Floor, text);
    }

    fn edit(&mut self, span: Range<usize>, kind: EditKind, text: String) {
        self.edits.push(Edit { span, kind, text });
    }

    pub fn finish(mut self) -> Vec<u8> {
        // What is inserted at a place goes before what is replaced from there on.
        self.edits.sort_by_key(|edit| (edit.span.start, edit.span.end, edit.kind));
        let body = self.sdp.body;
        let (mut out, mut copied) = (Vec::with_capacity(body.len()), 0);
        for Edit { span, text, .. } in self.edits {
            out.extend_from_slice(&body[copied..span.start]);
            if span.is_empty() && !is_at_line_start(&out) {
                out.extend_from_slice(self.line_end.as_bytes());
            }
            out.extend_from_slice(text.as_bytes());
            copied = span.end;
        }
        out.extend_from_slice(&body[copied..]);
        out
    }
}

fn is_at_line_start(text: &[u8]) -> bool {
    matches!(text.last(), None | Some(b'\r' | b'\n')) || text == BYTE_ORDER_MARK
}

/// The value of the section's own `c=` line, if it has a readable address.
fn connection<'s>(sdp: &Sdp<'s>, section: &Section<'_>) -> Option<&'s str> {
    let mut lines = Lines::new(&sdp.body[section.media_line.range().end..section.span().end]);
    let value = lines.find(|line| line.kind == Some(b'c'))?.value;
    Endpoint::new(value, 0).and(str::from_utf8(value).ok())
}
