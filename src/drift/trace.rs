//! Finding out what happened to a missing path, and describing that in a message.

use super::checked::CheckedFile;
use super::finding::Finding;
use super::rule::Rule;
use super::verdict::{self, Account, Standing, Verdict, Weight};
use crate::base::paths;
use crate::base::text::line_around;
use crate::classify::file_types;
use crate::classify::words::{Joiners, has_word};
use crate::git::{Commit, Fate};
use crate::index::unnumbered;
use crate::snapshot::claims::{Claim, Form, Reading, Spelling, State};
use crate::snapshot::genre::Genre;
use crate::snapshot::{Past, Snapshot};

/// The stems of the files that stand for their folder.
const MODULE_STEMS: [&str; 3] = ["mod", "index", "__init__"];

/// What became of the path that a failing claim names.
pub struct Trace {
    /// What the claim meant when it held, or else what it most likely means.
    pub reading: Reading,
    pub verdict: Verdict<Reading>,
    /// What git knows about that path.
    pub fate: Fate,
    pub successor: Option<Successor>,
}

/// Where a claim's target is now.
pub struct Successor {
    pub path: String,
    pub proof: Proof,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Proof {
    /// git shows the rename.
    Renamed,
    /// The target is where it was, and git shows that the document moved.
    DocumentMoved,
    OtherCase,
    /// A task's item has the same name under another number.
    Renumbered,
}

impl Trace {
    /// `None` for a claim that has no reading.
    pub fn of(checked: &CheckedFile, claim: &Claim) -> Option<Self> {
        Self::among(checked, claim, &[])
    }

    /// Also tries `others`, when none of the claim's own readings held and just one of these did.
    pub fn among(checked: &CheckedFile, claim: &Claim, others: &[Reading]) -> Option<Self> {
        let snapshot = checked.snapshot;
        let verdict = ask(checked, claim, others);
        let reading = match &verdict.meant {
            Some(meant) => meant.clone(),
            None => likeliest(snapshot, &claim.readings)?.clone(),
        };
        let is_still_there = snapshot.tree.exists(&reading.path);
        let fate = if is_still_there {
            Fate::Unknown
        } else {
            snapshot.fate(&reading.path)
        };

        let successor = |path: String, proof: Proof| Successor { path, proof };
        let successor = if is_still_there {
            Some(successor(reading.path.clone(), Proof::DocumentMoved))
        } else if let Some(path) = snapshot.tree.in_other_case(&reading.path) {
            Some(successor(path, Proof::OtherCase))
        } else {
            match &fate {
                Fate::Renamed { to, .. } => Some(successor(to.clone(), Proof::Renamed)),
                Fate::Unknown => renumbered(snapshot, &reading.path)
                    .map(|path| successor(path, Proof::Renumbered)),
                Fate::Deleted { .. } => None,
            }
        };
        Some(Self {
            reading,
            verdict,
            fate,
            successor,
        })
    }

    /// The finding, judged, with the successor as its fix.
    pub fn finding(&self, checked: &CheckedFile, claim: &Claim, reporting: &Reporting) -> Finding {
        let Reporting {
            rule,
            written,
            verb,
            weight,
        } = *reporting;
        let at = |what: &str| {
            let target = checked.doc.slice(claim.whole());
            checked.finding(
                rule,
                claim.whole().clone(),
                target,
                format!("{written} {what}"),
            )
        };
        let account = account(&self.reading.path, self.successor.as_ref());
        let Some(successor) = &self.successor else {
            let finding = at(describe_absence(&self.fate));
            return finding.judged(&self.verdict, weight, &account);
        };

        let to = self.respelled(checked, claim, &successor.path);
        let shown = claim.spell(checked.doc, &checked.file.path, &to);
        let shown = shown.unwrap_or_else(|| successor.path.clone());
        let what = match successor.proof {
            Proof::DocumentMoved => format!("is at {shown} since this page moved"),
            _ => describe_move(&self.reading.path, &successor.path, &shown),
        };
        let edits = claim.repoint(checked.doc, &checked.file.path, &to);
        let edits = edits.filter(|edits| !edits.is_empty());
        let mut finding = at(&what).fixed_by(format!("{verb} {shown}"), edits);
        // A line that names both the old path and the new one would say nonsense.
        finding.auto &= claim.is_link() || !line_names(checked, claim, &shown);
        // So would one that runs or describes a script, if that is a web page now.
        finding.auto &=
            claim.is_link() || file_types::are_of_a_kind(&self.reading.path, &successor.path);
        // A skill that took a file in may now copy it to the old path.
        let is_in_folder = |path: &str| paths::within(path, checked.folder()).is_some();
        finding.auto &= checked.genre != Genre::Prompt
            || is_in_folder(&self.reading.path)
            || !is_in_folder(&successor.path);
        finding.auto &= !was_split(checked.snapshot, &self.reading.path, &successor.path);
        match successor.proof {
            Proof::OtherCase => finding.because(format!(
                "{} differs only in letter case, which Linux and GitHub tell apart",
                successor.path
            )),
            Proof::Renumbered => {
                finding.because(format!("{} is the only item of that name", successor.path))
            }
            Proof::Renamed | Proof::DocumentMoved => {
                // The end of a path may have meant another file all along.
                if let Spelling::Tail(names) = self.reading.spelling {
                    finding.auto &= names > 1 && !written.starts_with('/');
                }
                finding.judged(&self.verdict, weight, &account)
            }
        }
    }

