//! How to install, run, build and test a folder: its own scripts, or else its tool's usual command.

use super::packages::format_of;
use super::runner::find_manifest;
use super::variables::comment_above;
use crate::classify::code::{Job, is_automatic_script};
use crate::codebase::Codebase;
use crate::codebase::manifest::files::Files;
use crate::codebase::manifest::format::{Folder, ScriptFormat};
use crate::codebase::manifest::package::Package;
use crate::codebase::manifest::{FORMATS, package_json, python_tools};
use crate::guard;

/// How many scripts are listed besides those for the common jobs.
const MAX_OTHER_COMMANDS: usize = 12;
/// A larger monorepo lists only the commands of its root.
const MAX_MEMBERS: usize = 6;

/// Each program, and what to install in order to have it.
const TOOLS: [(&str, &str); 15] = [
    ("pnpm", "pnpm"),
    ("yarn", "Yarn"),
    ("bun", "Bun"),
    ("uv", "uv"),
    ("poetry", "Poetry"),
    ("just", "just"),
    ("task", "Task"),
    ("composer", "Composer"),
    ("bundle", "Bundler"),
    ("mvn", "Maven"),
    ("gradle", "Gradle"),
    ("dotnet", "the .NET SDK"),
    ("flutter", "Flutter"),
    ("sqlx", "sqlx-cli"),
    ("diesel", "diesel_cli"),
];

#[derive(Debug)]
pub struct Command {
    /// The command line, such as `npm run build`.
    pub line: String,
    pub job: Option<Job>,
    /// The comment on it in the manifest. Empty if there is none.
    pub comment: String,
}

impl Command {
    fn script_name(&self) -> &str {
        self.line.rsplit(' ').next().unwrap_or_default()
    }
}

impl Codebase {
    /// The common jobs in their order, and then some of the folder's other scripts.
    pub fn commands(&self, folder: &str) -> Vec<Command> {
        let mut members = self.members_of(folder);
        if members.len() > MAX_MEMBERS {
            members.clear();
        }
        let folder = folder_at(self, folder);
        let defined = defined_commands(&folder);

        let mut commands = vec![];
        for job in Job::ALL {
            let own = lines_for(&folder, &defined, job);
            let of_members = members
                .iter()
                .flat_map(|member| self.member_lines(member, job, &own));
            for line in own.iter().cloned().chain(of_members) {
                commands.push(Command {
                    line,
                    job: Some(job),
                    comment: String::new(),
                });
            }
        }
        commands.extend(other_commands(defined));
        commands
    }

    /// A line that the root has too is left out: there it runs for the whole workspace.
    fn member_lines(&self, member: &str, job: Job, at_root: &[String]) -> Vec<String> {
        let mut lines = self.commands_for(member, job);
        lines.retain(|line| !at_root.contains(line));
        lines
            .iter()
            .map(|line| format!("cd {} && {line}", shell_words::quote(member)))
            .collect()
    }

    /// The programs that a folder's commands need, beyond those that come with a language.
    pub fn tools_needed(&self, folder: &str) -> Vec<&'static str> {
        let commands = self.commands(folder);
        let is_run = |program: &str| {
            let mut parts = commands
                .iter()
                .flat_map(|command| command.line.split(" && "));
            parts.any(|part| part.split(' ').next() == Some(program))
        };
        TOOLS
            .iter()
            .filter(|(program, _)| is_run(program))
            .map(|(_, name)| *name)
            .collect()
    }

    /// What to type in a folder for a job.
    pub fn commands_for(&self, folder: &str, job: Job) -> Vec<String> {
        let folder = folder_at(self, folder);
        lines_for(&folder, &defined_commands(&folder), job)
    }

    /// Each script, target and recipe of a folder.
    pub fn defined_commands(&self, folder: &str) -> Vec<Command> {
        defined_commands(&folder_at(self, folder))
    }
}

fn folder_at<'a>(codebase: &'a Codebase, path: &'a str) -> Folder<'a> {
    Folder {
        snapshot: &codebase.snapshot,
        packages: codebase.package_set(),
        path,
    }
}

