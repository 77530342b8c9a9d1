//! The tools that only read.

use serde_json::{Value, json};

use super::paging;
use super::spec::{Call, versioned};
use crate::base::error::{Result, refuse};
use crate::base::text::Unreadable;
use crate::drift::{self, Options, report};
use crate::store::Located;
use crate::store::search::{self, Reach};
use crate::workflow::draft::all::{Drafting, MATERIAL_BYTES};
use crate::workflow::json::Domains;
use crate::workflow::refs;

pub fn status(call: &Call) -> Result<String> {
    Ok(call.workspace.status()?.json().to_string())
}

pub fn list(call: &Call) -> Result<String> {
    if call.arguments.flag("tasks") {
        return list_tasks(call);
    }
    let located = call.locate(call.arguments.text("ref"))?;
    // The folder's index may be a symlink to a file outside the project and the store.
    if let Ok(index) = call.workspace.document_at(&located) {
        call.workspace.confine(&index)?;
    }
    Ok(call.page(call.workspace.outline(located)?.json(), "items"))
}

/// A domain with many tasks is given several times, each with some of them, so that a page can end in it.
fn list_tasks(call: &Call) -> Result<String> {
    const TASKS_AT_ONCE: usize = 25;

    let domains = call.workspace.summaries(call.arguments.text("domain"))?;
    let whole = versioned(Domains { domains: &domains });
    if paging::fits(&whole) {
        return Ok(call.page(whole, "domains"));
    }
    let mut parts = vec![];
    for domain in &domains {
        let mut part = json!(domain);
        if domain.tasks.is_empty() {
            parts.push(part.clone());
        }
        for tasks in domain.tasks.chunks(TASKS_AT_ONCE) {
            part["tasks"] = json!(tasks);
            parts.push(part.clone());
        }
    }
    Ok(call.page(versioned(Domains { domains: &parts }), "domains"))
}

pub fn read(call: &Call) -> Result<String> {
    let path = call
        .workspace
        .document_at(&call.locate(call.arguments.text("ref"))?)?;
    call.workspace.confine(&path)?;
    match call.workspace.guard().quotable_text(&path) {
        Ok(text) => Ok(paging::of_text(&text.content, call.arguments.offset())),
        Err(Unreadable::Secret | Unreadable::LinkToSecret) => {
            let name = call.workspace.short_name(&path);
            refuse!("{name} may hold a secret, so it is not read")
        }
        Err(why) => Err(why.at(&path)),
    }
}

pub fn search(call: &Call) -> Result<String> {
    let reach = if call.arguments.flag("all") {
        Reach::Store
    } else if call.arguments.flag("project") {
        Reach::Place(call.workspace.project())
    } else {
        Reach::Place(call.locate(None)?.place)
    };
    let pattern = search::pattern(call.arguments.text("query").unwrap_or_default())?;
    let found = search::json(&search::all(&call.workspace, &reach, &pattern)?);
    Ok(call.page(with_none_left_out(found), "hits"))
}

pub fn check(call: &Call) -> Result<String> {
    let found = drift::check(&call.workspace, &call.scope()?, &Options::default())?;
    Ok(call.page(
        json!(report::json(&found, call.arguments.flag("hints"))),
        "findings",
    ))
}

pub fn refs(call: &Call) -> Result<String> {
    let target = call.arguments.text("target").unwrap_or_default();
    call.confine(target)?;
    let found = versioned(refs::refs(&call.workspace, target)?);
    Ok(call.page(with_none_left_out(found), "references"))
}

/// These answers have the key even when they are whole.
fn with_none_left_out(mut answer: Value) -> Value {
    answer["left_out"] = 0.into();
    answer
}

pub fn gaps(call: &Call) -> Result<String> {
    let at = match call.arguments.text("path") {
        Some(path) => call.existing(path)?,
        None => Located::root_of(call.workspace.project()),
    };
    let drafting = Drafting::of(&call.workspace, &at)?;
    let pending = drafting.pending();
    let mut material_bytes = MATERIAL_BYTES;
    loop {
        let next = drafting.next_call(material_bytes)?;
        let answer = versioned(json!({
            "documents": pending.len(),
            "gaps": pending.iter().map(|it| it.blanks).sum::<usize>(),
            "document": next.as_ref().map(|it| at.place.dir.join(&it.document).display().to_string()),
            "brief": next.as_ref().map(|it| &it.brief),
        }));
        match next {
            Some(next) if !paging::fits(&answer) && material_bytes == 0 => refuse!(
                "the brief for {} is too large for one answer",
                next.document
            ),
            Some(_) if !paging::fits(&answer) => {
                material_bytes = material_bytes.saturating_sub(MATERIAL_BYTES / 6);
            }
            _ => return Ok(answer.to_string()),
        }
    }
}
