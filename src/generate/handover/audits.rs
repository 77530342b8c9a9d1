//! Which audits a project needs, and what their reports say.

use std::collections::BTreeMap;

use super::scores::{self, Axis, FOLDER, report_name, report_path};
use crate::base::error::{Result, refuse};
use crate::base::program::Program;
use crate::codebase::Codebase;
use crate::config::Audit;

pub struct Audits {
    pub is_web: bool,
    pub axes: Vec<Axis>,
}

impl Audits {
    /// Reads the reports as they are. Fails when there is none, and none of `commands` would write one.
    pub fn read(codebase: &Codebase, commands: &BTreeMap<Audit, Program>) -> Result<Self> {
        let root = &codebase.snapshot.tree.root;
        let has_report = |audit: Audit| report_path(root, audit).symlink_metadata().is_ok();
        let is_web = codebase.has_front_end("") || has_report(Audit::Seo);
        let needed: &[Audit] = if is_web {
            &[Audit::Seo, Audit::Harden, Audit::Validate]
        } else {
            &[Audit::Cso]
        };

        let mut audits = vec![Audit::Seo, Audit::Harden, Audit::Cso, Audit::Validate];
        audits.retain(|audit| needed.contains(audit) || has_report(*audit));
        let has_a_source = audits
            .iter()
            .any(|audit| has_report(*audit) || commands.contains_key(audit));
        if !has_a_source {
            let names: Vec<String> = needed
                .iter()
                .filter(|audit| **audit != Audit::Validate)
                .map(|audit| report_name(*audit))
                .collect();
            refuse!(
                "there are no audits to go by: this project needs {} in {FOLDER}/, with a line such as \"Score: 18/20\"\n\
                 write the reports, or name the commands that do under `audits` in your settings",
                names.join(" and ")
            );
        }

        let axes = audits
            .into_iter()
            .flat_map(|audit| scores::read(root, audit))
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
