//! The ways in which a document names other files, and how to point each at a new path.

use std::collections::HashSet;

use rayon::prelude::*;

use super::Inventory;
use super::genre::Genre;
use super::indexes;
use super::{File, Snapshot, path_in};
use crate::base::paths;
use crate::base::text::{Edit, Span};
use crate::classify;
use crate::index::Id;
use crate::markdown::{Document, holding};

pub struct Reference {
    pub target: String,
    pub span: Span,
    form: Form,
}

enum Form {
    /// A position in the document's links.
    Link(usize),
    /// An import, a code span or a bare file name, written from this folder.
    From(String),
    /// The same, written as so many of the path's last names.
    Tail(usize),
}

impl Reference {
    /// The edits for a document that will be in `folder`, when every path becomes what `moved` gives.
    pub fn follow(
        &self,
        doc: &Document,
        folder: &str,
        moved: &dyn Fn(&str) -> String,
    ) -> Vec<Edit> {
        let (target, written) = (moved(&self.target), doc.slice(&self.span));
        let path = match &self.form {
            Form::Link(link) => {
                let (link, old) = (
                    &doc.links[*link],
                    doc.links[*link]
                        .local()
                        .map(|url| url.path)
                        .unwrap_or_default(),
                );
                let (base, lead) = if old.starts_with('/') {
                    ("", "/")
                } else {
                    (folder, "")
                };
                let stale = paths::join(base, &old) != target;
                return stale
                    .then(|| {
                        link.repoint(doc, &format!("{lead}{}", paths::relative(base, &target)))
                    })
                    .flatten()
                    .unwrap_or_default();
            }
            Form::From(base) => {
                let base = moved(base);
                let reaches = paths::within(folder, &base).is_some()
                    && paths::within(&target, &base).is_some()
                    && !written.starts_with('.');
                let base = if reaches { &base } else { folder };
                if paths::join(base, written) == target {
                    written.to_owned()
                } else {
                    paths::relative(base, &target)
                }
            }
            Form::Tail(names) => target
                .rsplitn(names + 1, '/')
                .take(*names)
                .collect::<Vec<_>>()
                .into_iter()
                .rev()
                .collect::<Vec<_>>()
                .join("/"),
        };
        let path = if path == written {
            path
        } else {
            paths::styled_like(written, &path)
        };
        (path != written)
            .then(|| Edit::replace(self.span.clone(), path))
            .into_iter()
            .collect()
    }
}

/// A document's links, definitions, images, imports, and the code spans and words that name a file.
pub fn in_file(snapshot: &Snapshot, file: &File) -> Vec<Reference> {
    let (doc, mut found) = (&file.doc, vec![]);
    for (number, link) in doc.links.iter().enumerate() {
        let path = link
            .local()
            .map(|url| url.path)
            .filter(|path| !path.is_empty() && !classify::is_placeholder(path));
        let Some((path, span)) = path.zip(link.written.clone()) else {
            continue;
        };
        let target = snapshot.tree.spelling(paths::join(
            if path.starts_with('/') {
                ""
            } else {
                file.folder()
            },
            &path,
        ));
        found.push(Reference {
            target,
            span,
            form: Form::Link(number),
        });
    }
    // What a changelog says in words was true when it was written; only its links must keep working.
    if Genre::of(file, snapshot.layer) != Genre::Historical {
        let is_name = |path: &&str| {
            path_in(path).is_some()
                || (Id::of_name(path, 0).is_some() && path.contains(char::is_alphabetic))
        };
        let code = doc.code_spans.iter().filter_map(|code| {
            Some(
                code.inner.start
                    ..code.inner.start
                        + doc
                            .slice(&code.inner)
                            .split([':', '#'])
                            .next()
                            .filter(is_name)?
                            .len(),
            )
        });
        let outside_links =
            |span: &Span| holding(&doc.links, span.start, |link| &link.range).is_none();
        found.extend(
            code.chain(doc.imports())
                .chain(numbered_names(doc))
                .filter(outside_links)
                .filter_map(|span| named(snapshot, file, span)),
        );
    }
    found
}

