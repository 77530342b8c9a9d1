//! `index`: making indexes match the disk, also where a check would leave the choice to a person.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::fix::mended_texts;
use crate::base::error::{Result, refusal, refuse};
use crate::base::paths;
use crate::base::progress::Progress;
use crate::base::text::{Text, apply_edits};
use crate::change::Plan;
use crate::drift::rules::{
    self, broken_parent, duplicate_entry, duplicate_id, id_mismatch, misplaced_content,
    stale_entry, unlisted_file, unreadable_file,
};
use crate::drift::{Finding, Options, Report, Scope, Severity, Source, check};
use crate::edit::{self, PendingEdits};
use crate::generate::{self, Generated, Tally};
use crate::index::{Dialect, blocks, dialect};
use crate::snapshot::Listing;
use crate::snapshot::indexes;
use crate::snapshot::numbering;
use crate::snapshot::{Layer, Snapshot};
use crate::store::{Located, Workspace};

#[derive(Clone, Default)]
pub struct Indexing {
    /// `None` for the one in use.
    pub dialect: Option<&'static Dialect>,
    /// Takes each description from its file again, where the file has words of its own.
    pub rebuild: bool,
    pub progress: Arc<Progress>,
}

/// Adds and removes rows, and writes the indexes that are missing. A folder is indexed with all below
/// it, and a file stands for its own folder alone. The text around a table is never touched.
pub fn reindex(workspace: &Workspace, at: &Located, how: &Indexing) -> Result<(Plan, Tally)> {
    let only_one = at.absolute().is_file();
    let top = if only_one {
        paths::parent(&at.path)
    } else {
        &at.path
    };
    let about_entries = rules::ALL.iter().copied().filter(|rule| {
        rule.is_about_entries() || [&duplicate_entry::RULE, &broken_parent::RULE].contains(rule)
    });
    let options = Options {
        rules: about_entries.collect(),
        without_baseline: true,
        only_indexes: true,
        ..Options::default()
    };
    let report = check(
        workspace,
        &Scope::Path(Located {
            path: top.to_owned(),
            ..at.clone()
        }),
        &options,
    )?;
    let source = &report.sources[0];
    let codebase = &source.codebase;
    let covers = |folder: &str| {
        if only_one {
            folder == top
        } else {
            source.covers(folder)
        }
    };
    let (snapshot, dialect) = (&source.snapshot, dialect_for(&source.snapshot, top, how)?);

    // With a dialect asked for, the files of the others are left alone.
    let is_ours = |path: &str| {
        covers(paths::parent(path))
            && (how.dialect.is_none()
                || paths::name(path).eq_ignore_ascii_case(generate::file_name(dialect)))
    };
    let is_in_dialect = |path: &str| {
        how.dialect.is_none()
            || snapshot
                .file(path)
                .is_ok_and(|file| file.is_in(dialect) || file.is_in(&dialect::AGENTS))
    };
    let mut texts = settled(&report, &options, dialect);
    texts.retain(|path, _| is_ours(path) && is_in_dialect(path));
    let folders: Vec<&str> = snapshot
        .tree
        .folders()
        .filter(|folder| covers(folder))
        .collect();
    if how.rebuild {
        let indexes = folders
            .iter()
            .filter_map(|folder| Some(indexes::own(snapshot, folder)?.path.clone()));
        rebuild(
            snapshot,
            &indexes.filter(|path| is_ours(path)).collect::<Vec<_>>(),
            &mut texts,
        );
    }
    let mut generated = match dialect.is(&dialect::NUMBERED) {
        true => numbered(snapshot, &folders, top)?,
        false => generate::indexes(
            &codebase.with_texts(texts.clone()),
            dialect,
            top,
            &covers,
            how.rebuild,
            &how.progress,
        ),
    };
    texts.extend(generated.texts);
    generated.texts = texts;
    generated
        .flagged
        .extend(left_for_a_person(source, &generated.texts, &is_ours));
    generated.into_plan(
        codebase,
        if how.rebuild {
            "Rebuild the indexes"
        } else {
            "Update the indexes"
        },
    )
}

fn dialect_for(snapshot: &Snapshot, top: &str, how: &Indexing) -> Result<&'static Dialect> {
    if !snapshot.tree.was_entered(top) {
        refuse!(
            "{} is not a folder that can be indexed",
            snapshot.absolute(top).display()
        );
    }
    let names = generate::WRITABLE.map(|dialect| dialect.name).join(", ");
    let has_numbered = || {
        snapshot
            .tree
            .folders()
            .filter_map(|folder| indexes::own(snapshot, folder))
            .any(|file| file.is_in(&dialect::NUMBERED))
    };
    match how.dialect {
        Some(dialect) if snapshot.layer.is_store() && !dialect.is(&dialect::NUMBERED) => {
            refuse!(
                "a task's indexes are numbered; {} is for a project",
                dialect.name
            )
        }
        Some(dialect) => Ok(dialect),
        None if snapshot.layer.is_store() => Ok(&dialect::NUMBERED),
        None => generate::dialect_in_use(snapshot)
            .or(has_numbered().then_some(&dialect::NUMBERED))
            .ok_or_else(|| {
                refusal!("this project has no indexes yet; choose a dialect with --as: {names}")
            }),
    }
}

