//! Creating a project's missing documents from templates and its profile. Existing files are never overwritten.

mod kinds;
mod onboard;
mod values;

use std::collections::BTreeMap;

pub use kinds::Scaffold;

use super::Generated;
use super::template::fill_markdown;
use crate::base::error::Result;
use crate::base::file_note::FileNote;
use crate::base::paths;
use crate::base::text::Text;
use crate::change::Plan;
use crate::codebase::Codebase;
use crate::edit::records::empty_registry;
use crate::edit::rows::list_new_documents;
use crate::snapshot::Snapshot;

const TRIVIAL_DEPLOYMENT: &str = "The deployment is trivial, or there is none: no known container, hosting or pipeline file was found.";

/// A part of the project that can be onboarded.
pub struct Extent {
    pub label: String,
    pub folders: Vec<String>,
}

/// What a scaffold creates, and what it does not.
#[derive(Default)]
pub struct Scaffolded {
    pub created: Vec<String>,
    /// Sentences on what was kept or left out.
    pub notes: Vec<String>,
}

struct NewPage<'a> {
    path: String,
    /// The folder that it is about.
    folder: &'a str,
    template: &'static str,
}

/// The ways to onboard a project, each with its label and its folders. A monorepo has several.
pub fn extents(codebase: &Codebase) -> Vec<Extent> {
    let members: Vec<String> = codebase.members().into_iter().map(str::to_owned).collect();
    let mut extents = vec![Extent {
        label: "The whole project".to_owned(),
        folders: vec![paths::ROOT.to_owned()],
    }];
    if !members.is_empty() {
        extents.push(Extent {
            label: "Each package on its own".to_owned(),
            folders: members.clone(),
        });
    }
    for member in members {
        extents.push(Extent {
            label: format!("Only {member}"),
            folders: vec![member],
        });
    }
    extents
}

/// Plans a scaffold's files. `folders` holds the root, or for `onboard` some members of a monorepo.
pub fn scaffold(
    codebase: &Codebase,
    kind: Scaffold,
    folders: &[String],
) -> Result<(Plan, Scaffolded)> {
    let snapshot = &codebase.snapshot;
    let mut outcome = Scaffolded::default();
    let mut generated = Generated {
        texts: new_texts(codebase, kind, folders, &mut outcome)?,
        ..Generated::default()
    };
    list_new_documents(snapshot, &mut generated.texts);
    let (mut plan, tally) = generated.into_plan(codebase, format!("Scaffold {}", kind.name()))?;
    for FileNote { path, sentence } in tally.flagged {
        outcome.notes.push(format!("{path} {sentence}"));
    }

    match kind {
        Scaffold::Onboard => {
            for folder in folders {
                onboard::configure(codebase, folder, &mut plan, &mut outcome)?;
            }
        }
        Scaffold::Docs if outcome.may_create(snapshot, "CLAUDE.md") => {
            plan.link(snapshot.absolute("CLAUDE.md"), "AGENTS.md".into());
        }
        Scaffold::Deploy if codebase.complex_deployment().is_none() => {
            outcome.notes.push(TRIVIAL_DEPLOYMENT.into());
        }
        _ => {}
    }
    Ok((plan, outcome))
}

/// The text of each page and registry that the project lacks, by its path.
fn new_texts(
    codebase: &Codebase,
    kind: Scaffold,
    folders: &[String],
    outcome: &mut Scaffolded,
) -> Result<BTreeMap<String, Text>> {
    let snapshot = &codebase.snapshot;
    let mut pages = vec![];
    for folder in folders {
        for template in kind.templates(codebase) {
            let path = paths::join(folder, template.path);
            if outcome.may_create(snapshot, &path) {
                pages.push(NewPage {
                    path,
                    folder,
                    template: template.text,
                });
            }
        }
    }
    let mut texts = BTreeMap::new();
    for record_kind in kind.registries() {
        let (path, content) = empty_registry(snapshot, *record_kind);
        if outcome.may_create(snapshot, &path) {
            texts.insert(path, Text::new(content));
        }
    }

    // Add every new page to the snapshot first, empty, so that the pages can link to each other.
    for page in &pages {
        texts.insert(page.path.clone(), Text::new(""));
    }
    let future = codebase.with_texts(texts.clone());
    for page in pages {
        let content = fill_markdown(page.template, |name| {
            values::value(&future, page.folder, &page.path, name)
        })?;
        texts.insert(page.path, Text::new(content));
    }
    Ok(texts)
}

impl Scaffolded {
    /// Whether `path` is free. If so, it is added to `created`; if not, a note says which file is kept.
    fn may_create(&mut self, snapshot: &Snapshot, path: &str) -> bool {
        if let Some(existing) = file_in_the_way(snapshot, path) {
            self.notes
                .push(format!("{existing} exists, and is kept as it is."));
            return false;
        }
        self.created.push(path.to_owned());
        true
    }
}

/// The file at a path in any letter case. For a README, one in any format counts.
fn file_in_the_way(snapshot: &Snapshot, path: &str) -> Option<String> {
    if snapshot.absolute(path).symlink_metadata().is_ok() {
        return Some(path.to_owned());
    }
    match snapshot.tree.in_other_case(path) {
        None if path == "README.md" => snapshot.readme(paths::ROOT),
        other => other,
    }
}
