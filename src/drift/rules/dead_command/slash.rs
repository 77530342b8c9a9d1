//! A slash command whose skill or command file is gone.

use super::RULE;
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::{Edit, Span, line_around, pattern};
use crate::classify::commands::is_agents_own_command;
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::verdict::{Account, Standing, Weight, ask_of_files};
use crate::git::Fate;
use crate::markdown::Document;
use crate::snapshot::{Past, Presence, Snapshot};

const SKILL_FILE: &str = "SKILL.md";
/// Those of Claude Code, Copilot and Gemini CLI.
const COMMAND_ENDINGS: [&str; 3] = [".md", ".prompt.md", ".toml"];

pub fn check(checked: &CheckedFile) -> Vec<Finding> {
    let mut findings = vec![];
    for code in &checked.doc.code_spans {
        let text = checked.doc.slice(&code.inner);
        if text.starts_with('/')
            && let Some(parts) = pattern!(r"^(/[a-z][a-z0-9_:-]*)(?: |$)").captures(text)
        {
            let span = code.inner.start..code.inner.start + parts[1].len();
            findings.extend(check_command(checked, span));
        }
    }
    findings
}

fn check_command(checked: &CheckedFile, span: Span) -> Option<Finding> {
    let snapshot = checked.snapshot;
    let command = checked.doc.slice(&span);
    let name = &command[1..];
    let mut files = defining_files(checked.folder(), name);
    if is_agents_own_command(name) || files.iter().any(|file| may_exist(snapshot, file)) {
        return None;
    }
    files.retain(|file| snapshot.was_ever_committed(file));
    let file = files.first()?;
    if snapshot.tree.is_ignored(file)
        || follows_a_web_link(checked.doc, &span)
        || is_defined_elsewhere(snapshot, name)
    {
        return None;
    }

    let verdict = ask_of_files(checked, &span, &files, "slash command", |past| {
        had_any(past, &files)
    });
    let is_reworded = verdict.standing == Standing::Reworded
        && checked.genre.is_current()
        && !super::doubt::is_excused(checked.doc, &span);
    if verdict.standing != Standing::Held && !is_reworded {
        return None;
    }
    let account = Account {
        held: format!("{file} was here"),
        broke: "removed it".to_owned(),
        fails: format!("{file} is not here"),
    };
    let message = format!("no skill or command file defines {command}");
    let mut finding = checked.finding(&RULE, span.clone(), command, message);
    if let Fate::Renamed { to, .. } = snapshot.fate(file)
        && let Some(successor) = command_of(&to)
    {
        let namespace = command.rfind(':').map_or("/", |colon| &command[..=colon]);
        let edit = Edit::replace(span, format!("{namespace}{successor}"));
        finding = finding.offer(format!("Write {namespace}{successor}"), Some(vec![edit]));
    }
    Some(finding.judged(&verdict, Weight::Guessed, &account))
}

/// In a list of other people's tools, each line links to the one whose commands it names.
fn follows_a_web_link(doc: &Document, span: &Span) -> bool {
    let line_start = line_around(doc.source(), span.start).start;
    doc.slice(&(line_start..span.start)).contains("](http")
}

/// Where a command may be defined. What stands before a colon is a folder, or a plugin's name.
fn defining_files(folder: &str, name: &str) -> Vec<String> {
    let mut files = vec![];
    for above in paths::ancestors(folder) {
        for base in [&paths::join(above, ".claude"), above] {
            files.push(paths::join(
                base,
                &format!("skills/{}/{SKILL_FILE}", last_part(name)),
            ));
            files.push(paths::join(
                base,
                &format!("commands/{}.md", name.replace(':', "/")),
            ));
            files.push(paths::join(
                base,
                &format!("commands/{}.md", last_part(name)),
            ));
        }
    }
    files.dedup();
    files
}

fn last_part(name: &str) -> &str {
    name.rsplit(':').next().unwrap_or(name)
}

fn may_exist(snapshot: &Snapshot, file: &str) -> bool {
    snapshot.tree.presence(file) != Presence::Absent
}

fn had_any(past: &Past, files: &[String]) -> Result<bool> {
    for file in files {
        if past.text(file)?.is_some() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The command that a file defines by where it lies.
fn command_of(path: &str) -> Option<&str> {
    if paths::name(path) == SKILL_FILE {
        return Some(paths::name(paths::parent(path)));
    }
    let mut folders = paths::parent(path).split('/');
    folders
        .any(|folder| matches!(folder, "commands" | "command" | "prompts"))
        .then(|| paths::stem(path).trim_end_matches(".prompt"))
}

/// It may have moved into a plugin, to another agent's folder, or to a skill that takes its name.
fn is_defined_elsewhere(snapshot: &Snapshot, name: &str) -> bool {
    let name = last_part(name);
    let tree = &snapshot.tree;
    let is_linked_skill = |folder: String| may_exist(snapshot, &paths::join(&folder, SKILL_FILE));
    let is_command_file = |ending: &&str| {
        let file_name = format!("{name}{ending}");
        let mut files = tree.ending_with(&file_name);
        files.any(|path| command_of(&path) == Some(name))
    };
    let takes_name = |path: String| {
        let Ok(skill) = snapshot.file(&path) else {
            return false;
        };
        let yaml = skill.doc.front_matter.as_ref();
        yaml.is_some_and(|yaml| skill.doc.slice(yaml).contains(name))
            && skill.doc.front_matter_value("name").as_deref() == Some(name)
    };
    tree.ending_with(name).any(is_linked_skill)
        || COMMAND_ENDINGS.iter().any(is_command_file)
        || tree.ending_with(SKILL_FILE).any(takes_name)
}
