//! `search`: finding text in a task, the project or the whole store.

use super::args::SearchArgs;
use super::output::{BOLD, DIM, YELLOW, print, print_json, say};
use super::prompt;
use crate::base::error::Result;
use crate::base::text::visible;
use crate::store::Workspace;
use crate::store::search::{self, Hit, Reach};

pub fn search(workspace: &Workspace, args: SearchArgs) -> Result<()> {
    let query = prompt::words_or_text(&args.query, "Search for:", "QUERY")?;
    let pattern = search::pattern(&query)?;
    let reach = if args.all {
        Reach::Store
    } else if args.project {
        Reach::Place(workspace.project())
    } else {
        Reach::Place(workspace.task(&args.task.id(workspace)?))
    };

    let found = search::all(workspace, &reach, &pattern)?;
    for failure in &found.unreadable {
        say(&format!("warning: {failure}"));
    }
    if args.json {
        print_json(&search::json(&found));
        return Ok(());
    }

    let mut lines = String::new();
    for file in &found.files {
        for hit in &file.lines {
            lines += &hit_line(&file.name, hit);
        }
    }
    print(&lines);
    if found.files.is_empty() {
        say("No match.");
    }
    Ok(())
}

/// `path:line: text`, with the match in colour.
fn hit_line(path: &str, hit: &Hit) -> String {
    let Hit { line, text, found } = hit;
    let path = visible(path);
    let before = visible(&text[..found.start]);
    let before = before.trim_start();
    let matched = visible(&text[found.clone()]);
    let after = visible(&text[found.end..]);
    let highlight = YELLOW.bold();
    format!(
        "{BOLD}{path}{BOLD:#}{DIM}:{line}:{DIM:#} {before}{highlight}{matched}{highlight:#}{after}\n"
    )
}
