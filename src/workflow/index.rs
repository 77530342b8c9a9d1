//! `index`: making indexes match the disk, also where a check would leave the choice to a person.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::fix::passes::fix_files;
use crate::base::error::{Result, refuse};
use crate::base::file_note::FileNote;
use crate::base::paths;
use crate::base::progress::Progress;
use crate::base::text::{Text, apply_edits};
use crate::change::Plan;
use crate::drift::Rule;
use crate::drift::rules::{
    self, broken_parent, duplicate_entry, duplicate_id, id_mismatch, misplaced_content,
    stale_entry, unlisted_file, unreadable_file,
};
use crate::drift::{Finding, Fix, Options, Report, Scope, Severity, Source, check};
use crate::edit::{self, PendingEdits};
use crate::generate::{self, Generated, Tally};
use crate::index::{Certainty, Dialect, Entry, MergeMode, blocks, dialect};
use crate::markdown::Document;
use crate::snapshot::{Layer, Listing, Snapshot, indexes, numbering};
use crate::store::{Located, Workspace};

/// The new text of each index, by its path.
type Texts = BTreeMap<String, Text>;

/// The options of `index`.
#[derive(Clone, Default)]
pub struct Indexing {
    /// `None` means the dialect that the project already uses.
    pub dialect: Option<&'static Dialect>,
    /// A rebuild takes each description from its file again, where the file has words of its own.
    pub mode: MergeMode,
    pub progress: Arc<Progress>,
}

impl Indexing {
    /// Tasks only use the numbered dialect, so any other implies the project.
    pub fn is_for_a_project(&self) -> bool {
        self.dialect
            .is_some_and(|dialect| !dialect.is(&dialect::NUMBERED))
    }
}

/// Adds and removes rows, and writes the indexes that are missing. A folder is indexed with all below
/// it, and a file means only its own folder. The text around a table is never touched.
pub fn reindex(workspace: &Workspace, at: &Located, indexing: &Indexing) -> Result<(Plan, Tally)> {
    let is_file = at.absolute().is_file();
    let top = if is_file {
        paths::parent(&at.path)
    } else {
        &at.path
    };
    let options = Options {
        rules: rules::ALL
            .iter()
            .copied()
            .filter(|rule| is_fixed_by_index(rule))
            .collect(),
        without_baseline: true,
        only_indexes: true,
        ..Options::default()
    };
    let scope = Scope::Path(Located {
        place: at.place.clone(),
        path: top.to_owned(),
    });
    let report = check(workspace, &scope, &options)?;

    let source = &report.sources[0];
    let run = Run {
        source,
        indexing,
        top,
        only_top: is_file,
        dialect: dialect_for(&source.snapshot, top, indexing)?,
    };
    let mut texts = run.fixed_indexes(&report, &options);
    if indexing.mode == MergeMode::Rebuild {
        run.rebuild(&mut texts);
    }
    let mut generated = run.generate(texts)?;
    for finding in run.left_for_a_person(&generated.texts) {
        let why = format!("{} ({})", finding.message, finding.rule.id);
        generated.flagged.push(FileNote::new(finding.path, why));
    }

    let title = if indexing.mode == MergeMode::Rebuild {
        "Rebuild the indexes"
    } else {
        "Update the indexes"
    };
    generated.into_plan(&source.codebase, title)
}

fn is_fixed_by_index(rule: &Rule) -> bool {
    rule.compares_entries || *rule == duplicate_entry::RULE || *rule == broken_parent::RULE
}

/// One run of `index`: where it works, and in which dialect.
struct Run<'a> {
    source: &'a Source,
    indexing: &'a Indexing,
    /// The folder that was asked for.
    top: &'a str,
    /// Whether the folders below `top` are left alone.
    only_top: bool,
    dialect: &'static Dialect,
}

