//! The scaffolds, and the pages and registries that each creates.

use std::iter;

use clap::ValueEnum;

use crate::base::paths;
use crate::codebase::Codebase;
use crate::snapshot::RecordKind;

/// A page that a scaffold creates.
#[derive(Clone, Copy)]
pub struct Template {
    /// Relative to the folder that the page is about.
    pub path: &'static str,
    pub text: &'static str,
}

macro_rules! template {
    ($path:literal, $file:literal) => {
        Template {
            path: $path,
            text: include_str!(concat!("../../../assets/templates/scaffold/", $file)),
        }
    };
}

const AGENTS: Template = template!("AGENTS.md", "instructions.md");
const ARCHITECTURE: Template = template!("ARCHITECTURE.md", "architecture.md");
const CLAUDE: Template = template!("CLAUDE.md", "instructions.md");
const CORE_BELIEFS: Template = template!("docs/design-docs/core-beliefs.md", "core-beliefs.md");
const DEPLOY: Template = template!("DEPLOY.md", "deploy.md");
const DESIGN: Template = template!("docs/DESIGN.md", "design.md");
const FRONT_END: Template = template!("docs/FRONTEND.md", "frontend.md");
const PLANS: Template = template!("docs/PLANS.md", "plans.md");
const PROJECT: Template = template!(".claude/PROJECT.md", "project.md");
const README: Template = template!("README.md", "readme.md");
const REFERENCES: Template = template!("docs/references/README.md", "references.md");

#[derive(Clone, Copy, Debug, serde::Deserialize, PartialEq, serde::Serialize, ValueEnum)]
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
        let name = match self {
            Self::Docs => "docs",
            Self::Onboard => "onboard",
            Self::Readme => "readme",
            Self::Deploy => "deploy",
            Self::Architecture => "architecture",
            Self::Memory => "memory",
            Self::Project => "project",
        };
        name.to_owned()
    }

    pub fn all() -> &'static [Self] {
        Self::value_variants()
    }

    /// Its line in the command's help.
    pub fn summary(self) -> String {
        self.to_possible_value()
            .and_then(|value| value.get_help().map(ToString::to_string))
            .unwrap_or_default()
    }

    pub(super) fn templates(self, codebase: &Codebase) -> Vec<Template> {
        match self {
            Self::Docs => {
                let mut templates = vec![
                    AGENTS,
                    ARCHITECTURE,
                    DESIGN,
                    PLANS,
                    CORE_BELIEFS,
                    REFERENCES,
                ];
                let mut folders = iter::once(paths::ROOT).chain(codebase.members());
                if folders.any(|folder| codebase.has_front_end(folder)) {
                    templates.push(FRONT_END);
                }
                templates
            }
            Self::Onboard => vec![CLAUDE],
            Self::Readme => vec![README],
            Self::Deploy if codebase.complex_deployment().is_some() => vec![DEPLOY],
            Self::Architecture => vec![ARCHITECTURE],
            Self::Project => vec![PROJECT],
            Self::Deploy | Self::Memory => vec![],
        }
    }

    pub(super) fn registries(self) -> &'static [RecordKind] {
        match self {
            Self::Docs => &[RecordKind::DesignDoc, RecordKind::Spec],
            Self::Memory => &[
                RecordKind::Decision,
                RecordKind::Learning,
                RecordKind::Blocker,
                RecordKind::Eval,
                RecordKind::Journal,
            ],
            _ => &[],
        }
    }
}