/// The indexes with the fixes that `index` takes upon itself. `writing` adds its own new rows, with fuller words.
fn settled(report: &Report, options: &Options, writing: &Dialect) -> BTreeMap<String, Text> {
    let (mended, _) = mended_texts(report, options, &|finding| fix_to_apply(finding, writing));
    mended
        .into_iter()
        .map(|(_, file, content)| (file.path.clone(), file.doc.text.with_content(content)))
        .collect()
}

/// The position, among a finding's fixes, of the one that `index` applies.
fn fix_to_apply(finding: &Finding, writing: &Dialect) -> Option<usize> {
    let own = finding.file.as_ref()?.index.as_ref()?.dialect;
    if finding.severity == Severity::Hint || is_in_a_block(finding) {
        return None;
    }

    let adds_its_own_rows =
        own.is(writing) && (own.is(&dialect::CLAUDE) || own.is(&dialect::STRUCTURE));
    if *finding.rule == unlisted_file::RULE && adds_its_own_rows {
        return None;
    }
    if finding.auto || *finding.rule == id_mismatch::RULE {
        return Some(0);
    }
    if *finding.rule != stale_entry::RULE {
        return None;
    }

    // Without proof that its file is gone for good, a project's row goes only if no words go with it.
    let may_remove = own.is(&dialect::NUMBERED) || (own.is(writing) && says_nothing(finding));
    if !may_remove {
        return None;
    }
    finding
        .fixes
        .iter()
        .position(|fix| fix.label == stale_entry::REMOVE)
}

fn says_nothing(finding: &Finding) -> bool {
    let Some((file, index)) = finding
        .file
        .as_ref()
        .and_then(|file| Some((file, file.index.as_ref()?)))
    else {
        return false;
    };
    let mut entries = index.sections.iter().flat_map(|section| &section.entries);
    entries
        .find(|entry| entry.range.contains(&finding.span.start))
        .is_some_and(|entry| {
            let words = entry.words(&file.doc);
            let filled = entry
                .cells
                .iter()
                .filter(|cell| !file.doc.slice(cell).trim().is_empty())
                .count();
            entry.remark.is_empty()
                && filled <= 1 + usize::from(!words.is_empty())
                && (words.is_empty() || generate::is_only_names(&words))
        })
}

/// A block's rows follow the code by a merge of their own.
fn is_in_a_block(finding: &Finding) -> bool {
    finding.file.as_ref().is_some_and(|file| {
        blocks(&file.doc).any(|placed| placed.lines.contains(&finding.span.start))
    })
}

fn rebuild(snapshot: &Snapshot, indexes: &[String], texts: &mut BTreeMap<String, Text>) {
    for rewrite in [edit::own_descriptions, edit::sorted_rows] {
        let current = snapshot.with_texts(texts.clone());
        for file in indexes.iter().filter_map(|path| current.file(path).ok()) {
            let content = apply_edits(file.doc.source(), &rewrite(&current, &file));
            texts.insert(file.path.clone(), file.doc.text.with_content(content));
        }
    }
}

fn numbered(snapshot: &Snapshot, folders: &[&str], top: &str) -> Result<Generated> {
    let mut pending = PendingEdits::new(snapshot);
    for folder in folders
        .iter()
        .filter(|folder| needs_a_numbered_index(snapshot, folder, top))
    {
        edit::write_index(&mut pending, &Listing::of(snapshot, folder), None, "")?;
    }
    Ok(Generated {
        texts: pending.into_texts()?.into_iter().collect(),
        ..Generated::default()
    })
}

/// The folder that was asked for, and below it those whose items are numbered.
fn needs_a_numbered_index(snapshot: &Snapshot, folder: &str, asked: &str) -> bool {
    let children = snapshot.tree.children(folder);
    let visible = || children.iter().filter(|node| node.is_visible());
    let numbered = visible()
        .filter(|node| numbering::id_in_name(snapshot, &paths::join(folder, &node.name)).is_some())
        .count();
    let in_task = snapshot.layer == Layer::Task;
    let is_docs = in_task
        && numbering::folder_for(snapshot, "", "docs").as_deref() == Some(folder)
        && visible().next().is_some();
    let is_hidden = paths::within(folder, asked)
        .unwrap_or_default()
        .split('/')
        .any(|name| name.starts_with('.'));
    let is_free = indexes::governing(snapshot, folder).is_none()
        && (in_task || indexes::path(snapshot, folder).is_none());
    !is_hidden
        && is_free
        && ((folder == asked && (in_task || !asked.is_empty()))
            || is_docs
            || numbered * 2 > visible().count())
}

/// The stale entries that stay, and explanation in an index that could move to a README.
fn left_for_a_person(
    source: &Source,
    texts: &BTreeMap<String, Text>,
    is_ours: &dyn Fn(&str) -> bool,
) -> Vec<(String, String)> {
    let rules = vec![
        &stale_entry::RULE,
        &duplicate_id::RULE,
        &misplaced_content::RULE,
    ];
    let (after, options) = (
        source.codebase.with_texts(texts.clone()),
        Options {
            rules,
            ..Options::default()
        },
    );
    let old = source
        .snapshot
        .tree
        .files(dialect::is_index_name)
        .into_iter()
        .filter(|path| is_ours(path));
    let findings = old.flat_map(|path| source.check_document(&after, &path, &options));
    let left = findings.filter(|finding| {
        finding.severity == finding.rule.severity && *finding.rule != unreadable_file::RULE
    });
    left.map(|finding| {
        (
            finding.path.clone(),
            format!("{} ({})", finding.message, finding.rule.id),
        )
    })
    .collect()
}
