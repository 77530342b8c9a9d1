//! The README review: each section held against the project's profile and its drift.

use super::topics::{self, names};
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::codebase::Codebase;
use crate::codebase::profile::{Artifact, Job};
use crate::drift::rules::{env_drift, stale_fact};
use crate::drift::{Finding, Options, Severity, Source};
use crate::generate::facts::profile;
use crate::index::blocks;
use crate::markdown::Heading;
use crate::snapshot::File;
use crate::store::{Located, Workspace};

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// Nothing in it that can be checked is wrong.
    Current,
    Outdated,
    Missing,
    Obsolete,
}

impl Status {
    pub fn word(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

#[derive(serde::Serialize)]
pub struct Verdict {
    pub section: String,
    pub status: Status,
    /// Empty for a current one.
    pub reason: String,
}

#[derive(serde::Serialize)]
pub struct Review {
    pub sections: Vec<Verdict>,
    /// Sentences on what could not be checked.
    #[serde(skip)]
    pub notes: Vec<String>,
}

pub fn review(workspace: &Workspace) -> Result<Review> {
    let source = Source::of(
        workspace,
        &Located::root_of(workspace.project()),
        &Options::default(),
    )?;
    let snapshot = &*source.snapshot;
    let codebase = &source.codebase;
    let file = match snapshot.readme("") {
        Some(path) if paths::is_markdown(&path) => snapshot.require_file(&path)?,
        Some(path) => refuse!("{path} is not markdown, so its sections cannot be read"),
        None => refuse!("the project has no README.md; `ctx scaffold readme` writes one"),
    };
    let mut findings = source.check_document(codebase, &file.path, &Options::default());
    findings.retain(|finding| {
        finding.severity != Severity::Hint
            || [&stale_fact::RULE, &env_drift::RULE].contains(&finding.rule)
    });

    let headings: Vec<&Heading> = file
        .doc
        .headings
        .iter()
        .filter(|heading| heading.level <= 2)
        .collect();
    let ends = headings
        .iter()
        .skip(1)
        .map(|heading| heading.range.start)
        .chain([usize::MAX]);
    let verdict = |(heading, end): (&&Heading, usize)| {
        let own = |finding: &&Finding| (heading.range.start..end).contains(&finding.span.start);
        let wrong: Vec<&str> = findings
            .iter()
            .filter(own)
            .map(|finding| finding.message.as_str())
            .collect();
        let (status, reason) = match why_obsolete(codebase, &file, heading) {
            Some(reason) => (Status::Obsolete, reason.to_owned()),
            None if wrong.is_empty() => (Status::Current, String::new()),
            None => (Status::Outdated, wrong.join("; ")),
        };
        let section = if heading.text.trim().is_empty() {
            "(title)"
        } else {
            &heading.text
        };
        Verdict {
            section: section.into(),
            status,
            reason,
        }
    };
    let verdicts = headings
        .iter()
        .zip(ends)
        .map(verdict)
        .chain(missing(codebase, &file));
    Ok(Review {
        sections: verdicts.collect(),
        notes: super::manifest_notes(codebase).collect(),
    })
}

fn why_obsolete(codebase: &Codebase, file: &File, heading: &Heading) -> Option<&'static str> {
    let snapshot = &*codebase.snapshot;
    let section = Some(file.doc.section(heading)).filter(|_| heading.level == 2)?;
    let has_any = |words: &[&str]| {
        !snapshot
            .tree
            .files(|name| words.iter().any(|word| name.to_lowercase().contains(word)))
            .is_empty()
    };
    let is_empty = |name: &str| {
        profile::block(codebase, &file.path, name).is_some_and(|block| block.is_empty())
    };
    let (title, text) = (heading.text.to_lowercase(), file.doc.slice(&section));
    // A section may as well be about an image that is built elsewhere.
    let builds_an_image = [
        "docker build",
        "docker compose",
        "docker-compose",
        "Dockerfile",
    ]
    .iter()
    .any(|words| text.contains(words));
    if title.contains("docker") && builds_an_image && !has_any(&["dockerfile", "compose"]) {
        return Some("the project has no Dockerfile or Compose file");
    }
    let mut own = blocks(&file.doc).filter(|placed| section.contains(&placed.marker.start));
    own.next()
        .filter(|placed| is_empty(placed.name) && own.next().is_none())
        .map(|_| "the project no longer has any of this")
}

fn missing(codebase: &Codebase, file: &File) -> Vec<Verdict> {
    let (doc, source) = (&file.doc, file.doc.source());
    let has_section = |words: &[&str]| {
        doc.headings.iter().any(|heading| {
            heading.level > 1
                && words
                    .iter()
                    .any(|word| heading.text.to_lowercase().contains(word))
        })
    };
    let job = |job: Job, words: &[&str]| {
        let commands = codebase.commands_for("", job);
        // A README may well give another command for the job, such as `rails s`.
        let is_told = has_section(words)
            || words.iter().any(|word| names(source, word))
            || commands.iter().any(|command| names(source, command));
        commands
            .first()
            .filter(|_| !is_told)
            .map(|command| format!("nothing tells of `{command}`"))
    };
    let variables = codebase.variables("");
    let lacks_variables = topics::VARIABLES.section_in(doc, &file.path).is_none()
        && !source.contains(".env")
        && !variables
            .iter()
            .any(|variable| names(source, &variable.name));
    let docker = codebase
        .deploy_artifacts("")
        .into_iter()
        .find(Artifact::is_docker);
    let expected = [
        ("Install", job(Job::Install, &["install", "setup", "start"])),
        ("Run", job(Job::Run, &["run", "usage", "start"])),
        ("Test", job(Job::Test, &["test"])),
        (
            "Configuration",
            variables
                .first()
                .filter(|_| lacks_variables)
                .map(|first| format!("nothing tells of {} in .env.example", first.name)),
        ),
        (
            "Docker",
            docker
                .filter(|_| !names(source, "docker"))
                .map(|artifact| format!("nothing tells of {}", artifact.name)),
        ),
    ];
    expected
        .into_iter()
        .filter_map(|(section, reason)| {
            Some(Verdict {
                section: section.into(),
                status: Status::Missing,
                reason: reason?,
            })
        })
        .collect()
}
