//! A name that the project defined when its line was written, and has nowhere now.

use std::cell::OnceCell;

use memchr::memmem;
use serde::{Deserialize, Serialize};

use super::checked::CheckedFile;
use super::verdict::{self, Verdict};
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::{identifier_key, is_compound, line_around, pattern};
use crate::classify::definitions::{self, Definition};
use crate::codebase::{Defined, FormerName, Reach, definitions_in, manifest_names};
use crate::git::{Commit, Fate};
use crate::markdown::Document;
use crate::snapshot::claims::Symbol;
use crate::snapshot::{Past, first_where};

/// How alike a successor must be: the similarity of its name plus that of the rest of its line, each up to 1.
const MIN_SIMILARITY: f64 = 0.99;

pub struct VanishedName {
    /// Its `meant` is the file that defined the name.
    pub verdict: Verdict<String>,
    /// A name that the project has, and that took this one's place.
    pub successor: Option<String>,
}

/// The commit that took a definition out of its file.
#[derive(Default, Deserialize, Serialize)]
struct Removal {
    /// `None` if that is not committed yet.
    commit_id: Option<String>,
    successor: Option<String>,
}

/// Whether one of the document's own samples defines a name, which is then the sample's.
pub fn is_defined_by_sample(doc: &Document, name: &str) -> bool {
    let finder = memmem::Finder::new(name);
    let mut samples = doc.code_blocks.iter().map(|block| doc.slice(&block.range));
    samples.any(|sample| {
        let uses = finder.find_iter(sample.as_bytes());
        uses.map(|at| &sample[line_around(sample, at)])
            .flat_map(|line| definitions_in("", line, |other| other == name))
            .any(|defined| defined.definition == Definition::Declared)
    })
}

/// Whether one of the document's samples imports a name from a package that the project depends on.
pub fn is_imported_from_dependency(checked: &CheckedFile, name: &str) -> bool {
    let doc = checked.doc;
    let lines = doc
        .code_blocks
        .iter()
        .flat_map(|block| doc.slice(&block.range).lines());
    let mut imports = lines.filter(|line| line.contains("import ") && line.contains(name));
    imports.any(|line| {
        let Some(parts) = pattern!(r#"from ['"]?([@A-Za-z][A-Za-z0-9_/-]*)"#).captures(line) else {
            return false;
        };
        let mut manifests = checked.codebase.declarations().files.iter();
        // A project's examples depend on the project itself.
        manifests.any(|(path, declared)| {
            paths::parent(path).is_empty() && declared.depends_on(&parts[1])
        })
    })
}

/// The package that held a file, if it has left the repository. It may be published from another now.
pub fn departed_package(checked: &CheckedFile, path: &str) -> Option<String> {
    let snapshot = checked.snapshot;
    let mut gone =
        paths::ancestors(paths::parent(path)).take_while(|folder| !snapshot.tree.exists(folder));
    let package = gone.find(|folder| {
        manifest_names().any(|name| snapshot.was_ever_committed(&paths::join(folder, name)))
    })?;
    matches!(snapshot.fate(package), Fate::Deleted { .. }).then(|| package.to_owned())
}

/// For a name that is not present. `None` unless it was the project's own.
pub fn judge(checked: &CheckedFile, symbol: &Symbol) -> Option<VanishedName> {
    let name = checked.doc.slice(&symbol.span);
    if definitions::is_foreign_variable(name) {
        return None;
    }
    // Only a page for contributors names what a test defines.
    let reach = if checked.genre.is_current() && is_compound(name) {
        Reach::WithTests
    } else {
        Reach::WithoutTests
    };
    let defining_file = |past: &Past| {
        let question = (
            "defined in",
            name,
            symbol.is_set_apart,
            checked.genre.is_current(),
            &past.document,
        );
        past.remember(question, || {
            let all = checked.codebase.former_definitions(past, name, reach)?;
            let own = all
                .iter()
                .find(|former| is_meant(checked, past, symbol, former));
            Ok(own.map(|former| checked.snapshot.path_from_repo(&former.path)))
        })
    };
    let successor = OnceCell::new();
    let broken_by = |then: &Past, path: &String| {
        let mut removal = removal(checked, then, path, name)?;
        if removal.commit_id.is_none() {
            removal.successor = uncommitted_successor(checked, then, path, name)?;
        }
        successor.get_or_init(|| removal.successor);
        Ok(commit_named(then, removal.commit_id))
    };

    let verdict = verdict::ask(checked, &symbol.span, defining_file, broken_by);
    let successor = successor.into_inner().flatten();
    verdict.is_drift().then(|| VanishedName {
        verdict,
        successor: successor.filter(|next| checked.codebase.has_name(next)),
    })
}

fn commit_named(past: &Past, id: Option<String>) -> Option<Commit> {
    let position = past.history.position_of(&id?)?;
    Some(past.history.commit_at(position).clone())
}

