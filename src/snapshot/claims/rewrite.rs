//! Points a claim at another path, in the spelling that it has.

use super::{Claim, Form, Reading, Spelling, tree_edits};
use crate::base::paths;
use crate::base::text::Edit;
use crate::markdown::Document;
use crate::snapshot::links;

impl Claim {
    /// The edits that keep this claim true after a move. `document` is the document's new path, and
    /// `moved` maps an old path to its new one. `None` if the new path cannot be written here safely.
    pub fn follow(
        &self,
        doc: &Document,
        document: &str,
        moved: &dyn Fn(&str) -> String,
    ) -> Option<Vec<Edit>> {
        let Some(reading) = self.target() else {
            return Some(vec![]);
        };
        let spelling = match &reading.spelling {
            Spelling::From(base) => Spelling::From(moved(base)),
            Spelling::Under(parent) => Spelling::Under(moved(parent)),
            other => other.clone(),
        };
        let path = moved(&reading.path);
        self.repoint(doc, document, &Reading { path, spelling })
    }

    /// The edits that make this claim, in a document at the path `document`, mean `to`.
    pub fn repoint(&self, doc: &Document, document: &str, to: &Reading) -> Option<Vec<Edit>> {
        let text = self.spell(doc, document, to)?;
        if let Form::Link(position) = self.form {
            let link = &doc.links[position];
            if link.target()?.path == text {
                return Some(vec![]);
            }
            return link.repoint(doc, &text);
        }
        if text == doc.slice(&self.span) {
            return Some(vec![]);
        }
        if !self.can_hold(doc, &text) {
            return None;
        }
        if let Form::Branch { .. } = self.form {
            return Some(vec![tree_edits::rename(doc, &self.span, &text)]);
        }
        Some(vec![Edit::replace(self.span.clone(), text)])
    }

    /// How this claim would write `to`. It is the text that stands there, if that means `to` already.
    pub fn spell(&self, doc: &Document, document: &str, to: &Reading) -> Option<String> {
        let written = doc.slice(&self.span);
        let text = match (&to.spelling, &self.form) {
            (Spelling::Link(spelling), Form::Link(position)) => {
                return links::spell(spelling, &doc.links[*position], document, &to.path);
            }
            (Spelling::Link(_), _) => return None,
            (Spelling::From(_), _) if written.starts_with('/') => format!("/{}", to.path),
            (Spelling::From(base), _) => {
                path_from(base, paths::parent(document), written, &to.path)
            }
            (Spelling::Tail(count), _) => last_names(&to.path, *count),
            (Spelling::Under(parent), _) => name_under(parent, written, &to.path)?,
        };
        if text == written {
            return Some(text);
        }
        Some(paths::styled_like(written, &text))
    }

    /// Whether `path` can stand here as it is. Outside a link nothing can be escaped: a space ends
    /// a word, a backtick a code span, and a pipe a table's cell.
    fn can_hold(&self, doc: &Document, path: &str) -> bool {
        let is_one_word = self.form != Form::Code;
        let is_in_table = doc
            .tables
            .iter()
            .any(|table| (table.header.range.start..table.end()).contains(&self.span.start));
        !path.contains(|c| c == '`' || (c == ' ' && is_one_word) || (c == '|' && is_in_table))
    }
}

/// The new text for `target`: relative to the old `base` if that still holds both the document and
/// the target, or else relative to the document's `folder`.
fn path_from(base: &str, folder: &str, written: &str, target: &str) -> String {
    let holds_both = paths::within(folder, base).is_some() && paths::within(target, base).is_some();
    let keeps_base = holds_both && !written.starts_with("../");
    let base = if keeps_base { base } else { folder };
    if paths::join(base, written) == target {
        written.to_owned()
    } else {
        paths::relative(base, target)
    }
}

fn last_names(path: &str, count: usize) -> String {
    let names: Vec<&str> = path.split('/').collect();
    names[names.len().saturating_sub(count)..].join("/")
}

/// The new name of a branch, if its file stayed under the same parent and at the same depth.
fn name_under(parent: &str, written: &str, target: &str) -> Option<String> {
    let name = paths::within(target, parent)?;
    let depth = |path: &str| paths::normalise(path).matches('/').count();
    if depth(name) != depth(written) {
        return None;
    }
    Some(name.to_owned())
}
