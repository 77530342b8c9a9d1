//! The implementation of each tool. Tools can only access the project and the store.

use std::path::Path;

use serde::Serialize;
use serde_json::json;

use super::spec::Call;
use crate::base::error::{Result, refusal, refuse};
use crate::base::text::{Text, Unreadable, size};
use crate::change::Front;
use crate::drift::{self, Options, Scope, report};
use crate::edit::{Addition, Content};
use crate::store::search::{self, Reach};
use crate::store::{Located, Workspace};
use crate::workflow::draft::all::Drafting;
use crate::workflow::fix::{Wanted, check_and_fix};
use crate::workflow::items::{self, Address};
use crate::workflow::json::{Domains, Versioned};
use crate::workflow::refs;

const MAX_HITS: usize = 200;
const MAX_READ_BYTES: usize = 256 * 1024;

pub fn status(call: &Call) -> Result<String> {
    Ok(call.workspace.status()?.json().to_string())
}

pub fn list(call: &Call) -> Result<String> {
    if call.flag("tasks") {
        let domains = call.workspace.summaries(call.text("domain"))?;
        return Ok(to_json(Domains { domains: &domains }));
    }

    let located = locate(call, "ref")?;
    // The folder's index may be a symlink to a file outside the project and the store.
    if let Ok(index) = call.workspace.document_at(&located) {
        call.workspace.confine(&index)?;
    }
    Ok(call.workspace.outline(located)?.json().to_string())
}

pub fn read(call: &Call) -> Result<String> {
    let path = call.workspace.document_at(&locate(call, "ref")?)?;
    call.workspace.confine(&path)?;
    let mut text = match call.workspace.guard().quotable_text(&path) {
        Ok(text) => text.content,
        Err(Unreadable::Secret | Unreadable::LinkToSecret) => {
            let name = call.workspace.short_name(&path);
            refuse!("{name} may hold a secret, so it is not read")
        }
        Err(why) => return Err(why.at(&path)),
    };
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

pub fn refs(call: &Call) -> Result<String> {
    let target = call.text("target").unwrap_or_default();
    call.workspace.confine(&call.workspace.cwd.join(target))?;
    let mut found = refs::refs(call.workspace, target)?;
    let left_out = found.references.len().saturating_sub(MAX_HITS);
    found.references.truncate(MAX_HITS);

    let mut answer = json!(Versioned::new(found));
    answer["left_out"] = left_out.into();
    Ok(answer.to_string())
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
    Ok(to_json(Address::of(call.workspace, &added.at)?))
}

pub fn describe(call: &Call) -> Result<String> {
    let description = call.text("description").unwrap_or_default();
    let (_, described) = call.workspace.change(Front::Mcp, |workspace| {
        items::describe(workspace, &locate(call, "ref")?, description)
    })?;
    Ok(to_json(described))
}

pub fn fix(call: &Call) -> Result<String> {
    let wanted = Wanted {
        include_hints: call.flag("hints"),
        mentioning: None,
        within: None,
    };
    let planner = |workspace: &Workspace| check_and_fix(workspace, &scope(call)?, wanted);
    let (_, fixed) = if call.flag("dry_run") {
        planner(call.workspace)?
    } else {
        call.workspace.change(Front::Mcp, planner)?
    };
    Ok(to_json(fixed))
}

pub fn gaps(call: &Call) -> Result<String> {
    let at = match scope(call)? {
        Scope::Path(at) => at,
        _ => Located::root_of(call.workspace.project()),
    };
    let drafting = Drafting::of(call.workspace, &at)?;
    let pending = drafting.pending();
    let next = drafting.next_call()?;
    Ok(to_json(json!({
        "documents": pending.len(),
        "gaps": pending.iter().map(|it| it.blanks).sum::<usize>(),
        "document": next.as_ref().map(|it| at.place.dir.join(&it.document)),
        "brief": next.map(|it| it.brief),
    })))
}

pub fn fill_gaps(call: &Call) -> Result<String> {
    let at = existing(call, call.text("document").unwrap_or_default())?;
    let drafting = Drafting::of(call.workspace, &at)?;
    let brief = drafting.next_call()?.map(|it| it.brief).unwrap_or_default();
    let refused = drafting.accept(
        &at.path,
        &brief,
        &call.object("cells").cloned().unwrap_or_default(),
    )?;
    let plan = call
        .workspace
        .apply_plan(Front::Mcp, |workspace| Drafting::of(workspace, &at)?.plan())?;
    Ok(to_json(
        json!({"changed": !plan.is_empty(), "refused": refused}),
    ))
}

/// Resolves the ID or path in `parameter`. If it is absent, returns the task's root.
fn locate(call: &Call, parameter: &str) -> Result<Located> {
    let workspace = call.workspace;
    let reference = call.text(parameter);
    // Also check before resolving, so that errors do not reveal which outside paths exist.
    if let Some(path) = reference {
        workspace.confine(&workspace.cwd.join(path))?;
    }
    let located = workspace.resolve_or_root(reference, call.text("domain"), call.text("task"))?;
    workspace.confine(&located.absolute())?;
    Ok(located)
}

/// The scope for `check` and `fix`: the `path` argument, or else the whole workspace.
fn scope(call: &Call) -> Result<Scope> {
    let Some(path) = call.text("path") else {
        return Ok(Scope::Workspace(vec![]));
    };
    Ok(Scope::Path(existing(call, path)?))
}

fn existing(call: &Call, path: &str) -> Result<Located> {
    call.workspace.confine(&call.workspace.cwd.join(path))?;
    call.workspace.locate_existing(Path::new(path))
}

/// Formats a tool's result as one line of versioned JSON.
fn to_json(result: impl Serialize) -> String {
    json!(Versioned::new(result)).to_string()
}
