//! The README review: each section compared with the project's profile and its drift.

use serde::Serialize;

use super::topics::mentions;
use super::{manifest_notes, project_source};
use crate::base::error::{Result, refuse};
use crate::base::paths::{self, ROOT};
use crate::classify::topics::{
    HeadingWords, INSTALL_WORDS, RUN_WORDS, TEST_WORDS, is_about_building_an_image, is_docker_file,
};
use crate::codebase::Codebase;
use crate::codebase::profile::{Artifact, Job};
use crate::drift::rules::{env_drift, stale_fact};
use crate::drift::{Finding, Options, Severity};
use crate::generate::facts::profile;
use crate::index::{BlockLocation, blocks};
use crate::markdown::{Document, Heading};
use crate::snapshot::File;
use crate::store::Workspace;

/// The level of a section's heading. Deeper headings count with the section above them.
const SECTION_LEVEL: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// Nothing in it that can be checked is wrong.
    Current,
    Outdated,
    Missing,
    /// It is about something that the project does not have.
    Obsolete,
}

impl Status {
    pub fn word(self) -> String {
        let word = match self {
            Self::Current => "current",
            Self::Outdated => "outdated",
            Self::Missing => "missing",
            Self::Obsolete => "obsolete",
        };
        word.to_owned()
    }
}

/// The review of one section.
#[derive(Serialize)]
pub struct Verdict {
    pub section: String,
    pub status: Status,
    /// Empty if the section is current.
    pub reason: String,
}

impl Verdict {
    fn new(section: &str, status: Status, reason: String) -> Self {
        Self {
            section: section.to_owned(),
            status,
            reason,
        }
    }
}

#[derive(Serialize)]
pub struct Review {
    pub sections: Vec<Verdict>,
    /// Sentences on what could not be checked.
    #[serde(skip)]
    pub notes: Vec<String>,
}

/// Judges the sections that the project's README has, and then lists those that it lacks.
pub fn review(workspace: &Workspace) -> Result<Review> {
    let source = project_source(workspace)?;
    let codebase = &source.codebase;
    let file = match source.snapshot.readme(ROOT) {
        Some(path) if paths::is_markdown(&path) => source.snapshot.require_file(&path)?,
        Some(path) => refuse!("{path} is not markdown, so its sections cannot be read"),
        None => refuse!("the project has no README.md; `ctx scaffold readme` writes one"),
    };
    let mut findings = source.check_document(codebase, &file.path, &Options::default());
    findings.retain(makes_outdated);
    for finding in &mut findings {
        finding.redact();
    }

    let mut headings: Vec<&Heading> = file.doc.headings.iter().collect();
    headings.retain(|heading| heading.level <= SECTION_LEVEL);
    let mut sections = vec![];
    for (position, heading) in headings.iter().enumerate() {
        let next = headings.get(position + 1);
        // The last section has no upper bound.
        let end = next.map_or(usize::MAX, |next| next.range.start);
        let range = heading.range.start..end;
        let problems: Vec<&str> = findings
            .iter()
            .filter(|finding| range.contains(&finding.span.start))
            .map(|finding| finding.message.as_str())
            .collect();
        sections.push(judge(codebase, &file, heading, &problems));
    }

    sections.extend(missing_sections(codebase, &file));
    let mut notes = manifest_notes(codebase);
    notes.extend(source.snapshot.history_failure());
    Ok(Review { sections, notes })
}

/// A hint counts only when it is about a fact.
fn makes_outdated(finding: &Finding) -> bool {
    finding.severity != Severity::Hint
        || *finding.rule == stale_fact::RULE
        || *finding.rule == env_drift::RULE
}

fn judge(codebase: &Codebase, file: &File, heading: &Heading, problems: &[&str]) -> Verdict {
    let section = if heading.text.trim().is_empty() {
        "(title)"
    } else {
        &heading.text
    };
    if let Some(reason) = why_obsolete(codebase, file, heading) {
        return Verdict::new(section, Status::Obsolete, reason.to_owned());
    }
    if problems.is_empty() {
        return Verdict::new(section, Status::Current, String::new());
    }
    Verdict::new(section, Status::Outdated, problems.join("; "))
}

fn why_obsolete(codebase: &Codebase, file: &File, heading: &Heading) -> Option<&'static str> {
    if heading.level != SECTION_LEVEL {
        return None;
    }
    let section = file.doc.section(heading);
    if is_about_building_an_image(&heading.text, file.doc.slice(&section))
        && codebase.snapshot.tree.files(is_docker_file).is_empty()
    {
        return Some("the project has no Dockerfile or Compose file");
    }

    let generated: Vec<BlockLocation> = blocks(&file.doc)
        .filter(|block| section.contains(&block.marker.start))
        .collect();
    if let [only] = generated.as_slice()
        && let Some(up_to_date) = profile::block(codebase, &file.path, only.name)
        && up_to_date.is_empty()
    {
        return Some("the project no longer has any of this");
    }
    None
}

/// The usual sections that the project has something for, and that its README lacks.
fn missing_sections(codebase: &Codebase, file: &File) -> Vec<Verdict> {
    let doc = &file.doc;
    let expected = [
        (
            "Install",
            unexplained_job(codebase, doc, Job::Install, INSTALL_WORDS),
        ),
        ("Run", unexplained_job(codebase, doc, Job::Run, RUN_WORDS)),
        (
            "Test",
            unexplained_job(codebase, doc, Job::Test, TEST_WORDS),
        ),
        ("Configuration", unexplained_variable(codebase, file)),
        ("Docker", unexplained_docker_file(codebase, doc)),
    ];

    let mut verdicts = vec![];
    for (section, unexplained) in expected {
        if let Some(thing) = unexplained {
            let reason = format!("nothing tells of {thing}");
            verdicts.push(Verdict::new(section, Status::Missing, reason));
        }
    }
    verdicts
}

/// The project's first command for a job, if the README says nothing of that job.
fn unexplained_job(
    codebase: &Codebase,
    doc: &Document,
    job: Job,
    words: &[&str],
) -> Option<String> {
    let commands = codebase.commands_for(ROOT, job);
    let first = commands.first()?;
    // A word is enough, since a README may give another command for the job, such as `rails s`.
    let is_explained = words.iter().any(|word| has_section(doc, word))
        || words.iter().any(|word| mentions(doc.source(), word))
        || commands
            .iter()
            .any(|command| mentions(doc.source(), command));
    if is_explained {
        return None;
    }
    Some(format!("`{first}`"))
}

fn has_section(doc: &Document, word: &str) -> bool {
    doc.headings
        .iter()
        .any(|heading| heading.level > 1 && heading.text.to_lowercase().contains(word))
}

fn unexplained_variable(codebase: &Codebase, file: &File) -> Option<String> {
    let variables = codebase.variables(ROOT);
    let first = variables.first()?;
    let text = file.doc.source();
    let is_explained = HeadingWords::VARIABLES
        .find_in(&file.doc, &file.path)
        .is_some()
        || text.contains(".env")
        || variables
            .iter()
            .any(|variable| mentions(text, &variable.name));
    if is_explained {
        return None;
    }
    Some(format!("{} in .env.example", first.name))
}

fn unexplained_docker_file(codebase: &Codebase, doc: &Document) -> Option<String> {
    if mentions(doc.source(), "docker") {
        return None;
    }
    let artifacts = codebase.deploy_artifacts(ROOT);
    let docker = artifacts.into_iter().find(Artifact::is_docker)?;
    Some(docker.name)
}
