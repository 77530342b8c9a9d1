//! The targets of a Makefile.

use super::format::{Format, ScriptFormat, Scripts};
use super::rule_lines;

pub static FORMAT: Format = Format {
    file_names: &["makefile", "gnumakefile"],
    package: None,
    scripts: Some(ScriptFormat {
        noun: "target",
        program: |_| "make".to_owned(),
        read,
        hooks: &[],
        is_stub: |_, _| false,
    }),
};

fn read(text: &str) -> Scripts {
    let mut names = vec![];
    let mut is_complete = true;
    for line in rule_lines::at_margin(text) {
        if rule_lines::is_open_ended(line) {
            is_complete = false;
            continue;
        }
        let Some((targets, rest)) = line.split_once(':') else {
            continue;
        };
        let is_assignment = rest.starts_with('=') || targets.contains('=');
        if is_assignment {
            continue;
        }
        if may_be_any_name(targets) {
            is_complete = false;
            continue;
        }
        let plain = targets.split_whitespace().filter(|target| is_plain(target));
        names.extend(plain.map(str::to_owned));
    }
    Scripts { names, is_complete }
}

/// Whether targets come from a variable or a pattern, and do not look like files.
fn may_be_any_name(targets: &str) -> bool {
    let is_variable = targets.contains('$') && !targets.contains(['/', '.']);
    let is_pattern = targets.contains('%') && !targets.contains('.');
    is_variable || is_pattern
}

/// Whether a target is neither special, as `.PHONY` is, nor a pattern.
fn is_plain(target: &str) -> bool {
    !target.starts_with('.') && !target.contains('%')
}
