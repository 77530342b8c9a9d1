//! Creating the documents that a project lacks: templates over its profile. Nothing that exists is overwritten.

mod onboard;

use serde_json::{Value, json};

use super::template::fill_markdown;
use super::{Generated, Tally, facts, own_words};
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::Text;
use crate::change::Plan;
use crate::codebase::Codebase;
use crate::edit::records::empty_registry;
use crate::edit::rows::list_arrivals;
use crate::markdown::escape;
use crate::snapshot::{RecordKind, Snapshot};

macro_rules! template {
    ($name:literal) => {
        include_str!(concat!("../../../assets/templates/scaffold/", $name))
    };
}

/// The pages that others link to where they exist, and what to call them.
const GUIDES: [(&str, &str); 14] = [
    ("INSTALL.md", "Installing"),
    ("USAGE.md", "Usage"),
    ("ARCHITECTURE.md", "Architecture"),
    ("STRUCTURE.md", "Structure"),
    ("docs/DESIGN.md", "Design"),
    ("docs/FRONTEND.md", "Front end"),
    ("docs/PLANS.md", "Plans"),
    ("docs/design-docs/index.md", "Design documents"),
    ("docs/product-specs/index.md", "Product specifications"),
    ("docs/references/README.md", "References"),
    ("DEPLOY.md", "Deploying"),
    ("CONTRIBUTING.md", "Contributing"),
    ("SECURITY.md", "Security"),
    ("CHANGELOG.md", "Changelog"),
];

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Scaffold {
    /// AGENTS.md as the map, and docs/ for design documents, specifications and plans
    Docs,
    /// CLAUDE.md, settings that allow the build and the tests, and the ignore files
    Onboard,
    /// README.md, with the real commands and variables
    Readme,
    /// DEPLOY.md, where the deployment is not trivial
    Deploy,
    /// ARCHITECTURE.md, with a code map
    Architecture,
    /// The registries of decisions, learnings, blockers and evals, and the journal
    Memory,
    /// .claude/PROJECT.md
    Project,
}

impl Scaffold {
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub fn all() -> &'static [Self] {
        clap::ValueEnum::value_variants()
    }

    pub fn summary(self) -> String {
        clap::ValueEnum::to_possible_value(&self)
            .and_then(|value| Some(value.get_help()?.to_string()))
            .unwrap_or_default()
    }

    /// Each page's path in `folder`, and its template.
    fn pages(self, codebase: &Codebase, folder: &str) -> Vec<(String, &'static str)> {
        let architecture = ("ARCHITECTURE.md", template!("architecture.md"));
        let pages = match self {
            Self::Readme => vec![("README.md", template!("readme.md"))],
            Self::Deploy if codebase.complex_deployment().is_some() => {
                vec![("DEPLOY.md", template!("deploy.md"))]
            }
            Self::Architecture => vec![architecture],
            Self::Project => vec![(".claude/PROJECT.md", template!("project.md"))],
            Self::Onboard => vec![("CLAUDE.md", template!("instructions.md"))],
            Self::Docs => {
                let has_front_end = [""]
                    .into_iter()
                    .chain(codebase.members())
                    .any(|home| codebase.has_front_end(home));
                let store = [
                    ("AGENTS.md", template!("instructions.md")),
                    architecture,
                    ("docs/DESIGN.md", template!("design.md")),
                    ("docs/PLANS.md", template!("plans.md")),
                    (
                        "docs/design-docs/core-beliefs.md",
                        template!("core-beliefs.md"),
                    ),
                    ("docs/references/README.md", template!("references.md")),
                ];
                store
                    .into_iter()
                    .chain(has_front_end.then_some(("docs/FRONTEND.md", template!("frontend.md"))))
                    .collect()
            }
            Self::Deploy | Self::Memory => vec![],
        };
        pages
            .into_iter()
            .map(|(name, template)| (paths::join(folder, name), template))
            .collect()
    }

    fn registries(self) -> &'static [RecordKind] {
        use RecordKind::*;
        match self {
            Self::Docs => &[DesignDoc, Spec],
            Self::Memory => &[Decision, Learning, Blocker, Eval, Journal],
            _ => &[],
        }
    }
}

/// The ways to onboard a project, each with its folders. A monorepo has several.
pub fn extents(codebase: &Codebase) -> Vec<(String, Vec<String>)> {
    let members: Vec<String> = codebase.members().into_iter().map(str::to_owned).collect();
    let each =
        (!members.is_empty()).then(|| ("Each package on its own".to_owned(), members.clone()));
    let single = members
        .into_iter()
        .map(|member| (format!("Only {member}"), vec![member]));
    [("The whole project".to_owned(), vec![String::new()])]
        .into_iter()
        .chain(each)
        .chain(single)
        .collect()
}

/// What a scaffold comes to.
#[derive(Default)]
pub struct Scaffolded {
    pub created: Vec<String>,
    /// Sentences on what was kept or left out.
    pub notes: Vec<String>,
}

