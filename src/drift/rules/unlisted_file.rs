//! A file or folder that its index leaves out.

use std::collections::{HashMap, HashSet};

use super::{Check, Rule};
use crate::base::paths;
use crate::classify;
use crate::drift::checked::CheckedFile;
use crate::drift::{Finding, Severity};
use crate::edit::{NewRow, Placer};
use crate::index::{Coverage, Id};
use crate::snapshot::Kind;
use crate::snapshot::genre::Genre;
use crate::snapshot::numbering;
use crate::snapshot::summary;

pub static RULE: Rule = Rule {
    shares_its_line: true,
    ..Rule::new(
        "unlisted-file",
        Severity::Warning,
        Check::Document(check),
        "A file or folder is missing from the index that should list it",
        "An agent that reads the index will not learn that the file exists. Hidden files and files that git \
         ignores are never expected. Where an index lists only key files, and for lock files, licences and \
         binaries, this is a hint.\n\n\
         The fix adds an entry in the style of its neighbours. Its description is the file's own front matter, \
         heading, first sentence or opening comment, or stays empty. A likely secret is never read.",
    )
};

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let (Some(index), snapshot) = (checked.index(), checked.snapshot) else {
        return vec![];
    };
    if checked.unlisted().is_empty() || checked.genre == Genre::Template {
        return vec![];
    }
    // A renamed file is a stale entry, and not also an unlisted file.
    let renamed: HashSet<&str> = checked
        .stale()
        .iter()
        .filter_map(|stale| stale.successor.as_deref())
        .flat_map(paths::ancestors)
        .collect();
    let selective = index.dialect.coverage == Coverage::KeyFiles
        || index
            .sections
            .iter()
            .any(|section| section.heading.starts_with("key "));
    let mut next_ids: HashMap<&str, Id> = checked
        .listings()
        .iter()
        .map(|listing| (listing.folder.as_str(), listing.next_id()))
        .collect();
    let (placer, mut findings) = (Placer::of(snapshot, checked.file), vec![]);
    for path in checked
        .unlisted()
        .iter()
        .filter(|path| !renamed.contains(path.as_str()))
    {
        let is_folder = snapshot.tree.kind_of(path).is_some_and(Kind::is_folder);
        let id = numbering::id_in_name(snapshot, path).filter(|_| index.follows_numbering());
        let id = id.or_else(|| next_ids.get_mut(paths::parent(path)).map(Id::take));
        let row = NewRow {
            path: path.clone(),
            is_folder,
            id,
            description: summary::description_of(snapshot, path),
            ..NewRow::default()
        };
        let name = checked.way_to(path) + if is_folder { "/" } else { "" };
        let minor = !index.is_numbered()
            && (classify::is_boilerplate(path)
                || classify::has_binary_extension(path)
                || classify::is_foreign(paths::name(path)));
        // The same files that `index` leaves out of a list of key files.
        let says_nothing = row.description.is_empty() && !is_folder && !classify::is_source(path);
        if index.dialect.coverage == Coverage::KeyFiles && (minor || says_nothing) {
            continue;
        }
        let finding = checked.finding(
            &RULE,
            checked.index_anchor(),
            &name,
            format!("{name} is not listed"),
        );
        let edits = placer.edit_for(&row).map(|edit| vec![edit]);
        findings.push(
            finding
                .caused_by(snapshot.arrival(path))
                .hint_if(selective || minor)
                .fixed_by(format!("List {name}"), edits),
        );
    }
    findings
}
