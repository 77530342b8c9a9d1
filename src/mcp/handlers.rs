//! What each tool does. No tool reaches outside the project and the store.

use std::path::Path;

use serde::Serialize;
use serde_json::json;

use super::spec::Call;
use crate::base::error::{Result, refusal, refuse};
use crate::base::text::{Text, size};
use crate::change::Front;
use crate::classify::secrets;
use crate::drift::{self, Options, Scope, report};
use crate::edit::{Addition, Content};
use crate::store::search::{self, Reach};
use crate::store::{Located, Workspace};
use crate::workflow::fix::{Wanted, check_and_fix};
use crate::workflow::items::{self, Address};
use crate::workflow::json::{Domains, Versioned};

const MAX_HITS: usize = 200;
const MAX_READ_BYTES: usize = 256 * 1024;

pub fn status(call: &Call) -> Result<String> {
    Ok(call.workspace.status()?.json().to_string())
}

pub fn list(call: &Call) -> Result<String> {
    if call.flag("tasks") {
        let domains = call.workspace.summaries(call.text("domain"))?;
        return Ok(answer(Domains { domains: &domains }));
    }

    let located = locate(call, "ref")?;
    // The folder's index may be a link that leads outside.
    if let Ok(index) = call.workspace.document_at(&located) {
        call.workspace.confine(&index)?;
    }
    Ok(call.workspace.outline(located)?.json().to_string())
}

pub fn read(call: &Call) -> Result<String> {
    let path = call.workspace.document_at(&locate(call, "ref")?)?;
    call.workspace.confine(&path)?;
    if may_hold_secret(&path) {
        let name = call.workspace.short_name(&path);
        refuse!("{name} may hold a secret, so it is not read");
    }

    let mut text = Text::read(&path).map_err(|why| why.at(&path))?.content;
    if text.len() > MAX_READ_BYTES {
        text.truncate(text.floor_char_boundary(MAX_READ_BYTES));
        let limit = size(MAX_READ_BYTES as u64);
        text += &format!(
            "\n\n(Cut after {limit}. The whole is in {}.)",
            path.display()
        );
    }
    Ok(text)
}

/// By its own name, or by the name of the file that it links to.
fn may_hold_secret(path: &Path) -> bool {
    let target = path.canonicalize().unwrap_or_default();
    secrets::is_secret(&path.to_string_lossy()) || secrets::is_secret(&target.to_string_lossy())
}

pub fn search(call: &Call) -> Result<String> {
    let reach = if call.flag("all") {
        Reach::Store
    } else if call.flag("project") {
        Reach::Place(call.workspace.project())
    } else {
        Reach::Place(locate(call, "ref")?.place)
    };
    let pattern = search::pattern(call.text("query").unwrap_or_default())?;
    let mut found = search::json(&search::all(call.workspace, &reach, &pattern)?);

    let mut left_out = 0;
    if let Some(hits) = found["hits"].as_array_mut() {
        left_out = hits.len().saturating_sub(MAX_HITS);
        hits.truncate(MAX_HITS);
    }
    found["left_out"] = left_out.into();
    Ok(found.to_string())
}

pub fn check(call: &Call) -> Result<String> {
    let found = drift::check(call.workspace, &scope(call)?, &Options::default())?;
    Ok(json!(report::json(&found, call.flag("hints"))).to_string())
}

pub fn add_document(call: &Call) -> Result<String> {
    let body = call.text("body");
    if let Some(body) = body
        && (body.len() as u64 > Text::MAX_BYTES || body.contains('\0'))
    {
        refuse!("the body must be text of at most {}", size(Text::MAX_BYTES));
    }
    let title = call
        .text("title")
        .ok_or_else(|| refusal!("title is required"))?;

    let (_, added) = call.workspace.change(Front::Mcp, |workspace| {
        let Located { place, path } = locate(call, "folder")?;
        let addition = Addition {
            content: Content::Document {
                body: body.map(str::to_owned),
            },
            title: title.to_owned(),
            folder: call.text("folder").map(|_| path),
            name: None,
            description: call.text("description").map(str::to_owned),
        };
        items::add(workspace, place, &addition)
    })?;
    Ok(answer(Address::of(call.workspace, &added.at)?))
}

pub fn describe(call: &Call) -> Result<String> {
    let description = call.text("description").unwrap_or_default();
    let (_, described) = call.workspace.change(Front::Mcp, |workspace| {
        items::describe(workspace, &locate(call, "ref")?, description)
    })?;
    Ok(answer(described))
}

pub fn fix(call: &Call) -> Result<String> {
    let wanted = Wanted {
        include_hints: call.flag("hints"),
        mentioning: None,
    };
    let planner = |workspace: &Workspace| check_and_fix(workspace, &scope(call)?, wanted);
    let (_, fixed) = if call.flag("dry_run") {
        planner(call.workspace)?
    } else {
        call.workspace.change(Front::Mcp, planner)?
    };
    Ok(answer(fixed))
}

/// What a parameter names, or without it the task's root.
fn locate(call: &Call, parameter: &str) -> Result<Located> {
    let workspace = call.workspace;
    let reference = call.text(parameter);
    // Checked before looking too, so that an error does not tell what exists elsewhere.
    if let Some(path) = reference {
        workspace.confine(&workspace.cwd.join(path))?;
    }
    let located = workspace.resolve_or_root(reference, call.text("domain"), call.text("task"))?;
    workspace.confine(&located.absolute())?;
    Ok(located)
}

/// What `check` and `fix` look at.
fn scope(call: &Call) -> Result<Scope> {
    let Some(path) = call.text("path") else {
        return Ok(Scope::Workspace(vec![]));
    };
    call.workspace.confine(&call.workspace.cwd.join(path))?;
    let located = call.workspace.locate_existing(Path::new(path))?;
    Ok(Scope::Path(located))
}

/// A tool's result as one line of JSON.
fn answer(result: impl Serialize) -> String {
    json!(Versioned::new(result)).to_string()
}
