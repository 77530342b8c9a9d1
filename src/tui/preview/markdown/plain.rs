//! Rewrites a page as the plain markdown that the parser knows, and remembers where each part came from.

use std::collections::HashMap;

use super::{callouts, mdx};
use crate::base::text::{Edit, Span, pattern};
use crate::markdown::{Document, LinkKind, body_start, escape};

/// One round of edits.
struct Round {
    /// Each edit's range after the round, and before it.
    edits: Vec<(Span, Span)>,
}

pub struct Plain {
    pub text: String,
    /// The kind of the callout whose title is on a line of the source.
    pub callouts: HashMap<usize, String>,
    rounds: Vec<Round>,
}

impl Plain {
    pub fn of(doc: &Document) -> Self {
        let mut plain = Self {
            text: doc.source().to_owned(),
            callouts: HashMap::new(),
            rounds: vec![],
        };
        let mut edits = vec![Edit::replace(0..body_start(doc.source()), "")];
        edits.extend(wiki_links(doc));
        edits.extend(heading_ids(doc));
        if doc.is_mdx {
            edits.extend(mdx::edits(doc));
        }
        plain.apply(edits);

        let is_code = |offset| {
            crate::markdown::holding(&doc.code_blocks, plain.in_source(offset), |it| &it.range)
                .is_some()
        };
        let found = callouts::find(&plain.text, is_code);
        for (offset, kind) in found.kinds {
            plain
                .callouts
                .insert(doc.lines.line(plain.in_source(offset)), kind);
        }
        plain.apply(found.edits);
        plain
    }

    /// An edit that overlaps an earlier one is left out.
    fn apply(&mut self, mut edits: Vec<Edit>) {
        edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
        let mut round = Round { edits: vec![] };
        let mut text = String::with_capacity(self.text.len());
        let mut done = 0;
        for edit in edits {
            if edit.range.start < done {
                continue;
            }
            text += &self.text[done..edit.range.start];
            done = edit.range.end;
            round
                .edits
                .push((text.len()..text.len() + edit.text.len(), edit.range));
            text += &edit.text;
        }
        self.text = text + &self.text[done..];
        self.rounds.push(round);
    }

    /// An offset in new text gives the start of what that replaced.
    pub fn in_source(&self, mut offset: usize) -> usize {
        for Round { edits } in self.rounds.iter().rev() {
            let started = edits.partition_point(|(new, _)| new.start <= offset);
            if let Some((new, old)) = edits[..started].last() {
                offset = offset
                    .checked_sub(new.end)
                    .map_or(old.start, |past| old.end + past);
            }
        }
        offset
    }
}

fn wiki_links(doc: &Document) -> impl Iterator<Item = Edit> {
    let links = doc.links.iter().filter(|link| link.kind == LinkKind::Wiki);
    links.map(|link| {
        let parts: Vec<String> = link.url.splitn(2, '#').map(escape::destination).collect();
        let url = parts.join("#");
        let label = escape::label(doc.slice(&link.label));
        Edit::replace(link.range.clone(), format!("[{label}]({})", url))
    })
}

/// The `{#id}` that a site lets a heading end in.
fn heading_ids(doc: &Document) -> impl Iterator<Item = Edit> {
    doc.headings.iter().filter_map(|heading| {
        let text = Some(doc.slice(&heading.range)).filter(|text| text.contains('{'))?;
        let id = pattern!(r"(?m) +\{(?::|/\*)? *#[^{}\n]+\}[ \r]*$").find(text)?;
        let start = heading.range.start;
        Some(Edit::replace(start + id.start()..start + id.end(), ""))
    })
}
