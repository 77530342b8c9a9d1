//! The ways in which a document names other files, and how to point each at a new path.

use super::genre::Genre;
use super::mention::{path_in, without_location};
use super::{File, Snapshot};
use crate::base::paths;
use crate::base::text::{Edit, Span, span_in};
use crate::classify::{file_types, placeholders};
use crate::index::Id;
use crate::markdown::{Document, Link, holding};

/// Passed to [`Id::of_name`] for a name in prose, whose folder is not known.
const NO_SIBLINGS: usize = 0;

/// One place where a document names a file or a folder.
pub struct Reference {
    /// The path referred to, relative to the snapshot's root.
    pub target: String,
    /// Where the path is written.
    pub span: Span,
    form: Form,
}

/// How a reference is written.
enum Form {
    /// A markdown link, by its position in the document's links.
    Link(usize),
    /// An import, a code span or a bare file name, relative to this folder.
    From(String),
    /// Only this many of the path's last components: 2 for `b/c.md` meaning `a/b/c.md`.
    Tail(usize),
}

impl Reference {
    /// The edits that keep this reference correct after a move. `folder` is the document's new
    /// folder, and `moved` maps an old path to its new one. `None` if the new path cannot be
    /// written here safely.
    pub fn follow(
        &self,
        doc: &Document,
        folder: &str,
        moved: &dyn Fn(&str) -> String,
    ) -> Option<Vec<Edit>> {
        let target = moved(&self.target);
        let written = doc.slice(&self.span);
        let path = match &self.form {
            Form::Link(position) => {
                return repoint_link(doc, &doc.links[*position], folder, &target);
            }
            Form::From(base) => path_from(&moved(base), folder, written, &target),
            Form::Tail(count) => last_names(&target, *count),
        };
        if path == written {
            return Some(vec![]);
        }

        let path = paths::styled_like(written, &path);
        if path == written {
            return Some(vec![]);
        }
        if !self.can_hold(doc, &path) {
            return None;
        }
        Some(vec![Edit::replace(self.span.clone(), path)])
    }

    /// Whether `path` can stand here as it is. Outside a link nothing can be escaped: a space ends
    /// an import, a backtick a code span, and a pipe a table's cell.
    fn can_hold(&self, doc: &Document, path: &str) -> bool {
        let start = self.span.start;
        let is_import = doc.source()[..start].ends_with('@');
        let is_in_table = doc
            .tables
            .iter()
            .any(|table| (table.header.range.start..table.end()).contains(&start));
        !path.contains(|c| c == '`' || (c == ' ' && is_import) || (c == '|' && is_in_table))
    }
}

/// The edits that make a link in a document in `folder` lead to `target`.
fn repoint_link(doc: &Document, link: &Link, folder: &str, target: &str) -> Option<Vec<Edit>> {
    let old = link.local()?.path;
    let base = link_base(folder, &old);
    if paths::join(base, &old) == target {
        return Some(vec![]);
    }
    let mut new = paths::relative(base, target);
    if old.starts_with('/') {
        new.insert(0, '/');
    }
    link.repoint(doc, &new)
}

/// The folder that a link's path starts from, in a document in `folder`.
fn link_base<'a>(folder: &'a str, path: &str) -> &'a str {
    if path.starts_with('/') {
        paths::ROOT
    } else {
        folder
    }
}