impl Run<'_> {
    fn covers(&self, folder: &str) -> bool {
        if self.only_top {
            folder == self.top
        } else {
            self.source.covers(folder)
        }
    }

    fn folders(&self) -> impl Iterator<Item = &str> {
        self.source
            .snapshot
            .tree
            .folders()
            .filter(|folder| self.covers(folder))
    }

    /// Whether this run updates an index. If a dialect was requested, other dialects are skipped.
    fn covers_index(&self, path: &str) -> bool {
        if !self.covers(paths::parent(path)) {
            return false;
        }
        self.indexing.dialect.is_none()
            || paths::name(path).eq_ignore_ascii_case(generate::file_name(self.dialect))
    }

    /// Dialects can share a file name, so this goes by the file's content.
    fn is_in_dialect(&self, path: &str) -> bool {
        if self.indexing.dialect.is_none() {
            return true;
        }
        let Ok(file) = self.source.snapshot.file(path) else {
            return false;
        };
        file.has_dialect(self.dialect) || file.has_dialect(&dialect::AGENTS)
    }

    /// Applies the fixes, and returns the new text of each changed index.
    fn fixed_indexes(&self, report: &Report, options: &Options) -> Texts {
        let mut texts = Texts::new();
        for file in fix_files(report, options, &|finding| {
            fix_to_apply(finding, self.dialect)
        }) {
            let path = &file.original.path;
            if self.covers_index(path) && self.is_in_dialect(path) {
                texts.insert(
                    path.clone(),
                    file.original.doc.text.with_content(file.content),
                );
            }
        }
        texts
    }

    /// Takes the descriptions from the files again, and then sorts the rows.
    fn rebuild(&self, texts: &mut Texts) {
        let snapshot = &self.source.snapshot;
        let mut index_paths = vec![];
        for folder in self.folders() {
            if let Some(index) = indexes::own(snapshot, folder)
                && self.covers_index(&index.path)
            {
                index_paths.push(index.path.clone());
            }
        }

        for rewrite in [edit::own_descriptions, edit::sorted_rows] {
            let current = snapshot.with_texts(texts.clone());
            for path in &index_paths {
                let Ok(file) = current.file(path) else {
                    continue;
                };
                let content = apply_edits(file.doc.source(), &rewrite(&current, &file));
                texts.insert(file.path.clone(), file.doc.text.with_content(content));
            }
        }
    }

    /// Writes what is still missing, on top of `texts`.
    fn generate(&self, mut texts: Texts) -> Result<Generated> {
        let mut generated = if self.dialect.is(&dialect::NUMBERED) {
            self.new_numbered_indexes()?
        } else {
            generate::indexes(
                &self.source.codebase.with_texts(texts.clone()),
                self.dialect,
                self.top,
                &|folder| self.covers(folder),
                self.indexing.mode,
                &self.indexing.progress,
            )
        };
        texts.extend(generated.texts);
        generated.texts = texts;
        Ok(generated)
    }

    fn new_numbered_indexes(&self) -> Result<Generated> {
        let snapshot = &self.source.snapshot;
        let mut pending = PendingEdits::new(snapshot);
        for folder in self.folders() {
            if needs_a_numbered_index(snapshot, folder, self.top) {
                edit::write_index(&mut pending, &Listing::of(snapshot, folder), None, "")?;
            }
        }
        Ok(Generated {
            texts: pending.into_texts()?.into_iter().collect(),
            ..Generated::default()
        })
    }

    /// The stale entries that stay, and explanation in an index that could move to a README.
    fn left_for_a_person(&self, texts: &Texts) -> Vec<Finding> {
        let options = Options {
            rules: vec![
                &stale_entry::RULE,
                &duplicate_id::RULE,
                &misplaced_content::RULE,
            ],
            ..Options::default()
        };
        let updated = self.source.codebase.with_texts(texts.clone());

        let mut findings = vec![];
        for path in self.source.snapshot.tree.files(dialect::is_index_name) {
            if self.covers_index(&path) {
                findings.extend(self.source.check_document(&updated, &path, &options));
            }
        }
        findings.retain(|finding| {
            let has_usual_severity = finding.severity == finding.rule.severity;
            has_usual_severity && *finding.rule != unreadable_file::RULE
        });
        findings
    }
}

