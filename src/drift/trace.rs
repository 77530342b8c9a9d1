//! Finding out what happened to a missing path, and describing that in a message.

use crate::base::paths;
use crate::git::Fate;
use crate::index::unnumbered;
use crate::snapshot::Snapshot;

pub struct Trace {
    /// The file's new path, if it was renamed, renumbered, or differs only in letter case.
    pub successor: Option<String>,
    /// What git knows about the path.
    pub fate: Fate,
}

impl Trace {
    pub fn of(snapshot: &Snapshot, path: &str) -> Self {
        let fate = snapshot.fate(path);
        let successor = snapshot.tree.in_other_case(path).or_else(|| match &fate {
            Fate::Renamed { to, .. } => Some(to.clone()),
            Fate::Unknown => renumbered(snapshot, path),
            Fate::Deleted { .. } => None,
        });
        Self { successor, fate }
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
