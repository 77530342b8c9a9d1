//! Finds the path that a name in an index means. A "base" is a folder that the name may start from.

use std::cmp::Reverse;

use super::{Listed, Target};
use crate::base::paths;
use crate::classify::placeholders;
use crate::index::{Entry, Section, shorthand};
use crate::snapshot::glob::{expand_braces, is_glob};
use crate::snapshot::{File, Layer, Presence, Snapshot};

/// How many other names in a row are tried as clues to a name's base.
const MAX_CLUES: usize = 32;
/// How many of the paths that end with a word are tried as the folder that it means.
const MAX_LONGER_PATHS: usize = 8;

/// Resolves the names of one index file.
pub(super) struct Resolver<'a> {
    pub snapshot: &'a Snapshot,
    pub file: &'a File,
}

impl Resolver<'_> {
    /// The index's own folder and any folders that the section names. The folder in which most of
    /// the section's names exist comes first.
    pub fn section_bases(&self, section: &Section) -> Vec<String> {
        let mut bases = vec![self.file.folder().to_owned()];
        for word in &section.folders {
            bases.extend(self.folders_named(word));
        }
        if bases.len() > 1 {
            bases.sort_by_cached_key(|base| Reverse(self.count_found(section, base)));
        }
        bases
    }

    fn count_found(&self, section: &Section, base: &str) -> usize {
        section
            .entries
            .iter()
            .flat_map(|entry| &entry.names)
            .filter(|name| self.snapshot.tree.exists(&paths::join(base, &name.path)))
            .count()
    }

    /// Every name of the section at `position`, resolved.
    pub fn names_in(&self, section: &Section, position: usize, bases: &[String]) -> Vec<Listed> {
        let mut listed = vec![];
        for (entry_position, entry) in section.entries.iter().enumerate() {
            for name in 0..entry.names.len() {
                listed.push(Listed {
                    section_index: position,
                    entry_index: entry_position,
                    name_index: name,
                    target: self.resolve(entry, name, bases),
                });
            }
        }
        listed
    }

    /// The folders that a word in a heading, a sentence or a cell may mean.
    fn folders_named(&self, word: &str) -> Vec<String> {
        let tree = &self.snapshot.tree;
        let own_folder = self.file.folder();
        let mut candidates = vec![
            paths::join(own_folder, word),
            paths::join(own_folder, &word.to_lowercase()),
        ];
        if word.contains('/') {
            candidates.extend(self.folders_above().map(|above| paths::join(above, word)));
            let longer = tree.ending_with(word.trim_end_matches('/'));
            candidates.extend(longer.take(MAX_LONGER_PATHS));
        }
        candidates.dedup();
        candidates.retain(|folder| {
            folder != own_folder
                && !paths::leaves_root(folder)
                && tree.presence(folder) == Presence::Folder
        });
        candidates
    }

    fn folders_above(&self) -> impl Iterator<Item = &str> {
        paths::ancestors(self.file.folder()).skip(1)
    }

    /// Resolves the name at `position` in an entry.
    fn resolve(&self, entry: &Entry, position: usize, section_bases: &[String]) -> Target {
        let tree = &self.snapshot.tree;
        let name = &entry.names[position];
        let is_link = name.style.is_link();
        let is_from_root = name.path.starts_with('/');
        let mut bases = if is_link {
            vec![self.file.folder().to_owned()]
        } else {
            section_bases.to_vec()
        };

        // The fast path: nearly every name exists in the first base.
        let literal = tree.spelling(paths::join(&bases[0], &name.path));
        if !is_from_root && tree.exists(&literal) {
            return Target::Found(vec![literal]);
        }

        if !is_link {
            let in_row = self.bases_in_row(entry, position, &bases[0]);
            bases.extend(in_row);
        }
        let has_folder = name.path.trim_end_matches('/').contains('/');
        // A file in `.claude/` or the like speaks for the folder above.
        let is_in_tool_folder = paths::name(self.file.folder()).starts_with('.');
        if is_from_root || ((has_folder || is_in_tool_folder) && !is_link) {
            bases.extend(self.folders_above().map(str::to_owned));
        }
        let target = self.resolve_set(&name.path, &bases);
        match (target, entry.name_before_ending(position)) {
            (Target::Missing(as_written), Some(full)) => {
                self.resolve_ending(&entry.names[full].path, &name.path, &bases, as_written)
            }
            (target, _) => target,
        }
    }

    /// Resolves `.test.ts` after `tide.ts`. `as_written` are the paths that were tried for a dotfile.
    fn resolve_ending(
        &self,
        full: &str,
        ending: &str,
        bases: &[String],
        as_written: Vec<(String, String)>,
    ) -> Target {
        let mut bases = bases.to_vec();
        if full.contains('/') {
            bases.extend(self.folders_above().map(str::to_owned));
        }
        let mut tried = vec![];
        for sibling in shorthand::siblings(full, ending) {
            match self.resolve_set(&sibling, &bases) {
                Target::Missing(paths) => tried.extend(paths),
                other => return other,
            }
        }
        tried.extend(as_written);
        Target::Missing(tried)
    }

    /// The folders that the rest of a row suggests for the name at `position`.
    fn bases_in_row(&self, entry: &Entry, position: usize, base: &str) -> Vec<String> {
        // In "`net/dial.js`, `dial.css`" the second name means `net/dial.css`.
        let mut bases = vec![];
        for earlier in &entry.names[position.saturating_sub(MAX_CLUES)..position] {
            bases.push(paths::join(base, paths::parent(&earlier.path)));
        }

        let doc = &self.file.doc;
        let code_spans = entry.cells.iter().flat_map(|cell| doc.code_spans_in(cell));
        for code in code_spans.take(MAX_CLUES) {
            let word = doc.slice(&code.inner);
            if word.ends_with('/') && word != entry.names[position].path {
                bases.extend(self.folders_named(word));
            }
        }
        bases
    }

    /// A set such as `a.{c,h}` or `a.c/.h` is found only if every name in it is. Any other name is a
    /// set of one.
    fn resolve_set(&self, set: &str, bases: &[String]) -> Target {
        let Some(names) = shorthand::slashed_names(set).or_else(|| expand_braces(set)) else {
            return Target::Unchecked;
        };
        let mut found = vec![];
        for name in names {
            match self.resolve_path(&name, bases) {
                Target::Found(paths) => found.extend(paths),
                other => return other,
            }
        }
        Target::Found(found)
    }

    /// Tries a path or a glob from each base in turn.
    fn resolve_path(&self, name: &str, bases: &[String]) -> Target {
        let tree = &self.snapshot.tree;
        let mut tried = vec![];
        for base in bases {
            let path = paths::join(base, name);
            match tree.presence(&path) {
                Presence::File | Presence::Folder => {
                    return Target::Found(vec![tree.spelling(path)]);
                }
                Presence::Unknown => return Target::Unchecked,
                Presence::Absent => {}
            }
            if is_glob(name) {
                let matches = tree.glob(&path);
                if !matches.is_empty() {
                    return Target::Found(matches);
                }
            }
            tried.push((base.clone(), path));
        }

        let (_, likeliest) = &tried[0];
        let may_be_fine = self.is_outside(name, likeliest)
            || placeholders::is_placeholder(name)
            || shorthand::has_optional_part(name)
            || tried.iter().any(|(_, path)| tree.is_ignored(path));
        if may_be_fine {
            Target::Unchecked
        } else {
            Target::Missing(tried)
        }
    }

    /// Whether `name`, which resolves to `path`, is outside the tree, like `~/notes` or a URL.
    fn is_outside(&self, name: &str, path: &str) -> bool {
        let leaves_project = self.snapshot.layer == Layer::Project && paths::leaves_root(path);
        name.starts_with(['~', '/', '@']) || name.contains("://") || leaves_project
    }
}