/// The new text for `target`: relative to the old `base` if that still holds both the document and
/// the target, or else relative to the document's `folder`.
fn path_from(base: &str, folder: &str, written: &str, target: &str) -> String {
    let holds_both = paths::within(folder, base).is_some() && paths::within(target, base).is_some();
    let keeps_base = holds_both && !written.starts_with('.');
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

/// A document's links, definitions, images, imports, and the code spans and words that name a file.
pub fn in_file(snapshot: &Snapshot, file: &File) -> Vec<Reference> {
    let doc = &file.doc;
    let mut found: Vec<Reference> = (0..doc.links.len())
        .filter_map(|position| link_reference(snapshot, file, position))
        .collect();

    // A changelog's prose describes the past and is left alone. Only its links must keep working.
    if Genre::of(file, snapshot.layer) == Genre::Historical {
        return found;
    }
    for span in names_in_code(doc)
        .chain(doc.imports())
        .chain(numbered_names(doc))
    {
        let is_in_link = holding(&doc.links, span.start, |link| &link.range).is_some();
        if !is_in_link && let Some(reference) = name_reference(snapshot, file, &span) {
            found.push(reference);
        }
    }
    found
}

fn link_reference(snapshot: &Snapshot, file: &File, position: usize) -> Option<Reference> {
    let link = &file.doc.links[position];
    let path = link.local()?.path;
    if path.is_empty() {
        return None;
    }
    let span = link.destination_span.clone()?;
    let target = paths::join(link_base(file.folder(), &path), &path);
    // A real file may be named like a placeholder, as `$id.md` and `100%.md` are.
    if placeholders::is_placeholder(&path) && !snapshot.tree.exists(&target) {
        return None;
    }
    Some(Reference {
        target: snapshot.tree.spelling(target),
        span,
        form: Form::Link(position),
    })
}

/// Resolves a name outside a link. `None` unless it refers to an existing path.
fn name_reference(snapshot: &Snapshot, file: &File, span: &Span) -> Option<Reference> {
    let tree = &snapshot.tree;
    let written = file.doc.slice(span);
    for base in paths::ancestors(file.folder()) {
        let target = tree.spelling(paths::join(base, written));
        if tree.exists(&target) {
            return Some(Reference {
                target,
                span: span.clone(),
                form: Form::From(base.to_owned()),
            });
        }
    }

    // Through a project's link to the task: `.ctxlayer/domain/task/…`.
    let domain = tree.root.file_name()?.to_str()?;
    if snapshot.layer.is_store()
        && let Some((_, in_domain)) = written.split_once(&format!(".ctxlayer/{domain}/"))
    {
        let target = paths::normalise(in_domain);
        if !tree.exists(&target) {
            return None;
        }
        return Some(Reference {
            target,
            span: span.end - in_domain.len()..span.end,
            form: Form::From(paths::ROOT.to_owned()),
        });
    }

    let tail = written.trim_end_matches('/');
    Some(Reference {
        target: only_path_ending_with(snapshot, file, tail)?,
        span: span.clone(),
        form: Form::Tail(tail.split('/').count()),
    })
}

/// The path that ends with `tail`, if there is exactly one. In the store only the file's own task
/// is searched. In a project `tail` must have a slash, since a bare name is too ambiguous.
fn only_path_ending_with(snapshot: &Snapshot, file: &File, tail: &str) -> Option<String> {
    let scope = if snapshot.layer.is_store() {
        file.path.split('/').next()?
    } else if tail.contains('/') {
        paths::ROOT
    } else {
        return None;
    };
    let mut matches = snapshot
        .tree
        .ending_with(tail)
        .filter(|path| paths::within(path, scope).is_some());
    let first = matches.next()?;
    if matches.next().is_some() {
        return None;
    }
    Some(first)
}

/// The paths and numbered names that code spans start with.
fn names_in_code(doc: &Document) -> impl Iterator<Item = Span> {
    doc.code_spans.iter().filter_map(|code| {
        let name = without_location(doc.slice(&code.inner));
        let is_numbered =
            Id::of_name(name, NO_SIBLINGS).is_some() && name.contains(char::is_alphabetic);
        if !is_numbered && path_in(name).is_none() {
            return None;
        }
        Some(code.inner.start..code.inner.start + name.len())
    })
}

/// Words of plain prose such as `02-plan.md`, which can only be a numbered file's name.
fn numbered_names(doc: &Document) -> impl Iterator<Item = Span> {
    let source = doc.source();
    let words = source
        .split(|c: char| c.is_whitespace() || "()[]|,;:\"'*".contains(c))
        .map(|word| word.trim_end_matches(['.', '!', '?']));
    words
        .filter(|word| is_numbered_file_name(word))
        .map(|word| span_in(source, word))
        .filter(|span| !doc.is_literal(span.start) && !doc.slice(span).contains('`'))
}

fn is_numbered_file_name(word: &str) -> bool {
    word.contains('-')
        && file_types::has_known_extension(word)
        && Id::of_name(paths::name(word), NO_SIBLINGS).is_some()
        && !word.starts_with('@')
}
