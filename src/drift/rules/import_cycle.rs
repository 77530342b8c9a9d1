//! Files that import each other.

use super::{Check, Rule};
use crate::codebase::can_be_in_a_cycle;
use crate::codebase::{Codebase, Cycle};
use crate::drift::{Finding, Severity};
use crate::index::dialect;

pub static RULE: Rule = Rule::new(
    "import-cycle",
    Severity::Hint,
    Check::Tree(check),
    "Python or JavaScript files import each other",
    "No file in a cycle can be understood or changed on its own. It is reported only in a project with a feature map \
     or module indexes, once for each group of files that all reach each other, with the shortest cycle. Imports of \
     types only, and those inside a function, do not count.\n\n\
     There is no automatic fix.",
);

fn check(codebase: &Codebase) -> Vec<Finding> {
    let snapshot = &*codebase.snapshot;
    let has_map = snapshot
        .file("STRUCTURE.md")
        .is_ok_and(|file| file.is_in(&dialect::MAP));
    let may_cycle = |path: &String| can_be_in_a_cycle(path);
    if !has_map && !codebase.module_sources().iter().any(may_cycle) {
        return vec![];
    }
    let finding = |Cycle { files, tangled }: Cycle| {
        let others = if tangled > files.len() {
            format!(", among {tangled} files that all reach each other")
        } else {
            String::new()
        };
        Finding::about(
            &RULE,
            &files[0],
            &files[1],
            format!("{} → {}{others}", files.join(" → "), files[0]),
        )
    };
    codebase.graph().cycles().into_iter().map(finding).collect()
}
