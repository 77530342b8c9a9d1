//! Plans the reversal of a change for the files as they are now.

use std::collections::BTreeMap;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::restoring::{self, Folder};
use crate::base::disk_paths::DiskPath;
use crate::base::error::{At, Error, Result, refuse};
use crate::base::text::Text;
use crate::change::{
    Effect, Move, PastChange, Plan, Reversal, SamePlace, Trashed, Written, has_digest, without_edit,
};
use crate::edit::{Operation, reorganise};
use crate::index::dialect;
use crate::store::Workspace;

pub struct Planned {
    pub reversal: Reversal,
    /// Whether every file is as the change left it.
    pub is_exact: bool,
    pub notes: Vec<String>,
}

/// `later` has the changes that were made after `change`, newest first.
pub fn plan(workspace: &Workspace, change: &PastChange, later: &[PastChange]) -> Result<Planned> {
    let effects = change.effects()?;
    let mut later_moves = vec![];
    for change in later.iter().rev() {
        for effect in readable_effects(change) {
            if let Effect::Moved(moved) = effect {
                later_moves.push(moved);
            }
        }
    }

    let new_planner = || Planner {
        workspace,
        effects: &effects,
        later_moves: &later_moves,
        contents: BTreeMap::new(),
        is_exact: true,
        notes: vec![],
        plan: Plan::new(&change.summary.title),
        digests: vec![],
    };
    let mut planner = new_planner();
    if let Some(item) = deleted_item(&effects) {
        check_task_is_there(workspace, &planner.place_now(&item.path), later)?;
        restoring::restore(&mut planner, item)?;
    } else if let Err(error) = planner.reverse_all() {
        planner = new_planner();
        if !planner.remove_added_item()? {
            return Err(error);
        }
    }
    if !later.is_empty() || !planner.is_exact {
        planner.warn_of_newer_links();
    }
    Ok(Planned {
        reversal: Reversal {
            plan: planner.plan,
            digests: planner.digests,
        },
        is_exact: planner.is_exact,
        notes: planner.notes,
    })
}

/// A damaged later change must not keep this one from being undone.
fn readable_effects(change: &PastChange) -> Vec<Effect> {
    change.effects().unwrap_or_else(|error| {
        log::warn!("{error}");
        vec![]
    })
}

/// An item waits for its task or domain, if that is in the trash. Restored alone, it would take their name.
fn check_task_is_there(workspace: &Workspace, item: &Path, later: &[PastChange]) -> Result<()> {
    for change in later {
        if let Some(holder) = deleted_item(&readable_effects(change))
            && item.starts_with(&holder.path)
            && item != holder.path
            && !is_occupied(&holder.path)
            && Folder::around(workspace, &holder.path).is_none()
        {
            refuse!(
                "{} was deleted afterwards; first restore that with `ctx undo {}`",
                workspace.short_name(&holder.path),
                change.number
            );
        }
    }
    Ok(())
}

/// The item that a change deleted, if that is what it did. One that it replaced does not count.
fn deleted_item(effects: &[Effect]) -> Option<&Trashed> {
    let mut items = vec![];
    for effect in effects {
        match effect {
            Effect::Trashed(item) => items.push(item),
            Effect::Adopted { .. } | Effect::Moved(_) => return None,
            _ => {}
        }
    }
    match items[..] {
        [item] => Some(item),
        _ => None,
    }
}

pub struct Planner<'a> {
    pub workspace: &'a Workspace,
    pub effects: &'a [Effect],
    /// Oldest first.
    later_moves: &'a [Move],
    /// What the plan so far leaves in each file that it writes.
    contents: BTreeMap<PathBuf, Option<Vec<u8>>>,
    pub is_exact: bool,
    pub notes: Vec<String>,
    pub plan: Plan,
    digests: Vec<(PathBuf, u64)>,
}