fn named(snapshot: &Snapshot, file: &File, span: Span) -> Option<Reference> {
    let written = file.doc.slice(&span);
    let from = |base: &str| {
        Some((
            base.to_owned(),
            snapshot.tree.spelling(paths::join(base, written)),
        ))
        .filter(|(_, path)| snapshot.tree.presence(path).exists())
    };
    if let Some((base, target)) = paths::ancestors(file.folder()).find_map(from) {
        return Some(Reference {
            target,
            span,
            form: Form::From(base),
        });
    }
    // Through a project's link to the task: `.ctxlayer/domain/task/…`.
    let domain = snapshot.tree.root.file_name()?.to_str()?;
    if let Some((_, rest)) = written
        .split_once(&format!(".ctxlayer/{domain}/"))
        .filter(|_| snapshot.layer.is_store())
    {
        let (target, span) = (paths::join("", rest), span.end - rest.len()..span.end);
        return snapshot
            .tree
            .presence(&target)
            .exists()
            .then_some(Reference {
                target,
                span,
                form: Form::From(String::new()),
            });
    }
    let (tail, task) = (
        written.trim_end_matches('/'),
        if snapshot.layer.is_store() {
            file.path.split('/').next()?
        } else {
            ""
        },
    );
    let mut longer = snapshot.tree.ending_with(tail).filter(|path| {
        paths::within(path, task).is_some() && (snapshot.layer.is_store() || tail.contains('/'))
    });
    let target = longer.next().filter(|_| longer.next().is_none())?;
    Some(Reference {
        target,
        span,
        form: Form::Tail(tail.split('/').count()),
    })
}

/// The markdown files that may name any of these paths, or that lie in one. Most are never parsed.
pub fn documents_about(snapshot: &Snapshot, subjects: &[&str]) -> Vec<std::sync::Arc<File>> {
    // A link may spell any other character in several ways.
    let plainest = |path: &&str| {
        paths::name(path)
            .split(|c: char| !c.is_ascii_alphanumeric() && !"-.".contains(c))
            .max_by_key(|run| run.len())
            .map(regex::escape)
    };
    let names = regex::Regex::new(
        &subjects
            .iter()
            .filter_map(plainest)
            .collect::<Vec<_>>()
            .join("|"),
    )
    .ok();
    let own: HashSet<&str> = subjects.iter().copied().collect();
    let above: HashSet<&str> = subjects
        .iter()
        .flat_map(|subject| paths::ancestors(subject))
        .collect();
    let concerns = |path: &&String| {
        paths::ancestors(path).any(|step| own.contains(step))
            || (above.contains(paths::parent(path)) && indexes::is_an_index(snapshot, path))
            || snapshot.text(path).is_ok_and(|text| {
                names
                    .as_ref()
                    .is_none_or(|names| names.is_match(&text.content))
            })
    };
    let documents = snapshot.tree.files(paths::is_markdown);
    documents
        .par_iter()
        .filter(|path| !classify::is_foreign(paths::parent(path)))
        .filter(concerns)
        .filter_map(|path| snapshot.file(path).ok())
        .collect()
}

/// Where other documents name a file, or a folder or anything in it. Its own index row does not count.
pub fn backlinks(snapshot: &Snapshot, path: &str) -> Vec<Backlink> {
    let mut found = vec![];
    for file in documents_about(snapshot, &[path])
        .into_iter()
        .filter(|file| paths::within(&file.path, path).is_none())
    {
        let rows: Vec<&Span> = Inventory::of(snapshot, &file)
            .listed
            .iter()
            .filter_map(|listed| Some(&listed.parts(file.index.as_ref()?).2.whole))
            .collect();
        let inbound = in_file(snapshot, &file)
            .into_iter()
            .filter(|reference| paths::within(&reference.target, path).is_some());
        let mut lines: Vec<usize> = inbound
            .filter(|reference| !rows.iter().any(|row| row.contains(&reference.span.start)))
            .map(|reference| file.doc.lines.line(reference.span.start))
            .collect();
        lines.sort_unstable();
        lines.dedup();
        let text = |line: usize| {
            file.doc
                .lines
                .get(file.doc.source(), line)
                .unwrap_or_default()
                .trim()
                .to_owned()
        };
        found.extend(lines.into_iter().map(|line| Backlink {
            path: file.path.clone(),
            line,
            text: text(line),
        }));
    }
    found
}

#[derive(Clone)]
pub struct Backlink {
    pub path: String,
    pub line: usize,
    pub text: String,
}

/// Words of plain prose such as `02-plan.md`, which can only be a numbered file's name.
fn numbered_names(doc: &Document) -> impl Iterator<Item = Span> {
    let source = doc.source();
    let words = source
        .split(|c: char| c.is_whitespace() || "()[]|,;:\"'*".contains(c))
        .map(|word| word.trim_end_matches(['.', '!', '?']));
    let names = words.filter(|word| {
        word.contains('-')
            && classify::has_known_extension(word)
            && Id::of_name(paths::name(word), 0).is_some()
            && !word.starts_with('@')
    });
    names
        .map(|word| crate::base::text::span_in(source, word))
        .filter(|span| !doc.is_literal(span.start) && !doc.slice(span).contains('`'))
}
