//! `load`: what each coding agent reads.

use std::path::Path;

use super::args::LoadArgs;
use super::output::{BOLD, DIM, GREEN, PLAIN, RED, YELLOW, print, print_json, say};
use super::table::{Row, cell, print_table};
use crate::agents::{Counter, Entry, Limit, Load, Outcome};
use crate::base::error::Result;
use crate::base::text::{size, visible};
use crate::store::Workspace;
use crate::workflow::json::Versioned;
use crate::workflow::load::{Summary, measure, total};

const BAR_COLUMNS: usize = 20;
/// A file may load this many bytes short of its size just from trimmed whitespace.
const WHITESPACE_ALLOWANCE: u64 = 8;

pub fn load(workspace: &Workspace, args: LoadArgs) -> Result<()> {
    let located = workspace.locate_existing(&args.path.unwrap_or(".".into()))?;
    let loads = measure(workspace, located, args.agent)?;
    if args.json {
        print_json(&Versioned::new(Summary::of(&loads)));
        return Ok(());
    }

    for load in &loads.agents {
        print_load(load, &loads.root, &loads.counter);
    }
    if let Some(task) = &loads.task {
        print(&format!(
            "{BOLD}Active task{BOLD:#} {}: {}, read on request\n",
            visible(&task.id.to_string()),
            task.size.words()
        ));
    }
    if loads.agents.iter().all(|load| load.entries.is_empty()) {
        say("No instruction file was found. `ctx scaffold onboard` starts one.");
    }
    say("Tokens are counted with OpenAI's o200k. For other models they are an estimate.");
    Ok(())
}

fn print_load(load: &Load, root: &Path, counter: &Counter) {
    let agent = load.agent.name();
    let total = total(load, counter).words();
    let bar = load.limit.as_ref().map(limit_bar).unwrap_or_default();
    print(&format!("{BOLD}{agent}{BOLD:#}: {total}{bar}\n"));

    print_table(
        load.entries
            .iter()
            .map(|entry| entry_row(entry, root, counter)),
    );
    for note in &load.notes {
        print(&format!("  {DIM}{}{DIM:#}\n", visible(note)));
    }
    print("\n");
}

fn limit_bar(limit: &Limit) -> String {
    let colour = if !limit.is_exceeded() {
        GREEN
    } else if limit.is_enforced() {
        RED
    } else {
        YELLOW
    };
    let bar = limit.bar(BAR_COLUMNS);
    format!("  {colour}{bar}{colour:#} {}", limit.words())
}

fn entry_row(entry: &Entry, root: &Path, counter: &Counter) -> Row {
    let style = match entry.outcome {
        Outcome::Loaded => PLAIN,
        Outcome::Cut { .. } | Outcome::Skipped(_) => RED,
        Outcome::Missed(_) | Outcome::NotImported(_) => YELLOW,
        Outcome::OnDemand(_) | Outcome::Unread(_) => DIM,
    };
    let indent = "  ".repeat(entry.depth);
    let import_mark = if entry.depth > 0 { "@" } else { "" };
    let tokens = if entry.costs_tokens() {
        format!("{:>6} tokens", counter.size(&entry.text).tokens)
    } else {
        String::new()
    };
    vec![
        cell(style, format!("  {}", entry.status())),
        cell(style, format!("{indent}{import_mark}{}", entry.name(root))),
        cell(style, format!("{:>9}", size(entry.bytes))),
        cell(style, tokens),
        cell(style, remark(entry)),
    ]
}

/// Explains why a file is not loaded in full.
fn remark(entry: &Entry) -> String {
    let loaded_bytes = entry.text.len() as u64;
    let is_trimmed =
        entry.outcome == Outcome::Loaded && loaded_bytes + WHITESPACE_ALLOWANCE < entry.bytes;
    if is_trimmed {
        format!("{} without comments or front matter", size(loaded_bytes))
    } else {
        entry.reason()
    }
}
