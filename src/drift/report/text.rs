//! The report for a person: grouped by file, with each source line and what to do.

use anstyle::{AnsiColor, Style};

use super::model::Report;
use crate::base::text::{count, line_around, truncate, truncate_start, visible, width};
use crate::classify::secrets;
use crate::drift::finding::{Finding, TimelineEntry};
use crate::drift::rule::Severity;

const BOLD: Style = Style::new().bold();
const DIM: Style = Style::new().dimmed();

/// How much of a long line is shown.
const LINE_COLUMNS: usize = 100;
/// How many of those columns may come before the target.
const LEAD_COLUMNS: usize = 40;
const SUBJECT_COLUMNS: usize = 40;
const MAX_COMMITS: usize = 5;
const MAX_FILES_PER_COMMIT: usize = 3;
const MAX_FIXES: usize = 3;

fn style_of(severity: Severity) -> Style {
    let colour = match severity {
        Severity::Error => AnsiColor::Red,
        Severity::Warning => AnsiColor::Yellow,
        Severity::Hint => AnsiColor::Cyan,
    };
    colour.on_default().bold()
}

/// The text has colour codes. The output stream strips them where they are not wanted.
pub fn text(report: &Report, include_hints: bool) -> String {
    let findings: Vec<&Finding> = report.listed(include_hints).collect();
    let mut out = String::new();
    for in_file in findings.chunk_by(|a, b| a.source == b.source && a.path == b.path) {
        let path = report.path(in_file[0]);
        for finding in in_file {
            out += &headline(&path, finding);
            if let Some(excerpt) = excerpt(finding) {
                out += &excerpt;
            }
            for remark in remarks(finding) {
                out += &format!("{DIM}      = {}{DIM:#}\n", truncate(&remark, LINE_COLUMNS));
            }
        }
        out.push('\n');
    }
    for error in &report.history_errors {
        let style = style_of(Severity::Warning);
        let lines: Vec<_> = error.lines().map(visible).collect();
        out += &format!("{style}warning:{style:#} {}\n\n", lines.join("\n"));
    }
    out
}

fn headline(path: &str, finding: &Finding) -> String {
    let place = format!("{}:{}:{}", visible(path), finding.line(), finding.column());
    let style = style_of(finding.severity);
    let severity = finding.severity.word();
    let rule = finding.rule.id;
    let message = visible(&finding.message);
    format!("{BOLD}{place}:{BOLD:#} {style}{severity}[{rule}]{style:#} {message}\n")
}

/// The finding's line, with carets under its target.
fn excerpt(finding: &Finding) -> Option<String> {
    let span = &finding.span;
    if finding.rule.shares_its_line || span.is_empty() {
        return None;
    }
    let source = finding.file.as_ref()?.doc.source();
    let line = line_around(source, span.start);
    // A report ends up in the logs of a build.
    if secrets::holds_secret(source[line.clone()].as_bytes()) {
        return None;
    }
    let before = truncate_start(&source[line.start..span.start.min(line.end)], LEAD_COLUMNS);
    let rest = truncate(
        source.get(span.start..line.end)?,
        LINE_COLUMNS - width(&before),
    );

    let target = visible(&source[span.start..span.end.min(line.end)]);
    let carets = "^".repeat(width(&target).min(width(&rest)).max(1));
    let gap = " ".repeat(width(&before));
    let style = style_of(finding.severity);
    Some(format!(
        "{DIM}{:>5} │{DIM:#} {before}{rest}\n{DIM}      │{DIM:#} {gap}{style}{carets}{style:#}\n",
        finding.line()
    ))
}

/// The lines under a finding: its cause, the latest changes to its sources, and its fixes.
fn remarks(finding: &Finding) -> Vec<String> {
    let mut remarks = vec![];
    remarks.extend(finding.reason.clone());
    if let Some(commit) = &finding.commit {
        remarks.push(format!("since {} {}", commit.short_id(), commit.subject));
    }
    let newest_first = finding.timeline.iter().rev();
    let changes = newest_first.filter(|entry| !entry.sources.is_empty());
    remarks.extend(changes.take(MAX_COMMITS).map(change_remark));
    if let Some(remark) = fix_remark(finding) {
        remarks.push(remark);
    }
    remarks
}

fn change_remark(entry: &TimelineEntry) -> String {
    let files: Vec<String> = entry
        .sources
        .iter()
        .take(MAX_FILES_PER_COMMIT)
        .map(|source| format!("{} {}", source.status, source.path))
        .collect();
    let id = entry.commit.short_id();
    let subject = truncate(&entry.commit.subject, SUBJECT_COLUMNS);
    format!("{id} {subject} ({})", files.join(", "))
}

fn fix_remark(finding: &Finding) -> Option<String> {
    let first = finding.fixes.first()?;
    if !finding.auto {
        let fixes = finding.fixes.iter().take(MAX_FIXES);
        let labels: Vec<&str> = fixes.map(|fix| fix.label.as_str()).collect();
        return Some(format!("choose on the Drift screen: {}", labels.join("; ")));
    }
    // These rules report many findings in a row, and each label would only repeat the message.
    if finding.rule.shares_its_line {
        return None;
    }
    Some(format!("fix: {}", first.label))
}

/// The closing line: the counts, and what can be done next.
pub fn summary(report: &Report, include_hints: bool) -> String {
    let errors = report.count(Severity::Error);
    let warnings = report.count(Severity::Warning);
    let drift = if errors + warnings == 0 {
        "No drift".to_owned()
    } else {
        format!(
            "{} and {}",
            count(errors, "error"),
            count(warnings, "warning")
        )
    };
    let mut line = format!("{BOLD}{drift} in {}.{BOLD:#}", count(report.files, "file"));

    if !report.history_errors.is_empty() {
        line += " What needs git's history was not checked.";
    }
    let fixable = report.fixable();
    if fixable > 0 {
        line += &format!(" `ctx fix` mends {fixable}.");
    }
    let hint_count = report.count(Severity::Hint);
    if hint_count > 0 {
        let pointer = if include_hints { "" } else { " (see --hints)" };
        line += &format!(" {}{pointer}.", count(hint_count, "hint"));
    }
    if report.baselined > 0 {
        line += &format!(" The baseline hides {}.", report.baselined);
    }
    line
}