impl Planner<'_> {
    /// Where the later changes have moved a path.
    pub fn path_now(&self, path: &Path) -> PathBuf {
        let mut path = path.to_owned();
        for moved in self.later_moves {
            path = moved.follow(&path);
        }
        path
    }

    pub fn has_later_moves(&self) -> bool {
        !self.later_moves.is_empty()
    }

    /// Where something that is gone belongs. It follows its folder, but not a later namesake.
    pub fn place_now(&self, path: &Path) -> PathBuf {
        match (path.parent(), path.file_name()) {
            (Some(folder), Some(name)) => self.path_now(folder).join(name),
            _ => path.to_owned(),
        }
    }

    /// The contents go first, while each file is still where the change left it.
    fn reverse_all(&mut self) -> Result<()> {
        for effect in self.effects.iter().rev() {
            self.reverse_content(effect, SamePlace::Conflict)?;
        }
        for effect in self.effects.iter().rev() {
            self.reverse_placing(effect)?;
        }
        Ok(())
    }

    /// Reverses an effect on a file's text or on a link. If it fails, the plan is as it was.
    pub fn reverse_content(&mut self, effect: &Effect, same_place: SamePlace) -> Result<()> {
        match effect {
            Effect::Wrote(written) => self.reverse_write(written, same_place),
            Effect::Linked {
                path,
                before,
                after,
            } => self.reverse_link(self.path_now(path), before.as_deref(), after.as_deref()),
            _ => Ok(()),
        }
    }

    fn reverse_write(&mut self, written: &Written, same_place: SamePlace) -> Result<()> {
        let path = self.path_now(&written.path);
        let now = match self.contents.get(&path) {
            Some(planned) => planned.clone(),
            None => read_plain_file(&path)?,
        };

        let restored = if now == written.after {
            written.before.clone()
        } else if now == written.before {
            self.is_exact = false;
            return Ok(());
        } else {
            self.is_exact = false;
            Some(merged(&path, written, now.as_deref(), same_place)?)
        };
        match &restored {
            Some(content) => self.plan.write(path.clone(), now, content.clone()),
            None => self.plan.trash(path.clone()),
        }
        self.contents.insert(path, restored);
        Ok(())
    }

    fn reverse_link(
        &mut self,
        path: PathBuf,
        before: Option<&Path>,
        after: Option<&Path>,
    ) -> Result<()> {
        // A link that got a new target was removed and made again, and its removal comes second here.
        let is_removed = self.contents.contains_key(&path);
        let is_free = is_removed || !is_occupied(&path);
        let points_at = |target| fs::read_link(&path).is_ok_and(|found| found == target);
        match (before, after) {
            (Some(target), _) if is_free => self.plan.link(path, target.to_owned()),
            (_, Some(target)) if points_at(target) => {
                self.plan.unlink(path.clone(), target.to_owned());
                self.contents.insert(path, None);
            }
            (Some(target), _) if points_at(target) => self.is_exact = false,
            (None, _) if is_free => self.is_exact = false,
            _ => return Err(Error::Stale(path)),
        }
        Ok(())
    }

    /// Reverses an effect on where things are.
    pub fn reverse_placing(&mut self, effect: &Effect) -> Result<()> {
        match effect {
            Effect::Trashed(item) => self
                .plan
                .rename(item.kept.clone(), self.place_now(&item.path)),
            Effect::Adopted { path, digest } => {
                let path = self.path_now(path);
                self.expect_digest(&path, *digest)?;
                self.plan.trash(path);
            }
            Effect::Moved(moved) => self.move_back(moved)?,
            Effect::MadeFolder(path) => self.plan.remove_folder_if_empty(self.path_now(path)),
            Effect::Staged(staging) => self.plan.stage(staging.clone().inverse()),
            Effect::Wrote(_) | Effect::Linked { .. } => {}
        }
        Ok(())
    }

    fn expect_digest(&mut self, path: &Path, digest: Option<u64>) -> Result<()> {
        let Some(digest) = digest else {
            return Ok(());
        };
        // A folder that the change went on to write in has its digest only once that is undone.
        let is_written_in = self.contents.keys().any(|file| file.starts_with(path));
        if !is_occupied(path) || (!is_written_in && !has_digest(path, digest)?) {
            return Err(Error::Stale(path.to_owned()));
        }
        self.digests.push((path.to_owned(), digest));
        Ok(())
    }

    fn move_back(&mut self, moved: &Move) -> Result<()> {
        let from = self.place_now(&moved.to);
        let to = self.place_now(&moved.from);
        // The item, or another that has its name now, has been moved again.
        if self.path_now(&moved.to) != from {
            return Err(Error::Stale(from));
        }

        // The other moves of the change, such as those of a swap, fill and free paths on the way.
        let mut arrivals = vec![];
        let mut is_passed_on = false;
        for effect in self.effects {
            if let Effect::Moved(other) = effect {
                arrivals.push(self.place_now(&other.to));
                is_passed_on |= moved.to.starts_with(&other.from);
            }
        }
        if !is_passed_on && !is_occupied(&from) {
            return Err(Error::Stale(from));
        }
        if let Some(holder) = self.holder_of_place(&to, &arrivals) {
            refuse!(
                "{} has the name or the ID that {} had; move or delete it first",
                holder.display(),
                self.workspace.short_name(&to)
            );
        }
        self.plan.rename(from, to);
        Ok(())
    }

    /// What has taken a path or its ID, other than the items that are `leaving`.
    fn holder_of_place(&self, path: &Path, leaving: &[PathBuf]) -> Option<PathBuf> {
        let stays = |holder: &Path| !leaving.iter().any(|item| holder.starts_with(item));
        if is_occupied(path) && stays(path) {
            return Some(path.to_owned());
        }
        // While the indexes are as the change left them, an ID that is doubled was so before.
        if self.is_exact {
            return None;
        }
        let folder = Folder::around(self.workspace, path)?;
        let holders = folder.holders_of(folder.id_in_name());
        holders
            .map(|holder| folder.root.join(&holder.path))
            .find(|holder| stays(holder))
    }

    /// Names the documents that have come to refer to a path that the plan takes away.
    fn warn_of_newer_links(&mut self) {
        for effect in self.effects {
            let path = match effect {
                Effect::Moved(Move { to: path, .. })
                | Effect::Adopted { path, .. }
                | Effect::Wrote(Written {
                    path, before: None, ..
                }) => self.path_now(path),
                _ => continue,
            };
            let is_put_back =
                |effect: &Effect| matches!(effect, Effect::Trashed(item) if item.path == path);
            if is_index(&path) || !is_occupied(&path) || self.effects.iter().any(is_put_back) {
                continue;
            }
            let Some(folder) = Folder::around(self.workspace, &path) else {
                continue;
            };
            for document in folder.documents_linking_here() {
                if !self.contents.contains_key(&document) {
                    self.notes.push(format!(
                        "{} still refers to {}; `ctx check` shows where.",
                        self.workspace.short_name(&document),
                        self.workspace.short_name(&path)
                    ));
                }
            }
        }
    }

    /// If the change added one item, which is still as it was, plans the deletion of that item.
    /// This leaves an index that the change created to the items that have joined it since.
    fn remove_added_item(&mut self) -> Result<bool> {
        let mut items = vec![];
        for effect in self.effects {
            match effect {
                Effect::Wrote(Written { path, .. }) if is_index(path) => {}
                Effect::MadeFolder(_) => {}
                other => items.push(other),
            }
        }
        let (path, is_unchanged) = match items[..] {
            [
                Effect::Wrote(Written {
                    path,
                    before: None,
                    after,
                }),
            ] => {
                let path = self.path_now(path);
                let is_unchanged = read_plain_file(&path)? == *after;
                (path, is_unchanged)
            }
            [
                Effect::Adopted {
                    path,
                    digest: Some(digest),
                },
            ] => {
                let path = self.path_now(path);
                let is_unchanged = is_occupied(&path) && has_digest(&path, *digest)?;
                (path, is_unchanged)
            }
            _ => return Ok(false),
        };
        if !is_unchanged {
            return Err(Error::Stale(path));
        }
        let Some(folder) = Folder::around(self.workspace, &path) else {
            return Ok(false);
        };

        let removal = Operation::Remove { path: folder.item };
        self.plan = reorganise(self.workspace, &folder.place, &removal, &|_| false)?.plan;
        self.is_exact = false;
        Ok(true)
    }
}

/// A file's content with one write taken out of it, in the encoding that it has now.
fn merged(
    path: &Path,
    written: &Written,
    now: Option<&[u8]>,
    same_place: SamePlace,
) -> Result<Vec<u8>> {
    if let (Some(before), Some(after), Some(now)) = (&written.before, &written.after, now)
        && let Ok(before) = Text::decode(before)
        && let Ok(after) = Text::decode(after)
        && let Ok(now) = Text::decode(now)
        && let Some(content) =
            without_edit(&before.content, &after.content, &now.content, same_place)
    {
        return now.with_content(content).encode(path);
    }
    Err(Error::Stale(path.to_owned()))
}

/// `None` if nothing is there. The change wrote a plain file, so anything else has replaced it.
fn read_plain_file(path: &Path) -> Result<Option<Vec<u8>>> {
    match path.symlink_metadata() {
        Ok(found) if found.is_file() => fs::read(path).map(Some).at("read", path),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) if error.kind() != ErrorKind::NotADirectory => Err(error).at("read", path),
        _ => Err(Error::Stale(path.to_owned())),
    }
}

pub fn is_occupied(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

pub fn is_index(path: &Path) -> bool {
    dialect::is_index_name(&path.with_slashes())
}