/// Whether a document's name stands for this definition.
fn is_meant(checked: &CheckedFile, past: &Past, symbol: &Symbol, former: &FormerName) -> bool {
    let name = checked.doc.slice(&symbol.span);
    let path = checked.snapshot.path_from_repo(&former.path);
    // A sample's names are known only to the pages beside it.
    let is_beside = !past.folder().is_empty() && paths::within(&path, past.folder()).is_some();
    if definitions::is_in_sample(&path) && !is_beside {
        return false;
    }
    if name.starts_with("--") {
        return former.definition == Definition::Flag;
    }
    let is_variable = !name.contains(char::is_lowercase);
    former.name == name
        && match former.definition {
            Definition::Declared => true,
            // Digits mark the name of a model or a version, which is someone else's.
            Definition::Quoted
                if name.contains('-') && name.contains(|c: char| c.is_ascii_digit()) =>
            {
                false
            }
            Definition::Quoted | Definition::Member => {
                is_compound(name) && (symbol.is_set_apart || is_variable)
            }
            Definition::Flag => false,
        }
}

fn removal(checked: &CheckedFile, then: &Past, path: &str, name: &str) -> Result<Removal> {
    let mut files = vec![path.to_owned()];
    let latest = then
        .later_changes(&files)
        .last()
        .map(|past| past.commit().id.clone());
    then.remember(("removal", path, name, latest), || {
        if !checked.snapshot.tree.exists(path)
            && let Fate::Renamed { to, .. } = checked.snapshot.fate(path)
        {
            files.push(to);
        }
        let changes = then.later_changes(&files);
        let position = first_where(&changes, |past| {
            let old = OldFile::first_of(past, &files)?;
            Ok(old.is_none_or(|old| !old.defines(name)))
        })?;
        let Some(after) = changes.get(position) else {
            return Ok(Removal::default());
        };
        let before = position
            .checked_sub(1)
            .map_or(then, |earlier| &changes[earlier]);
        let successor = match (
            OldFile::first_of(before, &files)?,
            OldFile::first_of(after, &files)?,
        ) {
            (Some(before), Some(after)) => successor(&before, &after, name),
            _ => None,
        };
        Ok(Removal {
            commit_id: Some(after.commit().id.clone()),
            successor,
        })
    })
}

/// Compares the file on disk with its last committed text. No commit decides this, so it is not kept.
fn uncommitted_successor(
    checked: &CheckedFile,
    then: &Past,
    path: &str,
    name: &str,
) -> Result<Option<String>> {
    let snapshot = checked.snapshot;
    let mut files = vec![path.to_owned()];
    if !snapshot.tree.exists(path)
        && let Fate::Renamed { to, .. } = snapshot.fate(path)
    {
        files.push(to);
    }
    let path = &files[files.len() - 1];
    let Ok(now) = snapshot.quotable_text(path) else {
        return Ok(None);
    };
    let after = OldFile {
        path,
        text: now.content,
    };
    let changes = then.later_changes(&files);
    let before = OldFile::first_of(changes.last().unwrap_or(then), &files)?;
    Ok(before.and_then(|before| successor(&before, &after, name)))
}

struct OldFile<'a> {
    path: &'a str,
    text: String,
}

impl<'a> OldFile<'a> {
    /// A file under whichever of its names a commit had.
    fn first_of(past: &Past, names: &'a [String]) -> Result<Option<Self>> {
        for path in names {
            if let Some(text) = past.text(path)? {
                let text = text.content;
                return Ok(Some(Self { path, text }));
            }
        }
        Ok(None)
    }

    fn definition_of(&self, name: &str) -> Option<Defined<'_>> {
        let key = identifier_key(name);
        let found = definitions_in(self.path, &self.text, |other| identifier_key(other) == key);
        found.into_iter().next()
    }

    fn defines(&self, name: &str) -> bool {
        paths::stem(self.path) == name || self.definition_of(name).is_some()
    }
}

/// The new name whose line is most like the one that defined `name`.
fn successor(before: &OldFile, after: &OldFile, name: &str) -> Option<String> {
    let old = before.definition_of(name)?;
    let added = definitions_in(after.path, &after.text, |other| {
        !before.text.contains(other)
    });
    let mut best = None;
    let mut best_similarity = MIN_SIMILARITY;
    for new in added.iter().filter(|new| new.definition == old.definition) {
        let as_if_renamed = new.line.replace(new.name, old.name);
        let similarity = strsim::normalized_levenshtein(old.line, &as_if_renamed)
            + strsim::normalized_levenshtein(old.name, new.name);
        if similarity > best_similarity {
            best_similarity = similarity;
            best = Some(new.name);
        }
    }
    let best = best?;
    if name.starts_with("--") && !best.starts_with("--") {
        return Some(format!("--{}", best.replace('_', "-")));
    }
    Some(best.to_owned())
}