/// The dialect that was asked for, or else the one in use.
fn dialect_for(snapshot: &Snapshot, top: &str, indexing: &Indexing) -> Result<&'static Dialect> {
    if !snapshot.tree.was_entered(top) {
        refuse!(
            "{} is not a folder that can be indexed",
            snapshot.absolute(top).display()
        );
    }
    if let Some(asked) = indexing.dialect {
        if snapshot.layer.is_store() && !asked.is(&dialect::NUMBERED) {
            refuse!(
                "a task's indexes are numbered; {} is for a project",
                asked.name
            );
        }
        return Ok(asked);
    }

    if snapshot.layer.is_store() {
        return Ok(&dialect::NUMBERED);
    }
    if let Some(in_use) = generate::dialect_in_use(snapshot) {
        return Ok(in_use);
    }
    if has_a_numbered_index(snapshot) {
        return Ok(&dialect::NUMBERED);
    }
    let names = generate::WRITABLE.map(|dialect| dialect.name).join(", ");
    refuse!("this project has no indexes yet; choose a dialect with --as: {names}")
}

fn has_a_numbered_index(snapshot: &Snapshot) -> bool {
    snapshot
        .tree
        .folders()
        .filter_map(|folder| indexes::own(snapshot, folder))
        .any(|file| file.has_dialect(&dialect::NUMBERED))
}

/// The fix that `index` applies to a finding, in a run that writes the dialect `writing`.
fn fix_to_apply<'a>(finding: &'a Finding, writing: &Dialect) -> Option<&'a Fix> {
    let file = finding.file.as_ref()?;
    let index = file.index.as_ref()?;
    let offset = finding.span.start;
    // Rows in a generated block are updated separately, when the block is merged.
    let is_generated = || blocks(&file.doc).any(|block| block.lines.contains(&offset));
    if finding.severity == Severity::Hint || is_generated() {
        return None;
    }

    // These dialects write their own new rows, with better descriptions than the fix has.
    let own = index.dialect;
    let adds_its_own_rows =
        own.is(writing) && (own.is(&dialect::CLAUDE) || own.is(&dialect::STRUCTURE));
    if *finding.rule == unlisted_file::RULE && adds_its_own_rows {
        return None;
    }
    if finding.auto || *finding.rule == id_mismatch::RULE {
        return finding.fixes.first();
    }
    if *finding.rule != stale_entry::RULE {
        return None;
    }

    // The deletion is not certain, so remove a project's row only if it has no handwritten text.
    if !own.is(&dialect::NUMBERED) {
        let inventories = index
            .sections
            .iter()
            .filter(|section| section.claim == Certainty::Stated);
        let mut entries = inventories.flat_map(|section| &section.entries);
        let entry = entries.find(|entry| entry.range.contains(&offset))?;
        if !own.is(writing) || !holds_only_names(&file.doc, entry) {
            return None;
        }
    }
    finding.fixes.get(finding.entry_removal()?)
}

/// Whether a row has nothing that a person wrote.
fn holds_only_names(doc: &Document, entry: &Entry) -> bool {
    let has_ending = (0..entry.names.len()).any(|name| entry.name_before_ending(name).is_some());
    if !entry.remark.is_empty() || has_ending {
        return false;
    }
    let filled_cells = entry
        .cells
        .iter()
        .filter(|cell| !doc.slice(cell).trim().is_empty())
        .count();
    let words = entry.description_text(doc);
    if words.is_empty() {
        return filled_cells <= 1;
    }
    // One cell for the name, and one for the words.
    filled_cells <= 2 && generate::is_only_names(&words)
}

/// True for the folder that was asked for, a task's docs, and a folder whose items are numbered.
fn needs_a_numbered_index(snapshot: &Snapshot, folder: &str, asked: &str) -> bool {
    let below_asked = paths::within(folder, asked).unwrap_or_default();
    let is_hidden = below_asked.split('/').any(|name| name.starts_with('.'));
    if is_hidden || indexes::governing(snapshot, folder).is_some() {
        return false;
    }
    let in_task = snapshot.layer == Layer::Task;
    if !in_task && indexes::path(snapshot, folder).is_some() {
        return false;
    }
    let is_project_root = !in_task && folder.is_empty();
    if folder == asked && !is_project_root {
        return true;
    }

    let children = snapshot.tree.children(folder);
    let items: Vec<String> = children
        .iter()
        .filter(|node| node.is_visible())
        .map(|node| paths::join(folder, &node.name))
        .collect();
    let is_task_docs =
        in_task && numbering::folder_for(snapshot, paths::ROOT, "docs").as_deref() == Some(folder);
    if is_task_docs {
        return !items.is_empty();
    }
    let numbered = items
        .iter()
        .filter_map(|item| numbering::id_in_name(snapshot, item))
        .count();
    numbered * 2 > items.len()
}
