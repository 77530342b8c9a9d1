//! Where a link, a path or a name in a document leads, for a reader who follows it.

use rayon::prelude::*;

use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::base::text::{Span, pattern, span_in};
use crate::classify::definitions::Definition;
use crate::classify::folders;
use crate::codebase::{Codebase, definitions_in};
use crate::markdown::LocalUrl;
use crate::snapshot::claims::{self, State};
use crate::snapshot::{Snapshot, path_in};
use crate::store::{Located, Surroundings, Workspace};

const MAX_DESTINATIONS: usize = 50;

#[derive(Clone, Copy, PartialEq)]
pub enum ReferenceKind {
    Link,
    Code,
}

#[derive(Clone)]
pub struct Reference {
    pub kind: ReferenceKind,
    /// A link's URL, or the text of a code span.
    pub written: String,
    /// In the document.
    pub span: Span,
}

#[derive(Clone)]
pub struct Destination {
    pub at: Located,
    pub line: usize,
    /// A heading, which counts in place of the line.
    pub fragment: Option<String>,
    /// The line that defines a name.
    pub text: String,
}

impl Reference {
    /// Whether a code span is shaped like a path or a name.
    pub fn may_be_in(code: &str) -> bool {
        path_in(code).is_some() || name_in(code).is_some()
    }
}

/// The last name of `a.b::settle()`.
fn name_in(code: &str) -> Option<&str> {
    let form = pattern!(r"^(?:[\w$./-]+(?:::|[.#:]))*([A-Za-z_$][\w$]{2,})(?:!?\(.*\)|<.*>)?$");
    Some(form.captures(code)?.get(1)?.as_str())
}

/// At least one, the likeliest first.
pub fn destinations(
    workspace: &Workspace,
    from: &Located,
    reference: &Reference,
) -> Result<Vec<Destination>> {
    match reference.kind {
        ReferenceKind::Link => Ok(vec![of_link(workspace, from, reference)?]),
        ReferenceKind::Code => of_code(workspace, from, reference),
    }
}

impl Destination {
    fn new(at: Located, line: usize) -> Self {
        Self {
            at,
            line,
            fragment: None,
            text: String::new(),
        }
    }
}

fn of_link(workspace: &Workspace, from: &Located, reference: &Reference) -> Result<Destination> {
    let Some(LocalUrl { path, fragment }) = LocalUrl::parse(&reference.written) else {
        refuse!("That link leads to no file.");
    };
    let absolute = match path.strip_prefix('/') {
        Some(from_root) => from.place.dir.join(from_root),
        None if path.is_empty() => from.absolute(),
        None => from.absolute().with_file_name(&path),
    };
    let at = match workspace.locate_existing(&absolute) {
        Ok(at) => Some(at),
        // A route of a site, or the name of a note.
        Err(_) => claimed(workspace, from, &reference.span)?,
    };
    let Some(at) = at else {
        refuse!("That link is broken: there is no {path}.");
    };
    if at.place.task.is_none() && at.place != workspace.project() {
        refuse!(
            "That link leads out of the project and the store, to {}.",
            at.absolute().display()
        );
    }
    Ok(Destination {
        fragment,
        ..Destination::new(at, 1)
    })
}

/// The file that `check` takes this part of the document to mean.
fn claimed(workspace: &Workspace, from: &Located, span: &Span) -> Result<Option<Located>> {
    let Surroundings { snapshot, top } = workspace.surroundings(&from.place)?;
    let file = snapshot.require_file(&paths::join(&top, &from.path))?;
    let mut claims = claims::of(&snapshot, &file).iter();
    let claim =
        claims.find(|claim| claim.state == State::Holds && span.contains(&claim.span.start));
    let reading = claim.and_then(|claim| claim.readings.first());
    reading
        .map(|reading| workspace.locate(&snapshot.absolute(&reading.path)))
        .transpose()
}

fn of_code(
    workspace: &Workspace,
    from: &Located,
    reference: &Reference,
) -> Result<Vec<Destination>> {
    let code = reference.written.as_str();
    let project = workspace.project_snapshot()?;
    let in_project = |path: String| Located {
        place: workspace.project(),
        path,
    };
    let mut files = vec![];
    if let Some(path) = path_in(code) {
        files.extend(claimed(workspace, from, &reference.span)?);
        if files.is_empty() {
            let tail = path.trim_start_matches("./").trim_end_matches('/');
            files.extend(
                project
                    .tree
                    .ending_with(tail)
                    .take(MAX_DESTINATIONS)
                    .map(in_project),
            );
        }
        if !files.is_empty() {
            return Ok(files
                .into_iter()
                .map(|at| at_location(workspace, at, &code[path.len()..]))
                .collect());
        }
    }

    let found = name_in(code).map_or(vec![], |name| definitions(project, name));
    if found.is_empty() {
        refuse!("The project has no file or definition named {code}.");
    }
    let destination = |it: Found| Destination {
        text: it.text,
        ..Destination::new(in_project(it.path), it.line)
    };
    Ok(found.into_iter().map(destination).collect())
}

/// `location` is what follows a path: `:12`, `::Ledger`, `#top` or nothing.
fn at_location(workspace: &Workspace, at: Located, location: &str) -> Destination {
    if let Some(digits) = pattern!(r"^(?::|#L)([0-9]{1,9})").captures(location) {
        return Destination::new(at, digits[1].parse().unwrap_or(1));
    }
    if let Some(fragment) = location
        .strip_prefix('#')
        .filter(|_| paths::is_markdown(&at.path))
    {
        return Destination {
            fragment: Some(fragment.to_owned()),
            ..Destination::new(at, 1)
        };
    }
    // The preview says why a file cannot be read.
    let defined = name_in(location.trim_start_matches([':', '#']))
        .zip(workspace.guard().text(&at.absolute()).ok())
        .and_then(|(name, text)| defined_in(&at.path, &text.content, name));
    Destination::new(at, defined.map_or(1, |found| found.line))
}

struct Found {
    rank: Rank,
    path: String,
    line: usize,
    text: String,
}

/// The least is the best.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
struct Rank {
    is_in_test: bool,
    is_undeclared: bool,
}

/// Those of the best rank that there is.
fn definitions(project: Snapshot, name: &str) -> Vec<Found> {
    let project = std::sync::Arc::new(project);
    let codebase = Codebase::new(project.clone());
    let in_file = |path: &String| defined_in(path, &project.text_unless_link(path)?, name);
    let mut found: Vec<Found> = codebase.sources().par_iter().filter_map(in_file).collect();
    let best = found.iter().map(|it| it.rank).min();
    found.retain(|it| Some(it.rank) == best);
    found.truncate(MAX_DESTINATIONS);
    found
}

fn defined_in(path: &str, text: &str, name: &str) -> Option<Found> {
    if !text.contains(name) {
        return None;
    }
    let all = definitions_in(path, text, |other| other == name).into_iter();
    let best = all.min_by_key(|it| it.definition != Definition::Declared)?;
    Some(Found {
        rank: Rank {
            is_in_test: folders::is_test(path),
            is_undeclared: best.definition != Definition::Declared,
        },
        path: path.to_owned(),
        line: text[..span_in(text, best.line).start].matches('\n').count() + 1,
        text: best.line.trim().to_owned(),
    })
}
