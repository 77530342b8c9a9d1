//! `refs`: listing the lines that refer to a path or a name.

use super::args::RefsArgs;
use super::output::{BOLD, DIM, print, print_json, say};
use super::prompt;
use crate::base::error::Result;
use crate::base::text::visible;
use crate::store::Workspace;
use crate::workflow::json::Versioned;
use crate::workflow::refs::{self, Reference};

pub fn refs(workspace: &Workspace, args: RefsArgs) -> Result<()> {
    let given = args.target.as_slice();
    let target = prompt::words_or_text(given, "References to:", "PATH|NAME")?;
    let found = refs::refs(workspace, &target)?;
    for failure in &found.unreadable {
        say(&format!("warning: {failure}"));
    }
    if args.json {
        print_json(&Versioned::new(found));
        return Ok(());
    }

    let lines: String = found.references.iter().map(reference_line).collect();
    print(&lines);
    if found.references.is_empty() {
        say("No document refers to it.");
    }
    Ok(())
}

fn reference_line(Reference { path, line, text }: &Reference) -> String {
    let path = visible(path);
    let text = if text.is_empty() {
        "(not quoted, since the document may hold a secret)".into()
    } else {
        visible(text)
    };
    format!("{BOLD}{path}{BOLD:#}{DIM}:{line}:{DIM:#} {text}\n")
}
