//! What a changed file is about, and which sections of a project's main documents speak of the same.

use crate::base::paths;
use crate::base::text::says;
use crate::classify;
use crate::codebase::profile::{Artifact, ENV_EXAMPLE, Package};
use crate::codebase::{Codebase, Runner};
use crate::generate::facts::profile::subfolders;
use crate::markdown::{Document, Heading};

pub struct Topic {
    pub name: &'static str,
    concerns: fn(path: &str) -> bool,
    /// A heading is about it when one of its words starts with one of these.
    headings: &'static [&'static str],
    /// Names that can be compared before and after, with what to call one.
    pub facts: Option<(&'static str, Facts)>,
}

type Facts = fn(&Codebase, folder: &str) -> Vec<String>;

pub static STACK: Topic = Topic {
    name: "dependencies",
    concerns: Package::is_manifest,
    headings: &["stack", "dependenc", "technolog"],
    facts: Some(("dependency", |codebase, folder| {
        codebase
            .packages_in(folder)
            .flat_map(|package| &package.libraries)
            .map(|(name, _)| name.clone())
            .collect()
    })),
};
pub static COMMANDS: Topic = Topic {
    name: "commands",
    concerns: |path| {
        [Runner::Package, Runner::Make, Runner::Just]
            .iter()
            .any(|runner| runner.reads(paths::name(path)))
    },
    headings: &[
        "command",
        "scripts",
        "verification",
        "development",
        "running",
        "usage",
        "quick",
        "install",
    ],
    facts: Some(("command", |codebase, folder| {
        codebase
            .defined_commands(folder)
            .into_iter()
            .map(|command| command.line)
            .collect()
    })),
};
pub static VARIABLES: Topic = Topic {
    name: "variables",
    concerns: |path| paths::name(path) == ENV_EXAMPLE,
    headings: &["environment", "variable", "configuration"],
    facts: Some(("variable", |codebase, folder| {
        codebase
            .variables(folder)
            .into_iter()
            .map(|variable| variable.name)
            .collect()
    })),
};
pub static STRUCTURE: Topic = Topic {
    name: "structure",
    concerns: |_| false,
    headings: &["structure", "layout", "directories", "folders"],
    facts: Some(("folder", |codebase, folder| {
        subfolders(&codebase.snapshot, folder)
            .iter()
            .map(|path| format!("{}/", paths::name(path)))
            .collect()
    })),
};

/// A file counts under the first that it concerns.
pub static ALL: [&Topic; 10] = [
    &STACK,
    &COMMANDS,
    &VARIABLES,
    &STRUCTURE,
    &Topic {
        name: "deployment",
        concerns: Artifact::may_be_at,
        headings: &["deploy", "docker"],
        facts: None,
    },
    &Topic {
        name: "tooling",
        concerns: |path| {
            path.starts_with(".github/workflows/")
                || paths::name(path).contains(".config.")
                || says(paths::name(path), &["eslintrc", "tsconfig", "ruff"])
        },
        headings: &["testing", "verification", "lint"],
        facts: None,
    },
    &Topic {
        name: "tests",
        concerns: classify::is_test,
        headings: &[],
        facts: None,
    },
    &Topic {
        name: "schema",
        concerns: |path| {
            paths::has_extension(path, &["prisma", "sql"])
                || (classify::is_source(path)
                    && says(path, &["migrations", "schema", "models", "drizzle"]))
        },
        headings: &["schema", "database"],
        facts: None,
    },
    &Topic {
        name: "security",
        concerns: |path| classify::is_source(path) && says(path, &["auth", "crypto", "security"]),
        headings: &["security", "authenticat"],
        facts: None,
    },
    &Topic {
        name: "API",
        concerns: |path| {
            classify::is_source(path)
                && says(
                    path,
                    &[
                        "api",
                        "routes",
                        "router",
                        "controllers",
                        "controller",
                        "endpoints",
                    ],
                )
        },
        headings: &["api", "endpoint", "routes"],
        facts: None,
    },
];

pub fn of(path: &str) -> Option<&'static Topic> {
    ALL.into_iter().find(|topic| (topic.concerns)(path))
}

impl Topic {
    /// The first section about it, by the likeliest word. The title counts in a page such as DEPLOY.md.
    pub fn section_in<'a>(&self, doc: &'a Document, path: &str) -> Option<&'a Heading> {
        let opens = |text: &str, start: &str| {
            text.to_lowercase()
                .split(|c: char| !c.is_alphanumeric())
                .any(|word| word.starts_with(start))
        };
        let is_about = |heading: &Heading, start: &str| {
            if heading.level > 1 {
                opens(&heading.text, start)
            } else {
                opens(paths::stem(path), start)
            }
        };
        self.headings
            .iter()
            .find_map(|start| doc.headings.iter().find(|heading| is_about(heading, start)))
    }
}

/// Whether a text names a fact. A command counts with or without `run`.
pub fn names(text: &str, fact: &str) -> bool {
    let continues = |rest: &str| {
        rest.starts_with(|c: char| c.is_alphanumeric() || "_-".contains(c))
            || (rest.starts_with(':') && rest[1..].starts_with(char::is_alphabetic))
    };
    let (text, fact) = (
        text.to_lowercase(),
        fact.trim_end_matches('/').to_lowercase(),
    );
    let has = |name: &str| {
        text.match_indices(name).any(|(at, _)| {
            !text[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_')
                && !continues(&text[at + name.len()..])
        })
    };
    has(&fact) || has(&fact.replace(" run ", " "))
}
