//! `load`.

use super::args::{self};
use super::output::{BOLD, DIM, print, print_json, print_table, say};
use crate::agents::{Counter, Entry, Fate, Load};
use crate::base::error::Result;
use crate::base::text::{size, visible};
use crate::store::Workspace;
use crate::workflow::json::Versioned;
use crate::workflow::load::{Summary, measure, total};
use anstyle::{AnsiColor, Style};

const BAR_COLUMNS: usize = 20;
/// A smaller difference from the size on disk is only white space.
const TRIMMED_BYTES: u64 = 8;

pub fn load(workspace: &Workspace, args: args::LoadArgs) -> Result<()> {
    let at = workspace.locate_existing(&args.path.unwrap_or(".".into()))?;
    let loads = measure(workspace, at, args.agent)?;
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
    say("Tokens are counted with OpenAI's o200k. For other models they are an estimate.");
    Ok(())
}

fn print_load(load: &Load, root: &std::path::Path, counter: &Counter) {
    let (red, yellow, green) = (
        AnsiColor::Red.on_default(),
        AnsiColor::Yellow.on_default(),
        AnsiColor::Green.on_default(),
    );
    let bar = load.limit.as_ref().map(|limit| {
        let colour = if !limit.is_exceeded() {
            green
        } else if limit.is_enforced() {
            red
        } else {
            yellow
        };
        format!(
            "  {colour}{}{colour:#} {}",
            limit.bar(BAR_COLUMNS),
            limit.words()
        )
    });
    print(&format!(
        "{BOLD}{}{BOLD:#}: {}{}\n",
        load.agent.name(),
        total(load, counter).words(),
        bar.unwrap_or_default()
    ));
    let row = |entry: &Entry| {
        let style = match entry.fate {
            Fate::Loaded => Style::new(),
            Fate::Cut { .. } | Fate::Skipped(_) => red,
            Fate::Missed(_) => yellow,
            Fate::OnDemand(_) | Fate::Unread(_) => DIM,
        };
        let tokens = entry
            .is_loaded()
            .then(|| format!("{:>6} tokens", counter.size(&entry.text).tokens));
        let name = format!(
            "{}{}{}",
            "  ".repeat(entry.depth),
            if entry.depth > 0 { "@" } else { "" },
            entry.name(root)
        );
        let is_trimmed =
            entry.fate == Fate::Loaded && entry.text.len() as u64 + TRIMMED_BYTES < entry.bytes;
        let sizes = [
            format!("{:>9}", size(entry.bytes)),
            tokens.unwrap_or_default(),
        ];
        [format!("  {}", entry.status()), name]
            .into_iter()
            .chain(sizes)
            .chain([if is_trimmed {
                format!(
                    "{} without comments or front matter",
                    size(entry.text.len() as u64)
                )
            } else {
                entry.reason()
            }])
            .map(|text| (style, text))
            .collect()
    };
    print_table(&load.entries.iter().map(row).collect::<Vec<_>>());
    print(
        &load
            .notes
            .iter()
            .map(|note| format!("  {DIM}{}{DIM:#}\n", visible(note)))
            .chain(["\n".into()])
            .collect::<String>(),
    );
}
