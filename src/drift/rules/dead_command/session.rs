//! Follows a reader who types a document's commands, to learn in which folder each one is run.

use super::shell::{Step, steps};
use crate::base::paths;
use crate::base::text::{Span, next_line_start};
use crate::classify::code::is_shell_language;
use crate::classify::commands::{configures_a_build, starts_a_project};
use crate::classify::placeholders::is_placeholder;
use crate::codebase::Tool;
use crate::drift::checked::CheckedFile;
use crate::drift::own_names::repository_name;
use crate::markdown::Document;

/// A command of a tool that we know, which is run in this project.
pub struct Command<'a> {
    pub tool: Tool,
    pub words: Vec<&'a str>,
    /// The folders that it may be meant for, the likeliest first.
    pub folders: Vec<String>,
    /// Whether a `cd` on its own line leaves no doubt about the folder.
    pub is_pinned: bool,
    /// Whether an earlier section sent the reader to another project.
    pub follows_departure: bool,
}

#[derive(Clone, PartialEq)]
enum Location {
    /// The document has not said.
    Unsaid,
    Folder(String),
    /// Another project, or a folder that we do not know.
    Elsewhere,
}

pub struct Session<'a, 'file> {
    checked: &'a CheckedFile<'file>,
    location: Location,
    /// Where `cd -` leads.
    previous: Location,
    /// Where `popd` and the end of a subshell lead.
    stack: Vec<Location>,
    has_moved_on_line: bool,
    has_departed: bool,
    /// The folder that a clone of this project was given.
    own_clone: Option<&'a str>,
    /// The folders that this section has entered.
    visited: Vec<String>,
    /// The location lasts until this offset, where the section that set it ends.
    section_end: usize,
}

impl<'a, 'file> Session<'a, 'file> {
    pub fn new(checked: &'a CheckedFile<'file>) -> Self {
        Self {
            checked,
            location: Location::Unsaid,
            previous: Location::Unsaid,
            stack: vec![],
            has_moved_on_line: false,
            has_departed: false,
            own_clone: None,
            visited: vec![],
            section_end: 0,
        }
    }

