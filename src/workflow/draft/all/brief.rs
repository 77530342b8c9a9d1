//! The brief for some of a document's blanks.

use serde_json::json;

use super::blanks::{Blank, Kind};
use super::material::{self, within};
use crate::base::error::Result;
use crate::codebase::Codebase;
use crate::generate::template;
use crate::index::dialect;
use crate::snapshot::File;
use crate::workflow::draft::cells::{self, as_material};
use crate::workflow::draft::{MAX_SUMMARY_COMMITS, cite};

const TEMPLATE: &str = include_str!("../../../../assets/templates/brief-all.md");
const MAX_DOCUMENT_BYTES: usize = 8 * 1024;

pub fn write(
    codebase: &Codebase,
    file: &File,
    blanks: &[&Blank],
    material_bytes: usize,
) -> Result<String> {
    let has = |kind| blanks.iter().any(|blank| blank.kind == kind);
    let lines = file.doc.source().lines().map(str::to_owned).collect();
    let facts = json!({
        "path": file.path,
        "project": codebase.name_of(""),
        "kinds": blanks.iter().map(|blank| blank.kind.name()).collect::<Vec<_>>(),
        "has_generated_rows": has(Kind::Cell),
        "is_terse": file.has_dialect(&dialect::STRUCTURE),
        "document": as_material(within(lines, MAX_DOCUMENT_BYTES).trim_end()),
        "materials": material::gather(codebase, file, blanks, material_bytes),
        "facts": if blanks.iter().all(|blank| blank.kind.is_in_a_row()) { String::new() } else { material::facts_about(codebase, file.folder()) },
        "commits": if has(Kind::Story) { commits(codebase)? } else { vec![] },
        "cells": cells::to_fill(blanks.iter().map(|blank| blank.key.as_str())),
    });
    template::fill(TEMPLATE, |name| facts[name].clone())
}

fn commits(codebase: &Codebase) -> Result<Vec<String>> {
    let Some(repo) = codebase.snapshot.repo() else {
        return Ok(vec![]);
    };
    let commits = repo.commits_since(None)?;
    Ok(commits
        .iter()
        .rev()
        .take(MAX_SUMMARY_COMMITS)
        .map(|it| as_material(&cite(it)))
        .collect())
}
