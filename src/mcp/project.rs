//! Which project a client means. Many start a server in the home folder, or at the top of the disk.

use std::env;
use std::path::PathBuf;

use percent_encoding::percent_decode_str;
use serde_json::Value;

use crate::base::disk_paths::DiskPath;
use crate::base::error::Result;
use crate::store::Workspace;

/// How the server came by the folder that it started in.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    /// By `-C` or `CONTEXT_LAYER_CWD`.
    Named,
    Inherited,
}

pub enum Found {
    Project(Workspace),
    /// There is no project, and this workspace reaches nothing but the store.
    OnlyStore(Workspace),
}

/// `roots` is the client's answer to `roots/list`.
pub fn find(started_in: &Workspace, origin: Origin, roots: &Value) -> Result<Found> {
    if origin == Origin::Named {
        return Ok(Found::Project(started_in.clone()));
    }
    let folders = client_folders(roots);
    let is_meant = started_in.is_a_project()
        && folders
            .iter()
            .any(|folder| started_in.cwd.starts_with(folder));
    let mut workspace = match folders.first() {
        Some(folder) if !is_meant => Workspace::discover(Some(folder))?,
        _ => started_in.clone(),
    };
    if workspace.is_a_project() {
        return Ok(Found::Project(workspace));
    }
    workspace.root.clone_from(&workspace.store.root);
    workspace.cwd.clone_from(&workspace.store.root);
    Ok(Found::OnlyStore(workspace))
}

/// Its roots, or else the folder that Claude Code names. Only those that exist here.
fn client_folders(roots: &Value) -> Vec<PathBuf> {
    let listed = roots["roots"].as_array().into_iter().flatten();
    let mut folders: Vec<PathBuf> = listed
        .filter_map(|root| folder_at(root["uri"].as_str()?))
        .collect();
    folders.retain(|folder| folder.is_dir());
    if folders.is_empty() {
        folders.extend(env::var_os("CLAUDE_PROJECT_DIR").map(PathBuf::from));
    }
    folders
        .iter()
        .flat_map(|folder| folder.canonical())
        .collect()
}

fn folder_at(uri: &str) -> Option<PathBuf> {
    let path = uri.strip_prefix("file://")?.trim_start_matches("localhost");
    let path = percent_decode_str(path).decode_utf8().ok()?;
    // Windows writes `file:///C:/work`.
    let has_drive = cfg!(windows) && path.get(2..3) == Some(":");
    Some(PathBuf::from(if has_drive {
        path.get(1..)?
    } else {
        &path
    }))
}
