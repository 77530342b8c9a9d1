//! A document's claims about paths: where each is written, and whether it holds.
//!
//! They are read once, and serve `check`, `mv`, backlinks and `refresh` alike. So what a move can
//! break, a check sees. The names in an index's rows are claims too, but [`Inventory`] resolves them.
//!
//! [`Inventory`]: super::Inventory

mod blocks;
mod branches;
mod drawn_tree;
mod names;
mod rewrite;
mod scopes;
mod symbols;
pub mod tree_edits;
mod words;

pub use branches::of_rotted_trees;
pub use symbols::{Symbol, symbols};

use super::genre::Genre;
use super::links::{self, LinkSpelling};
use super::{File, Snapshot};
use crate::base::text::Span;

/// One place where a document names a file or a folder.
#[derive(Debug)]
pub struct Claim {
    /// Where the path is written.
    pub span: Span,
    pub form: Form,
    pub state: State,
    /// What it may mean, the likeliest first. A claim that holds has just the one that exists.
    pub readings: Vec<Reading>,
}

#[derive(Debug, PartialEq)]
pub enum Form {
    /// A link, an image or a definition, by its position in the document's links.
    Link(usize),
    /// `@path`.
    Import,
    /// A code span that holds just the path.
    Code,
    /// A word of a command or of other code, in a span or a block.
    Argument,
    /// A word of plain text or of a heading.
    Word,
    /// The folder at the start of a pattern, which may be empty.
    Glob { whole: Span },
    /// The same, in the front matter that says which files an agent's rule is for.
    Scope { whole: Span },
    /// A name in a drawn tree, with the text that follows it.
    Branch { comment: Span },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum State {
    Holds,
    /// Nothing is at any of its readings. A name outside a link may still be fine, since it may be
    /// ignored, short for a longer path, or no path at all.
    Fails,
    /// It cannot be judged, as when it leads into a submodule.
    Unchecked,
}

/// A path that a claim may mean, and how the claim spells it.
#[derive(Clone, Debug, PartialEq)]
pub struct Reading {
    /// From the snapshot's root.
    pub path: String,
    pub spelling: Spelling,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Spelling {
    Link(LinkSpelling),
    /// Relative to this folder.
    From(String),
    /// Only this many of the path's last names: 2 for `b/c.md` meaning `a/b/c.md`.
    Tail(usize),
    /// Drawn under this folder, so it cannot name a path in any other.
    Under(String),
}

impl Claim {
    /// The path that a move must keep this claim pointing at.
    pub fn target(&self) -> Option<&Reading> {
        // A broken link is carried too, so that it breaks no further.
        let is_followed = self.is_link() || (self.state == State::Holds && !self.span.is_empty());
        if is_followed {
            self.readings.first()
        } else {
            None
        }
    }

    /// The whole text of the claim, which for a pattern is more than its path.
    pub fn whole(&self) -> &Span {
        match &self.form {
            Form::Glob { whole } | Form::Scope { whole } => whole,
            _ => &self.span,
        }
    }

    pub fn is_link(&self) -> bool {
        matches!(self.form, Form::Link(_))
    }

    /// What the claim would mean in a document at another path, such as one that it once had.
    pub fn readings_from(&self, snapshot: &Snapshot, file: &File, document: &str) -> Vec<Reading> {
        let written = file.doc.slice(&self.span);
        match self.form {
            Form::Link(_) if document == file.path => self.readings.clone(),
            Form::Link(position) => links::readings(snapshot, document, &file.doc.links[position]),
            Form::Branch { .. } => branches::readings_from(&self.readings, file, document),
            _ => names::readings(document, written),
        }
    }
}

/// A document's claims, in the order in which they stand.
pub fn of<'a>(snapshot: &Snapshot, file: &'a File) -> &'a [Claim] {
    file.claims.get_or_init(|| {
        let mut claims = links::claims(snapshot, file);
        // A changelog's prose describes the past. Only its links must keep working.
        let genre = Genre::of(file, snapshot.layer);
        if genre != Genre::Historical {
            claims.extend(branches::claims(snapshot, file));
            claims.extend(names::claims(snapshot, file, genre));
        }
        // A branch of a tree is also a word in a code block. The first to be read stays.
        claims.sort_by_key(|claim| claim.span.start);
        claims.dedup_by_key(|claim| claim.span.start);
        claims
    })
}
