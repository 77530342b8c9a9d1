//! Files that import each other.

use indoc::indoc;

use crate::base::paths;
use crate::codebase::{Codebase, Cycle, can_be_in_a_cycle};
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::index::dialect;
use crate::snapshot::indexes;

pub static RULE: Rule = Rule {
    id: "import-cycle",
    severity: Severity::Hint,
    summary: "Python or JavaScript files import each other",
    explanation: "No file in a cycle can be understood or changed on its own.\n\n\
        It is reported only in a project with a feature map or module indexes, once for each group of files \
        that all reach each other, with the shortest cycle. Imports of types only, and those inside a \
        function, do not count.\n\n\
        Where the index has no section that we generated, it is reported only when the rule is named, with \
        `--rule` or in the settings.\n\n\
        There is no automatic fix.",
    example: Example {
        script: indoc! {"
            mkdir fees && touch fees/__init__.py
            echo 'from . import night' > fees/day.py
            echo 'from . import day' > fees/night.py
            ctx index fees --as module
        "},
        finding: "fees/day.py:1:1: hint[import-cycle] fees/day.py → fees/night.py → fees/day.py",
    },
    check: Check::Tree(check),
    needs_generated_sections: true,
    ..Rule::DEFAULT
};

fn check(codebase: &Codebase) -> Vec<Finding> {
    if !has_map(codebase) && !has_module_that_can_cycle(codebase) {
        return vec![];
    }
    let mut findings = vec![];
    for cycle in codebase.graph().cycles() {
        let is_ours = paths::ancestors(paths::parent(&cycle.files[0]))
            .any(|folder| indexes::has_generated_section(&codebase.snapshot, folder));
        findings.push(report(cycle).on_request_if(!is_ours));
    }
    findings
}

fn has_map(codebase: &Codebase) -> bool {
    let structure = codebase.snapshot.file("STRUCTURE.md");
    structure.is_ok_and(|file| file.has_dialect(&dialect::MAP))
}

fn has_module_that_can_cycle(codebase: &Codebase) -> bool {
    let sources = codebase.module_sources();
    sources.iter().any(|path| can_be_in_a_cycle(path))
}

fn report(cycle: Cycle) -> Finding {
    let Cycle {
        files,
        files_involved,
    } = cycle;
    let mut message = format!("{} → {}", files.join(" → "), files[0]);
    if files_involved > files.len() {
        message += &format!(", among {files_involved} files that all reach each other");
    }
    Finding::about(&RULE, &files[0], &files[1], message)
}
