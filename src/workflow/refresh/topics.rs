//! The topics that tie a changed file to the sections of a project's main documents.

use crate::base::paths::{self, ROOT};
use crate::classify::folders;
use crate::classify::topics::{HeadingWords, is_api_code, is_schema, is_security_code, is_tooling};
use crate::codebase::profile::{Artifact, ENV_EXAMPLE, Package};
use crate::codebase::{Codebase, Tool};
use crate::generate::facts::profile::subfolders;

/// A kind of project file, and the headings of the sections that describe it.
pub struct Topic {
    pub name: &'static str,
    /// Whether a file is about it.
    concerns: fn(path: &str) -> bool,
    pub headings: HeadingWords,
    /// Reads the names at the project's root that can be compared before and after a change.
    pub facts: Option<fn(&Codebase) -> Vec<String>>,
}

/// The order matters: a file belongs to the first topic that matches it.
pub static ALL: [Topic; 10] = [
    Topic {
        name: "dependencies",
        concerns: Package::is_manifest,
        headings: HeadingWords::DEPENDENCIES,
        facts: Some(dependencies),
    },
    Topic {
        name: "commands",
        concerns: defines_commands,
        headings: HeadingWords::COMMANDS,
        facts: Some(commands),
    },
    Topic {
        name: "variables",
        concerns: |path| paths::name(path) == ENV_EXAMPLE,
        headings: HeadingWords::VARIABLES,
        facts: Some(variables),
    },
    Topic {
        name: "structure",
        concerns: |_| false,
        headings: HeadingWords::STRUCTURE,
        facts: Some(folders),
    },
    Topic {
        name: "deployment",
        concerns: Artifact::may_be_at,
        headings: HeadingWords::DEPLOYMENT,
        facts: None,
    },
    Topic {
        name: "tooling",
        concerns: is_tooling,
        headings: HeadingWords::TOOLING,
        facts: None,
    },
    Topic {
        name: "tests",
        concerns: folders::is_test,
        headings: HeadingWords::NONE,
        facts: None,
    },
    Topic {
        name: "schema",
        concerns: is_schema,
        headings: HeadingWords::SCHEMA,
        facts: None,
    },
    Topic {
        name: "security",
        concerns: is_security_code,
        headings: HeadingWords::SECURITY,
        facts: None,
    },
    Topic {
        name: "API",
        concerns: is_api_code,
        headings: HeadingWords::API,
        facts: None,
    },
];

pub fn of(path: &str) -> Option<&'static Topic> {
    ALL.iter().find(|topic| (topic.concerns)(path))
}

fn defines_commands(path: &str) -> bool {
    Tool::all().any(|tool| tool.reads(paths::name(path)))
}

fn dependencies(codebase: &Codebase) -> Vec<String> {
    let libraries = codebase
        .packages_in(ROOT)
        .flat_map(|package| &package.libraries);
    libraries.map(|library| library.name.clone()).collect()
}

fn commands(codebase: &Codebase) -> Vec<String> {
    let commands = codebase.defined_commands(ROOT);
    commands.into_iter().map(|command| command.line).collect()
}

fn variables(codebase: &Codebase) -> Vec<String> {
    let variables = codebase.variables(ROOT);
    variables.into_iter().map(|found| found.name).collect()
}

fn folders(codebase: &Codebase) -> Vec<String> {
    let folders = subfolders(&codebase.snapshot, ROOT);
    folders
        .iter()
        .map(|path| format!("{}/", paths::name(path)))
        .collect()
}

/// Whether a text names a fact, in any case. A command counts with or without `run`.
pub fn mentions(text: &str, fact: &str) -> bool {
    let text = text.to_lowercase();
    let fact = fact.trim_end_matches('/').to_lowercase();
    has_whole_name(&text, &fact) || has_whole_name(&text, &fact.replace(" run ", " "))
}

fn has_whole_name(text: &str, name: &str) -> bool {
    text.match_indices(name).any(|(start, _)| {
        let before = &text[..start];
        let after = &text[start + name.len()..];
        !before.ends_with(is_word_character) && !continues_a_name(after)
    })
}

/// Whether the text after a match makes a longer name, as in `tests`, `test-all` or `test:unit`.
fn continues_a_name(after: &str) -> bool {
    if let Some(rest) = after.strip_prefix(':') {
        return rest.starts_with(char::is_alphabetic);
    }
    after.starts_with(is_word_character) || after.starts_with('-')
}

fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}
