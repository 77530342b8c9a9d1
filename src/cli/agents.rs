//! `load`, `draft` and `skill`.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anstyle::{AnsiColor, Style};

use super::args::{self, SkillCommand};
use super::changes::allow_writes_at;
use super::output::{BOLD, DIM, print, print_json, print_table, print_verbatim, say};
use super::prompt;
use crate::agents::{Counter, Entry, Fate, Load, skill};
use crate::base::error::{At, Result, refusal};
use crate::base::platform::{self, Signal};
use crate::base::text::{size, visible};
use crate::store::Workspace;
use crate::workflow::draft::{Gap, UsersAgent};
use crate::workflow::json::Versioned;
use crate::workflow::load::{Summary, measure, total};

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

pub fn draft(workspace: &mut Workspace, args: args::DraftArgs) -> Result<()> {
    let written = args
        .reference
        .map_or_else(|| prompt::text("ID or path:", "REF", ""), Ok)?;
    let split = written
        .split_once('#')
        .filter(|_| !workspace.cwd.join(&written).exists());
    let reference = split.map_or(&*written, |(reference, _)| reference);
    allow_writes_at(workspace, &args.task, Some(reference))?;
    let at = args.task.resolve(workspace, Some(reference))?;
    let gap = split.map_or_else(
        || Gap::at(workspace, &at),
        |(_, section)| Gap::in_section(workspace, &at, section),
    )?;
    let (brief, agent) = (gap.brief(workspace)?, UsersAgent::configured(workspace)?);
    let Some(agent) = agent.filter(|_| !args.brief) else {
        print_verbatim(&brief);
        say(
            "Give this brief to an agent. With `agent.command` in your settings, `ctx draft` does that and shows the diff.",
        );
        return Ok(());
    };
    let answer = until_interrupted(|cancelled| {
        say(&format!("{} Ctrl-C cancels.", agent.asking_for(&gap)));
        agent.ask(workspace, brief, cancelled)
    })?;
    args.write
        .run_once_confirmed(workspace, args.yes, "Accept these words?", |workspace| {
            gap.fill(workspace, &answer)
        })
}

/// The agent runs in a process group of its own, which the terminal's Ctrl-C does not reach.
fn until_interrupted<T>(work: impl FnOnce(&AtomicBool) -> Result<T>) -> Result<T> {
    let cancelled = Arc::new(AtomicBool::new(false));
    let while_working = Arc::downgrade(&cancelled);
    let listening = platform::on_signal(move |signal| match (signal, while_working.upgrade()) {
        (Signal::Suspend, _) => platform::suspend(),
        (_, Some(cancelled)) => cancelled.store(true, Ordering::Relaxed),
        (_, None) => std::process::exit(super::CANCELLED.into()),
    });
    listening.at("listen to", "the terminal".as_ref())?;
    work(&cancelled)
}

pub fn skill(workspace: &mut Workspace, action: Option<SkillCommand>) -> Result<()> {
    let Some(SkillCommand::Install {
        project,
        yes,
        write,
    }) = action
    else {
        print_verbatim(skill::TEXT);
        return Ok(());
    };
    let base = if project {
        Some(workspace.root.clone())
    } else {
        std::env::home_dir()
    };
    let folders = skill::folders(&base.ok_or_else(|| refusal!("no home folder: set HOME"))?);
    workspace
        .named_roots
        .extend(folders.iter().filter(|_| !project).cloned());
    for path in skill::install(&folders)?
        .1
        .iter()
        .filter(|_| !yes && !write.dry_run)
    {
        say(&format!("{} has another text.", path.display()));
        prompt::confirm("Replace it?")?;
    }
    if write
        .run(workspace, |_| skill::install(&folders))?
        .is_some()
    {
        print_verbatim(
            &folders
                .iter()
                .map(|folder| format!("{}\n", folder.join("SKILL.md").display()))
                .collect::<String>(),
        );
    }
    Ok(())
}