    /// Adds a fix for a person to choose, which points the claim at `path`.
    pub fn offer(
        &self,
        checked: &CheckedFile,
        claim: &Claim,
        finding: Finding,
        verb: &str,
        path: &str,
    ) -> Finding {
        let to = self.respelled(checked, claim, path);
        let Some(shown) = claim.spell(checked.doc, &checked.file.path, &to) else {
            return finding;
        };
        let edits = claim.repoint(checked.doc, &checked.file.path, &to);
        finding.offer(format!("{verb} {shown}"), edits)
    }

    /// `path` in the claim's own spelling. In prose, one that left its folder starts at the root.
    /// A command is still run where it was.
    fn respelled(&self, checked: &CheckedFile, claim: &Claim, path: &str) -> Reading {
        let mut spelling = self.reading.spelling.clone();
        if let Spelling::From(base) = &mut spelling
            && !matches!(claim.form, Form::Import | Form::Argument)
            && paths::within(path, base).is_none()
        {
            let written = checked.doc.slice(&claim.span);
            let is_relative = written.starts_with("./") || paths::leaves_root(written);
            if paths::within(path, checked.folder()).is_some() {
                checked.folder().clone_into(base);
            } else if !is_relative {
                base.clear();
            }
        }
        if let Spelling::Tail(names) = spelling {
            spelling = tail_spelling(&self.reading.path, names, path);
        }
        Reading {
            path: path.to_owned(),
            spelling,
        }
    }
}

/// Whether a module lives on under its own name, as `a/mod.rs` does in `a.rs`, while git paired it with another file.
fn was_split(snapshot: &Snapshot, old: &str, successor: &str) -> bool {
    let Some(extension) = paths::extension(old).filter(|_| file_types::is_source(old)) else {
        return false;
    };
    let folder = paths::parent(old);
    let mut same_module = vec![];
    if MODULE_STEMS.contains(&paths::stem(old)) {
        same_module.push(format!("{folder}.{extension}"));
    } else {
        let own_folder = paths::join(folder, paths::stem(old));
        same_module.extend(MODULE_STEMS.map(|stem| format!("{own_folder}/{stem}.{extension}")));
    }
    same_module
        .iter()
        .any(|path| path != successor && snapshot.tree.exists(path))
}

/// The end of a path goes on starting in the same folder, or else at the root.
fn tail_spelling(old: &str, names: usize, new: &str) -> Spelling {
    let start = paths::ancestors(old).nth(names).unwrap_or(paths::ROOT);
    match paths::within(new, start) {
        Some(rest) => Spelling::Tail(rest.split('/').count()),
        None => Spelling::From(paths::ROOT.to_owned()),
    }
}

/// How a rule reports a failing claim.
#[derive(Clone, Copy)]
pub struct Reporting<'a> {
    pub rule: &'static Rule,
    /// The path as a reader sees it.
    pub written: &'a str,
    /// Opens the label of a fix, as in "Point to".
    pub verb: &'static str,
    pub weight: Weight,
}

fn ask(checked: &CheckedFile, claim: &Claim, others: &[Reading]) -> Verdict<Reading> {
    let snapshot = checked.snapshot;
    let readings_from = |document: &str| claim.readings_from(snapshot, checked.file, document);
    let names = checked.authorship().map(|authorship| authorship.names());
    let mut all_readings = names.iter().flatten().flat_map(|name| readings_from(name));
    // Most claims that never held name a path that git never saw, which takes no old file to tell.
    if names.is_some()
        && others.is_empty()
        && !all_readings.any(|reading| snapshot.was_ever_committed(&reading.path))
    {
        return Verdict::never(checked);
    }

    let meant = |past: &Past| {
        for reading in readings_from(&past.document) {
            if past.exists(&reading.path)? {
                return Ok(Some(reading));
            }
        }
        let mut held = vec![];
        for reading in others {
            if past.exists(&reading.path)? {
                held.push(reading.clone());
            }
        }
        Ok(if held.len() == 1 { held.pop() } else { None })
    };
    let verdict = verdict::ask(checked, claim.whole(), meant, |_, reading| {
        Ok(broken_by(checked, &reading.path))
    });
    if verdict.standing == Standing::Never
        && let Some(came_true) = came_true(checked, claim)
    {
        return came_true;
    }
    verdict
}

