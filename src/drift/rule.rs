//! What a rule is: its documentation, its severity and its checks.

use std::slice;

use super::checked::CheckedFile;
use super::finding::Finding;
use crate::codebase::Codebase;
use crate::store::Workspace;

#[derive(
    Clone, Copy, Debug, serde::Deserialize, Eq, Ord, PartialEq, PartialOrd, serde::Serialize,
)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// The finding is certainly a problem.
    Error,
    /// There is evidence of a problem, but no proof.
    Warning,
    /// Advice, or a guess.
    Hint,
}

impl Severity {
    pub fn word(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Hint => "hint",
        }
    }
}

#[derive(Debug)]
pub struct Rule {
    /// Its name in reports, settings and baselines.
    pub id: &'static str,
    /// The default severity. A rule lowers a finding to a hint when it is only a guess.
    pub severity: Severity,
    /// What it reports, in one line.
    pub summary: &'static str,
    /// Markdown: what is reported, what is not, and when the fix is automatic.
    pub explanation: &'static str,
    pub example: Example,
    pub check: Check,
    /// Whether its fixes may touch a historical document, such as a changelog.
    pub fixes_historical: bool,
    /// Whether many findings may point at the same line, such as an index's first row.
    pub shares_its_line: bool,
    /// Whether it compares an index's entries with the files in its folder.
    pub compares_entries: bool,
    /// Whether its hints are listed even when hints were not asked for.
    pub always_listed: bool,
    /// Whether each of its findings is a claim that fails, which the summary counts.
    pub judges_claims: bool,
    /// Whether those claims are the names of code.
    pub judges_names: bool,
    /// Whether its first run reads all the code, so that the screens show other findings before it.
    pub is_slow: bool,
    /// Whether all its findings are on request in a project that has no section that we generated.
    pub needs_generated_sections: bool,
}

/// A small case of what a rule reports. A test runs each one.
#[derive(Debug)]
pub struct Example {
    /// Shell commands that make the case in an empty repository.
    pub script: &'static str,
    /// The first line that `check` then prints.
    pub finding: &'static str,
}

/// What a rule looks at, and the function that does so.
#[derive(Clone, Copy, Debug)]
pub enum Check {
    /// Runs on each markdown document.
    Document(fn(&CheckedFile) -> Vec<Finding>),
    /// Runs once on each root: the project, and each task.
    Tree(fn(&Codebase) -> Vec<Finding>),
    /// Runs once, when the whole workspace is checked.
    Workspace(fn(&Workspace) -> Vec<Finding>),
    /// Runs on each document that cannot be checked, with its path and the reason.
    Unreadable(fn(&str, &str) -> Finding),
    /// Several of the above. They do not nest.
    Several(&'static [Check]),
}

impl Rule {
    /// The example as it is typed in a shell, with the finding as a comment.
    pub fn example_text(&self) -> String {
        let Example { script, finding } = self.example;
        format!("{script}ctx check --rule {}\n# {finding}\n", self.id)
    }

    /// End a rule's definition with `..Rule::DEFAULT` to leave the other flags off.
    pub const DEFAULT: Self = Self {
        id: "",
        severity: Severity::Hint,
        summary: "",
        explanation: "",
        example: Example {
            script: "",
            finding: "",
        },
        check: Check::Several(&[]),
        fixes_historical: false,
        shares_its_line: false,
        compares_entries: false,
        always_listed: false,
        judges_claims: false,
        judges_names: false,
        is_slow: false,
        needs_generated_sections: false,
    };

    /// The rule's checks, with `Check::Several` flattened.
    pub(super) fn checks(&self) -> &[Check] {
        match &self.check {
            Check::Several(checks) => checks,
            one => slice::from_ref(one),
        }
    }
}

impl PartialEq for Rule {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}