fn lines_for(folder: &Folder, defined: &[Command], job: Job) -> Vec<String> {
    let for_job = defined.iter().filter(|command| command.job == Some(job));
    let own: Vec<String> = for_job.map(|command| command.line.clone()).collect();

    let packages = folder.packages.in_folder(folder.path);
    let mut usual: Vec<String> = packages
        .filter_map(|package| usual_command(folder, package, job))
        .collect();
    usual.dedup();

    if job == Job::Install {
        // `make install` may install the program itself, so the command for dependencies is kept too.
        return [usual, own].concat();
    }
    // The scripts of a server's `package.json` are about its front end.
    let program = package_json::FORMAT
        .scripts
        .as_ref()
        .map(|scripts| (scripts.program)(folder));
    let is_of_package_json =
        |line: &String| program.as_ref().is_some_and(|it| line.starts_with(it));
    if job == Job::Run && own.iter().all(is_of_package_json) {
        return [usual, own].concat();
    }
    if own.is_empty() { usual } else { own }
}

fn usual_command(folder: &Folder, package: &Package, job: Job) -> Option<String> {
    if package.fault.is_some() {
        return None;
    }
    let format = format_of(&package.manifest)?;
    (format.usual_command)(folder, package, job)
        .or_else(|| python_tools::command(folder, package, job))
}

/// The first few scripts that are not for a common job, and do not run automatically.
fn other_commands(mut defined: Vec<Command>) -> Vec<Command> {
    let names: Vec<String> = defined
        .iter()
        .map(|command| command.script_name().to_owned())
        .collect();
    defined.retain(|command| {
        command.job.is_none() && !is_automatic_script(command.script_name(), &names)
    });
    defined.truncate(MAX_OTHER_COMMANDS);
    defined
}

fn defined_commands(folder: &Folder) -> Vec<Command> {
    let mut commands = vec![];
    for format in FORMATS {
        if let Some(scripts) = &format.scripts
            && let Some(path) = find_manifest(folder.snapshot, folder.path, format)
            && let Ok(text) = folder.snapshot.text(&path)
        {
            commands.extend(commands_of_manifest(folder, scripts, &path, &text.content));
        }
    }
    commands
}

fn commands_of_manifest(
    folder: &Folder,
    format: &ScriptFormat,
    path: &str,
    text: &str,
) -> Vec<Command> {
    let scripts = match (format.read)(&Files::on_disk(folder.snapshot), path) {
        Ok(scripts) => scripts,
        Err(error) => {
            log::warn!("the scripts of {path} are not listed: {error}");
            return vec![];
        }
    };
    let program = (format.program)(folder);
    let mut commands: Vec<Command> = vec![];
    for script in scripts.defined {
        let name = script.name;
        if !script.is_spelled_out || !is_plain_name(&name) || (format.is_unlisted)(&name, text) {
            continue;
        }
        let line = format!("{program} {name}");
        if commands.iter().any(|known| known.line == line) {
            continue;
        }
        let is_hook = format.hooks.contains(&name.as_str());
        let job = if is_hook { None } else { Job::of_script(&name) };
        let comment = guard::unless_secret(comment_on(text, &name)).to_owned();
        commands.push(Command { line, job, comment });
    }
    commands
}

/// Whether a name looks like a command. Other targets are files to build, or would need quoting.
fn is_plain_name(name: &str) -> bool {
    name.starts_with(char::is_alphabetic)
        && name
            .chars()
            .all(|c| c.is_alphanumeric() || ":-_".contains(c))
}

/// A target's `## words`, or a comment of one line above it.
fn comment_on<'a>(manifest: &'a str, name: &str) -> &'a str {
    let lines: Vec<&str> = manifest.lines().collect();
    let Some(at) = lines.iter().position(|line| defines(line, name)) else {
        return "";
    };
    match lines[at].split_once("## ") {
        Some((_, words)) => words.trim(),
        None => comment_above(&lines[..at]),
    }
}

fn defines(line: &str, name: &str) -> bool {
    line.strip_prefix(name)
        .is_some_and(|rest| rest.starts_with([':', ' ']))
}
