//! A path in prose, a reference table or a drawn tree that leads nowhere.

use super::{Check, Rule, is_gone, went_to};
use crate::base::paths;
use crate::base::text::{Edit, Span, line_around};
use crate::classify;
use crate::classify::wording::{says_absent, speaks_of_another_time};
use crate::drift::checked::CheckedFile;
use crate::drift::drawn_tree::{Branch, DrawnTree, drawn_trees};
use crate::drift::{Finding, Severity};
use crate::git::Fate;
use crate::snapshot::genre::Genre;
use crate::snapshot::{Meaning, Presence, path_in};

pub static RULE: Rule = Rule::new(
    "dead-path",
    Severity::Warning,
    Check::Document(check),
    "A path in prose, a reference table or a drawn tree does not exist",
    "An agent takes a path in its instructions as fact. A path may start at the document's folder, at any folder \
     above, or part-way down a longer path; imports without an extension, ignored files and placeholders are fine.\n\n\
     It is a warning only with evidence: git shows that the path once existed; or it exists in another letter \
     case, or as a folder now; or it stands alone in a table cell or a tree, in a folder that exists. A sentence \
     about creating, avoiding or having removed it cancels the evidence. Only indexes, instruction files, READMEs \
     and architecture pages get warnings. Changelogs, plans and decision records are not checked.\n\n\
     The fix is automatic when git shows a rename, or the path differs only in letter case.",
);

fn check(checked: &CheckedFile) -> Vec<Finding> {
    if matches!(checked.genre, Genre::Historical | Genre::Template) {
        return vec![];
    }
    let absent = checked.mentions().iter().filter_map(|(span, meaning)| {
        if let Meaning::Absent(tried) = meaning {
            in_prose(checked, span, tried)
        } else {
            None
        }
    });
    let blocks = checked
        .doc
        .code_blocks
        .iter()
        .filter(|_| checked.genre.is_current());
    let trees = blocks
        .flat_map(|block| drawn_trees(checked.doc, &block.range))
        .flat_map(|tree| in_tree(checked, &tree));
    absent.chain(trees).collect()
}

/// What the files and git say about an absent path.
struct Evidence {
    path: String,
    fate: Fate,
    successor: Option<String>,
    /// The folder that has taken a file's place.
    folder: Option<String>,
}

impl Evidence {
    fn gather(checked: &CheckedFile, path: &str) -> Option<Self> {
        let (successor, fate) = checked.trace(path);
        let folder =
            classify::is_source(path).then(|| paths::join(paths::parent(path), paths::stem(path)));
        let folder =
            folder.filter(|folder| checked.snapshot.tree.presence(folder) == Presence::Folder);
        // Taking a cache out of git does not stop a program from making it again.
        let left_git = fate != Fate::Unknown && !classify::is_output(paths::name(path));
        (successor.is_some() || left_git || folder.is_some()).then(|| Self {
            path: path.to_owned(),
            fate,
            successor,
            folder,
        })
    }

    /// `way` writes a path as the document would, if it can.
    fn finding(
        &self,
        checked: &CheckedFile,
        span: &Span,
        way: impl Fn(&str) -> Option<String>,
    ) -> Finding {
        let written = checked.doc.slice(span);
        let report = |what: &str| {
            checked
                .finding(&RULE, span.clone(), written, format!("{written} {what}"))
                .caused_by(self.fate.commit())
        };
        let shown = |to: &str| paths::styled_like(written, &way(to).unwrap_or(to.to_owned()));
        let repoint = |to: &str, ending: &str| {
            way(to).map(|_| vec![Edit::replace(span.clone(), shown(to) + ending)])
        };
        match (&self.successor, &self.folder) {
            (Some(to), _) => report(&went_to(&self.path, to, &shown(to)))
                .fixed_by(format!("Write {}", shown(to)), repoint(to, "")),
            (None, Some(folder)) => report("is a folder now")
                .offer(format!("Write {}/", shown(folder)), repoint(folder, "/")),
            (None, None) => report(is_gone(&self.fate)),
        }
    }
}