/// The verdict for a path that was made after its line was written, as when a guide comes before
/// the code. In other documents that is as likely to be chance.
fn came_true(checked: &CheckedFile, claim: &Claim) -> Option<Verdict<Reading>> {
    // Such a name is the reader's, and the project later came to use its own product.
    let written = checked.doc.slice(&claim.span);
    let is_drawn = matches!(claim.form, Form::Branch { .. });
    let is_loose_name =
        paths::normalise(written).starts_with('.') || (!is_drawn && !written.contains('/'));
    if !checked.genre.is_current() || claim.state != State::Fails || is_loose_name {
        return None;
    }
    let reading = likeliest(checked.snapshot, &claim.readings)?;
    let commit = checked.snapshot.fate(&reading.path).commit()?.clone();
    // Asking the verdict has noted any failure to read the line's history.
    let line = checked
        .authorship()?
        .of_line(checked.doc, claim.span.start)
        .ok()?;
    if line.past.history.position_of(&commit.id)? <= line.past.position {
        return None;
    }
    Some(Verdict {
        standing: Standing::CameTrue,
        meant: Some(reading.clone()),
        broken_by: Some(commit),
    })
}

fn broken_by(checked: &CheckedFile, path: &str) -> Option<Commit> {
    let snapshot = checked.snapshot;
    if snapshot.tree.exists(path) {
        return snapshot.adding_commit(&checked.file.path).cloned();
    }
    snapshot.fate(path).commit().cloned()
}

/// The first reading that exists in another letter case or that git has seen, or else the very first.
fn likeliest<'a>(snapshot: &Snapshot, readings: &'a [Reading]) -> Option<&'a Reading> {
    let known = readings.iter().find(|reading| {
        snapshot.tree.in_other_case(&reading.path).is_some()
            || snapshot.was_ever_committed(&reading.path)
    });
    known.or(readings.first())
}

fn line_names(checked: &CheckedFile, claim: &Claim, path: &str) -> bool {
    let source = checked.doc.source();
    let line = line_around(source, claim.span.start);
    let others = [
        &source[line.start..claim.span.start],
        source.get(claim.span.end..line.end).unwrap_or_default(),
    ];
    others
        .iter()
        .any(|text| has_word(text, path, Joiners::Path))
}

/// The words that say why we are sure about a missing path.
pub fn account(path: &str, successor: Option<&Successor>) -> Account {
    let broke = match successor {
        Some(to) if to.proof == Proof::DocumentMoved => "moved this page",
        Some(to) if paths::parent(&to.path) == paths::parent(path) => "renamed it",
        Some(_) => "moved it",
        None => "deleted it",
    };
    Account {
        held: format!("{path} was here"),
        broke: broke.to_owned(),
        fails: format!("There is no {path}"),
    }
}

/// Finds a task's item under a new number, such as `04-plan.md` for `03-plan.md`. After a rebase,
/// git has no record of such a rename.
fn renumbered(snapshot: &Snapshot, path: &str) -> Option<String> {
    let name = paths::name(path);
    let bare_name = unnumbered(name);
    let is_distinctive = paths::stem(bare_name).len() > 1 && name.contains(['-', '_']);
    if !snapshot.layer.is_store() || !is_numbered(name) || !is_distinctive {
        return None;
    }

    let folder = paths::parent(path);
    let siblings = snapshot.tree.children(folder);
    let same_name: Vec<_> = siblings
        .iter()
        .filter(|node| is_numbered(&node.name) && unnumbered(&node.name) == bare_name)
        .collect();
    match same_name[..] {
        [only] => Some(paths::join(folder, &only.name)),
        _ => None,
    }
}

fn is_numbered(name: &str) -> bool {
    unnumbered(name) != name
}

/// Describes a move, such as "was renamed to b.md". `shown` is `to` as the document writes it.
pub fn describe_move(from: &str, to: &str, shown: &str) -> String {
    if from.to_lowercase() == to.to_lowercase() {
        format!("is spelled {shown} on disk")
    } else if paths::parent(from) == paths::parent(to) {
        format!("was renamed to {shown}")
    } else {
        format!("was moved to {shown}")
    }
}

/// The words for a path with no known successor.
pub fn describe_absence(fate: &Fate) -> &'static str {
    if *fate == Fate::Unknown {
        "does not exist"
    } else {
        "was deleted"
    }
}