    pub fn commands(&mut self) -> Vec<Command<'a>> {
        let doc = self.checked.doc;
        let scripts = scripts(doc);
        if !scripts.iter().any(|script| names_a_tool(doc.slice(script))) {
            return vec![];
        }
        let mut commands = vec![];
        for script in scripts {
            if script.start >= self.section_end {
                self.has_departed |= self.location == Location::Elsewhere;
                self.location = Location::Unsaid;
                self.visited.clear();
            }
            let before = self.location.clone();
            for step in steps(doc.slice(&script)) {
                commands.extend(self.take(step));
            }
            if self.location != before {
                self.section_end = section_end(doc, script.start);
            }
        }
        commands
    }

    fn take(&mut self, step: Step<'a>) -> Option<Command<'a>> {
        match step {
            Step::Command(words) => return self.run(words),
            Step::EnterSubshell => self.stack.push(self.location.clone()),
            Step::LeaveSubshell => self.pop(),
            Step::EndOfLine => self.has_moved_on_line = false,
        }
        None
    }

    fn run(&mut self, words: Vec<&'a str>) -> Option<Command<'a>> {
        match words[..] {
            ["cd", "-", ..] => self.go(self.previous.clone()),
            ["cd", path, ..] => self.go(self.location_of(path)),
            ["pushd", path, ..] => {
                self.stack.push(self.location.clone());
                self.go(self.location_of(path));
            }
            ["popd", ..] => self.pop(),
            ["git", "clone", ..] | ["gh", "repo", "clone" | "fork", ..] => self.clone_from(&words),
            _ if starts_a_project(&words)
                || configures_a_build(&words)
                || self.installs_this_project(&words) =>
            {
                self.go(Location::Elsewhere);
            }
            _ => return self.command(words),
        }
        None
    }

    fn command(&self, words: Vec<&'a str>) -> Option<Command<'a>> {
        let tool = Tool::of_program(words.first()?)?;
        let mut folders = match &self.location {
            Location::Elsewhere => return None,
            Location::Folder(folder) => vec![folder.clone()],
            Location::Unsaid => vec![],
        };
        let is_pinned = self.has_moved_on_line && !folders.is_empty();
        if !is_pinned {
            // Lines are often alternatives, each meant to start where the first did.
            folders.extend(self.visited.iter().cloned());
            folders.extend(paths::ancestors(self.checked.folder()).map(str::to_owned));
        }
        Some(Command {
            tool,
            words,
            folders,
            is_pinned,
            follows_departure: self.has_departed,
        })
    }

    fn go(&mut self, location: Location) {
        if let Location::Folder(folder) = &location
            && !self.visited.contains(folder)
        {
            self.visited.push(folder.clone());
        }
        self.previous = std::mem::replace(&mut self.location, location);
        self.has_moved_on_line = true;
    }

    fn pop(&mut self) {
        if let Some(location) = self.stack.pop() {
            self.location = location;
            self.has_moved_on_line = false;
        }
    }

    /// A path may start at the current folder, at the document's, or at any above that.
    fn location_of(&self, path: &str) -> Location {
        let (first, below) = path.split_once('/').unwrap_or((path, ""));
        let tree = &self.checked.snapshot.tree;
        let enter = |base: &str, path: &str| {
            let folder = paths::join(base, path);
            tree.was_entered(&folder)
                .then_some(Location::Folder(folder))
        };
        if self.own_clone == Some(first) {
            return enter(paths::ROOT, below).unwrap_or(Location::Elsewhere);
        }
        let current = match &self.location {
            _ if path.starts_with('/') => return Location::Elsewhere,
            Location::Elsewhere => return Location::Elsewhere,
            Location::Folder(folder) => Some(folder.as_str()),
            Location::Unsaid => None,
        };
        let mut bases = current
            .into_iter()
            .chain(paths::ancestors(self.checked.folder()));
        bases
            .find_map(|base| enter(base, path))
            .or_else(|| enter(paths::ROOT, below).filter(|_| self.checked.is_own_name(first)))
            .unwrap_or(Location::Elsewhere)
    }

    fn clone_from(&mut self, words: &[&'a str]) {
        let is_address = |word: &&str| word.contains('/') || is_placeholder(word);
        let mut from_address = words.iter().copied().skip_while(|word| !is_address(word));
        let address = from_address.next().unwrap_or_default();
        let name = repository_name(address);
        if !self.checked.is_own_name(name) {
            self.own_clone = None;
            self.go(Location::Elsewhere);
            return;
        }
        let folder = from_address.next().filter(|word| !word.starts_with('-'));
        self.own_clone = folder.or(Some(name));
        self.location = Location::Unsaid;
        self.has_departed = false;
    }

    /// Whoever adds this project as a dependency is in a project of their own.
    fn installs_this_project(&self, words: &[&str]) -> bool {
        let [
            "npm" | "pnpm" | "yarn" | "bun",
            "add" | "install" | "i",
            packages @ ..,
        ] = words
        else {
            return false;
        };
        if packages.contains(&"-g") || packages.contains(&"--global") {
            return false;
        }
        let own = paths::ancestors(self.checked.folder())
            .flat_map(|folder| self.checked.codebase.packages_in(folder));
        !packages.is_empty()
            && own.into_iter().any(|own| {
                let mut rests = packages
                    .iter()
                    .filter_map(|word| word.strip_prefix(&own.name));
                !own.name.is_empty() && rests.any(|rest| rest.is_empty() || rest.starts_with('@'))
            })
    }
}

/// A quick filter, so that most documents are not read as shell.
fn names_a_tool(script: &str) -> bool {
    let mut programs = Tool::all().flat_map(Tool::programs);
    script.contains(' ') && programs.any(|program| script.contains(program))
}

/// The code spans, and the shell blocks without their opening fences, in order.
fn scripts(doc: &Document) -> Vec<Span> {
    let spans = doc.code_spans.iter().map(|code| code.inner.clone());
    let mut scripts: Vec<Span> = spans.collect();
    for block in &doc.code_blocks {
        if !is_shell_language(&block.language) {
            continue;
        }
        let mut script = block.range.clone();
        if doc.slice(&script).trim_start().starts_with(['`', '~']) {
            script.start = next_line_start(doc.source(), script.start).min(script.end);
            let code = doc.slice(&script).trim_end().trim_end_matches(['`', '~']);
            script.end = script.start + code.len();
        }
        scripts.push(script);
    }
    scripts.sort_by_key(|script| script.start);
    scripts
}

/// The section of a title is the whole page, so there the next heading ends it.
fn section_end(doc: &Document, offset: usize) -> usize {
    match doc.headings_above(offset).next() {
        Some(heading) if heading.level > 1 => doc.section(heading).end,
        _ => {
            let mut starts = doc.headings.iter().map(|heading| heading.range.start);
            starts
                .find(|start| *start > offset)
                .unwrap_or(doc.source().len())
        }
    }
}