/// `folders` are the root, or for `onboard` some members of a monorepo.
pub fn scaffold(
    codebase: &Codebase,
    kind: Scaffold,
    folders: &[String],
) -> Result<(Plan, Scaffolded)> {
    let snapshot = &*codebase.snapshot;
    let mut outcome = Scaffolded::default();
    let mut pages: Vec<_> = folders
        .iter()
        .flat_map(|folder| {
            kind.pages(codebase, folder)
                .into_iter()
                .map(move |page| (folder, page))
        })
        .collect();
    pages.retain(|(_, (path, _))| outcome.may_create(snapshot, path));
    let mut registries: Vec<_> = kind
        .registries()
        .iter()
        .map(|kind| empty_registry(snapshot, *kind))
        .collect();
    registries.retain(|(path, _)| outcome.may_create(snapshot, path));

    // Each page is written for the project as it will be, so that it knows of the others.
    let registries = registries
        .into_iter()
        .map(|(path, content)| (path, Text::new(content)));
    let blanks = pages
        .iter()
        .map(|(_, (path, _))| (path.clone(), Text::new("")));
    let future = codebase.with_texts(registries.clone().chain(blanks));
    let mut generated = Generated::default();
    generated.texts.extend(registries);
    for (folder, (path, template)) in &pages {
        let content = fill_markdown(template, |name| fact(&future, folder, path, name))?;
        generated.texts.insert(path.clone(), Text::new(content));
    }
    list_arrivals(snapshot, &mut generated.texts);

    let (mut plan, Tally { flagged, .. }) =
        generated.into_plan(codebase, format!("Scaffold {}", kind.name()))?;
    outcome.notes.extend(
        flagged
            .into_iter()
            .map(|(path, why)| format!("{path} {why}")),
    );
    match kind {
        Scaffold::Onboard => folders.iter().try_for_each(|folder| onboard::configure(codebase, folder, &mut plan, &mut outcome))?,
        Scaffold::Docs if outcome.may_create(snapshot, "CLAUDE.md") => plan.link(snapshot.absolute("CLAUDE.md"), "AGENTS.md".into()),
        Scaffold::Deploy if codebase.complex_deployment().is_none() => outcome.notes.push(
            "The deployment is trivial, or there is none: no known container, hosting or pipeline file was found.".into(),
        ),
        _ => {}
    }
    Ok((plan, outcome))
}

impl Scaffolded {
    /// Whether nothing is in a path's way. Either answer is noted.
    fn may_create(&mut self, snapshot: &Snapshot, path: &str) -> bool {
        let namesake = || snapshot.readme("").filter(|_| path == "README.md");
        let is_there = snapshot.absolute(path).symlink_metadata().is_ok();
        let taken = is_there
            .then(|| path.to_owned())
            .or(snapshot.tree.in_other_case(path))
            .or_else(namesake);
        match &taken {
            Some(taken) => self
                .notes
                .push(format!("{taken} exists, and is kept as it is.")),
            None => self.created.push(path.to_owned()),
        }
        taken.is_none()
    }
}

/// The value of a name in the template of the page at `path`, which speaks of `folder`.
fn fact(codebase: &Codebase, folder: &str, path: &str, name: &str) -> Value {
    let snapshot = &*codebase.snapshot;
    let exists = |name: &str| {
        snapshot
            .tree
            .node(&paths::join(folder, name))
            .is_some_and(|node| !node.ignored)
    };
    match name {
        "name" => escape::literal(&codebase.name_of(folder)).into(),
        "about" => {
            let stated = codebase
                .packages_in(folder)
                .map(|package| package.description.clone())
                .find(|words| !words.is_empty());
            let words = stated.map(|words| escape::literal(&words).replace(" @", " \\@"));
            let words = words.unwrap_or_else(|| escape::inline(&own_words(codebase, folder)));
            let stop = if words.ends_with(char::is_alphanumeric) {
                "."
            } else {
                ""
            };
            escape::opening_no_block(words + stop).into()
        }
        "guides" => {
            let link = |(page, title): &(&str, &str)| {
                format!(
                    "- [{title}]({})\n",
                    paths::relative(paths::parent(path), &paths::join(folder, page))
                )
            };
            GUIDES
                .iter()
                .filter(|(page, _)| exists(page) && *page != path)
                .map(link)
                .collect::<String>()
                .into()
        }
        // Claude Code does not read AGENTS.md once there is a CLAUDE.md.
        "imports_agents" => json!(paths::name(path) == "CLAUDE.md" && exists("AGENTS.md")),
        _ => {
            let name = name.replace('_', "-");
            let block =
                facts::profile::block(codebase, path, &name).filter(|block| !block.is_empty());
            block
                .map(|block| block.marked(&name))
                .unwrap_or_default()
                .into()
        }
    }
}
