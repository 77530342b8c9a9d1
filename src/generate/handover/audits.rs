//! Which audits a project needs, and what their reports say.

use std::collections::BTreeMap;

use super::scores::{self, Axis, REPORTS_FOLDER, has_report, report_name};
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::base::program::Program;
use crate::codebase::Codebase;
use crate::config::Audit;

pub struct Audits {
    /// Whether the project is a web site, which needs other audits than a program does.
    pub is_web: bool,
    pub axes: Vec<Axis>,
}

impl Audits {
    /// Reads the existing reports. Fails if there is no report and no command in `commands` to write one.
    pub fn read(codebase: &Codebase, commands: &BTreeMap<Audit, Program>) -> Result<Self> {
        let root = &codebase.snapshot.tree.root;
        let is_web = codebase.has_front_end(paths::ROOT) || has_report(root, Audit::Seo);
        let needed: &[Audit] = if is_web {
            &[Audit::Seo, Audit::Harden, Audit::Validate]
        } else {
            &[Audit::Cso]
        };

        // A report that is there counts, even if the project does not need it.
        let mut audits = vec![Audit::Seo, Audit::Harden, Audit::Cso, Audit::Validate];
        audits.retain(|audit| needed.contains(audit) || has_report(root, *audit));
        let can_have_scores = audits
            .iter()
            .any(|audit| has_report(root, *audit) || commands.contains_key(audit));
        if !can_have_scores {
            refuse!(
                "there are no audits to go by: this project needs {} in {REPORTS_FOLDER}/, with a line such as \"Score: 18/20\"\n\
                 write the reports, or name the commands that do under `audits` in your settings",
                required_reports(needed).join(" and ")
            );
        }

        let axes = audits
            .into_iter()
            .flat_map(|audit| scores::read(&codebase.snapshot, audit))
            .collect();
        Ok(Self { is_web, axes })
    }

    pub fn all_pass(&self) -> bool {
        self.axes.iter().all(Axis::passes)
    }

    pub fn passes(&self, audit: Audit) -> bool {
        self.axes
            .iter()
            .filter(|axis| axis.audit == audit)
            .all(Axis::passes)
    }
}

/// The names of the reports that must exist. Validation of the live site is optional, so it is left out.
fn required_reports(needed: &[Audit]) -> Vec<String> {
    needed
        .iter()
        .filter(|audit| **audit != Audit::Validate)
        .map(|audit| report_name(*audit))
        .collect()
}
