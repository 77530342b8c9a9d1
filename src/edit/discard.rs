//! Discarding changes that are not staged. It is a plan like any other, so it can be undone.

use crate::base::error::{At, Error, Result, refusal, refuse};
use crate::base::platform;
use crate::change::{Plan, Staged};
use crate::git::{Change, ChangeKind, Hunk, Repo};

/// Gives a file back what the staging area has for it. One that git does not know goes to the trash.
pub fn discard(repo: &Repo, change: &Change) -> Result<Plan> {
    let (path, mut plan) = (
        repo.root.join(&change.path),
        Plan::new(format!("Discard the changes to {}", change.path)),
    );
    if change.untracked {
        plan.remove(path, false);
        return Ok(plan);
    }
    let mode = repo
        .staged_entry(&change.path)
        .map(|(mode, _)| mode)
        .unwrap_or_default();
    if change.kind == ChangeKind::Conflicted || mode == "160000" {
        refuse!(
            "{} is {}, which only git can put back",
            change.path,
            if mode == "160000" {
                "a submodule"
            } else {
                "in conflict"
            }
        );
    }
    let content = repo
        .checked_out("", &change.path)
        .ok_or_else(|| refusal!("git has no earlier content for {}", change.path))?;
    // The file is replaced whole, so that its mode comes back too, and undo returns the very file that was there.
    let staged = Staged::new()?;
    match mode.as_str() {
        "120000" => platform::symlink(
            String::from_utf8_lossy(&content).as_ref().as_ref(),
            &staged.path(),
        ),
        _ => std::fs::write(staged.path(), content)
            .and_then(|()| platform::set_mode_like(&staged.path(), &path, mode == "100755")),
    }
    .at("write", &staged.path())?;
    if path.symlink_metadata().is_ok() {
        plan.remove(path.clone(), false);
    }
    plan.adopt(staged, path);
    Ok(plan)
}

pub fn discard_hunk(repo: &Repo, change: &Change, hunk: &Hunk) -> Result<Plan> {
    let path = repo.root.join(&change.path);
    let content = std::fs::read(&path).at("read", &path)?;
    // A hunk that leaves no line names the one before it.
    let lines_above = if hunk.new.is_empty() {
        hunk.starts.1
    } else {
        hunk.starts.1.saturating_sub(1)
    };
    let start: usize = content
        .split_inclusive(|byte| *byte == b'\n')
        .take(lines_above)
        .map(<[u8]>::len)
        .sum();
    // Where git converts line ends, its diff has LF and the file has CRLF.
    let with_crlf = |side: &[u8]| {
        side.split(|byte| *byte == b'\n')
            .collect::<Vec<_>>()
            .join(&b"\r\n"[..])
    };
    let forms = [
        (hunk.new.clone(), hunk.old.clone()),
        (with_crlf(&hunk.new), with_crlf(&hunk.old)),
    ];
    let (new, old) = forms
        .into_iter()
        .find(|(new, _)| content[start..].starts_with(new))
        .ok_or_else(|| Error::Stale(path.clone()))?;
    let (mut plan, restored) = (
        Plan::new(format!("Discard a hunk of {}", change.path)),
        [&content[..start], &old, &content[start + new.len()..]].concat(),
    );
    plan.write(path, Some(content), restored);
    Ok(plan)
}