fn in_prose(checked: &CheckedFile, span: &Span, tried: &[String]) -> Option<Finding> {
    let written = checked.doc.slice(span);
    let is_bare = !written.trim_end_matches('/').contains('/');
    // Some file of a bare name was once somewhere in most repositories, so only its own folder's history counts.
    let tried = if is_bare { &tried[..1] } else { tried };
    // Beside a page called `agents.md`, `AGENTS.md` means the convention and is no slip of the case.
    let is_convention = is_bare
        && paths::is_markdown(written)
        && !paths::stem(written).contains(char::is_lowercase);
    if is_convention && checked.snapshot.fate(&tried[0]) == Fate::Unknown {
        return None;
    }
    let excused = || !checked.genre.is_current() || speaks_of_another_time(checked.doc, span.start);
    let Some(evidence) = tried
        .iter()
        .find_map(|path| Evidence::gather(checked, path))
    else {
        if is_bare
            || !(classify::has_known_extension(written) || written.ends_with('/'))
            || classify::is_example(written)
            || excused()
        {
            return None;
        }
        let in_known_folder = tried
            .iter()
            .any(|path| checked.snapshot.tree.was_entered(paths::parent(path)));
        let firm = in_known_folder
            && !classify::is_output(written)
            && stands_alone_in_a_cell(checked, span);
        return Some(
            checked
                .finding(
                    &RULE,
                    span.clone(),
                    written,
                    format!("{written} does not exist"),
                )
                .hint_if(!firm),
        );
    };
    // The new path is written from the same folder as the old, or else from the root.
    let base = paths::ancestors(checked.folder())
        .find(|base| paths::join(base, written) == evidence.path)
        .unwrap_or_default();
    let way = |to: &str| {
        Some(if written.starts_with("../") {
            paths::relative(base, to)
        } else {
            paths::within(to, base).unwrap_or(to).to_owned()
        })
    };
    let mut finding = evidence.finding(checked, span, way).hint_if(excused());
    finding.auto &= !speaks_of_another_time(checked.doc, span.start);
    Some(finding)
}

fn stands_alone_in_a_cell(checked: &CheckedFile, span: &Span) -> bool {
    let (source, line) = (
        checked.doc.source(),
        line_around(checked.doc.source(), span.start),
    );
    source[line.start..span.start]
        .trim_end_matches(['`', ' '])
        .ends_with('|')
        && source[span.end..line.end]
            .trim_start_matches(['`', ' '])
            .starts_with('|')
}

fn in_tree(checked: &CheckedFile, drawn: &DrawnTree) -> Vec<Finding> {
    let tree = &checked.snapshot.tree;
    let named: Vec<&Branch> = drawn
        .branches
        .iter()
        .filter(|branch| path_in(&format!("./{}", checked.doc.slice(&branch.name))).is_some())
        .collect();
    let rooted = paths::ancestors(checked.folder()).map(|base| paths::join(base, &drawn.root));
    // The top line is often the project's own name, which is no folder in it.
    let bases = rooted
        .chain(paths::ancestors(checked.folder()).map(str::to_owned))
        .filter(|base| tree.was_entered(base));
    let present = |base: &String| {
        named
            .iter()
            .filter(|branch| tree.presence(&paths::join(base, &branch.path)).exists())
            .count()
    };
    let best = bases
        .map(|base| (present(&base), base))
        .reduce(|best, next| if next.0 > best.0 { next } else { best });
    // A tree of which little is here is of another project, or of one to be made.
    let Some((_, base)) = best.filter(|(present, _)| {
        *present >= 2
            && present * 2 > named.len()
            && !drawn.root.starts_with(['~', '/', '$', '<', '{'])
    }) else {
        return vec![];
    };
    let absent = |branch: &&Branch| {
        let (path, parent, written) = (
            paths::join(&base, &branch.path),
            paths::join(&base, &branch.parent),
            checked.doc.slice(&branch.name),
        );
        if tree.presence(&path) != Presence::Absent
            || !tree.was_entered(&parent)
            || tree.is_ignored(&path)
        {
            return None;
        }
        let finding = match Evidence::gather(checked, &path) {
            Some(evidence) => evidence.finding(checked, &branch.name, |to| {
                paths::within(to, &parent)
                    .filter(|rest| {
                        rest.matches('/').count()
                            == written.trim_end_matches('/').matches('/').count()
                    })
                    .map(str::to_owned)
            }),
            None if written.ends_with('/') || classify::has_known_extension(written) => {
                let deeper = tree
                    .ending_with(written.trim_end_matches('/'))
                    .any(|found| paths::within(&found, &parent).is_some());
                checked
                    .finding(
                        &RULE,
                        branch.name.clone(),
                        written,
                        format!("{written} does not exist"),
                    )
                    .hint_if(
                        deeper
                            || classify::is_output(&branch.path)
                            || classify::is_example(written),
                    )
            }
            None => return None,
        };
        Some(finding.hint_if(
            says_absent(checked.doc.slice(&branch.comment))
                || speaks_of_another_time(checked.doc, branch.name.start),
        ))
    };
    named.iter().filter_map(absent).collect()
}
