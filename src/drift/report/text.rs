//! The report for a person: grouped by file, with each source line and what to do.

use anstyle::{AnsiColor, Style};

use super::model::Report;
use crate::base::text::{count, fill, line_around, truncate, truncate_start, visible, width};
use crate::classify::secrets;
use crate::drift::finding::{Finding, TimelineEntry};
use crate::drift::rule::Severity;

const BOLD: Style = Style::new().bold();
const DIM: Style = Style::new().dimmed();

/// The columns before an excerpt or a remark, which hold a line's number or a sign.
const GUTTER_COLUMNS: usize = 8;
/// How much of an excerpt may come before the target.
const LEAD_PERCENT: usize = 40;
const MAX_ROWS_PER_REMARK: usize = 6;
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
/// All but the headlines fits in `columns`. Those stay whole, for the tools that read them.
pub fn text(report: &Report, include_hints: bool, columns: usize) -> String {
    let room = columns.saturating_sub(GUTTER_COLUMNS);
    let findings: Vec<&Finding> = report.listed(include_hints).collect();
    let mut out = String::new();
    for in_file in findings.chunk_by(|a, b| a.source == b.source && a.path == b.path) {
        let path = report.path(in_file[0]);
        for finding in in_file {
            out += &headline(&path, finding);
            if let Some(excerpt) = excerpt(finding, room) {
                out += &excerpt;
            }
            if let Some(reason) = &finding.reason {
                out += &remark_text(&reason_rows(finding, reason, room), Style::new());
            }
            for rows in remarks(finding, room) {
                out += &remark_text(&rows, DIM);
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
fn excerpt(finding: &Finding, room: usize) -> Option<String> {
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
    let lead = room * LEAD_PERCENT / 100;
    let before = truncate_start(&source[line.start..span.start.min(line.end)], lead);
    let rest = truncate(source.get(span.start..line.end)?, room - width(&before));

    let target = visible(&source[span.start..span.end.min(line.end)]);
    let carets = "^".repeat(width(&target).min(width(&rest)).max(1));
    let gap = " ".repeat(width(&before));
    let style = style_of(finding.severity);
    Some(format!(
        "{DIM}{:>5} │{DIM:#} {before}{rest}\n{DIM}      │{DIM:#} {gap}{style}{carets}{style:#}\n",
        finding.line()
    ))
}

fn remark_text(rows: &[String], style: Style) -> String {
    let mut text = String::new();
    for (position, row) in rows.iter().enumerate() {
        let sign = if position == 0 { '=' } else { ' ' };
        text += &format!("{DIM}      {sign}{DIM:#} {style}{row}{style:#}\n");
    }
    text
}

fn wrapped(remark: &str, room: usize) -> Vec<String> {
    let filled = fill(&visible(remark), room);
    let rows = filled.lines().take(MAX_ROWS_PER_REMARK);
    rows.map(|row| truncate(row, room)).collect()
}

/// The reason, and then the subject of the commit that it names.
fn reason_rows(finding: &Finding, reason: &str, room: usize) -> Vec<String> {
    let mut rows = wrapped(reason, room);
    let Some(commit) = &finding.commit else {
        return rows;
    };
    if !finding.reason_names_commit() || commit.subject.is_empty() {
        return rows;
    }
    let subject = truncate(&commit.subject, room.saturating_sub("(\"\")".len()));
    let quoted = format!("(\"{subject}\")");
    match rows.last_mut() {
        Some(last) if width(last) + width(&quoted) < room => {
            *last += &format!(" {DIM}{quoted}{DIM:#}");
        }
        _ => rows.push(format!("{DIM}{quoted}{DIM:#}")),
    }
    rows
}

/// The rows of each remark below the reason: the cause, the latest changes to the sources, and the fixes.
fn remarks(finding: &Finding, room: usize) -> Vec<Vec<String>> {
    let mut commits = vec![];
    if let Some(commit) = &finding.commit
        && !finding.reason_names_commit()
    {
        commits.push(format!("since {} {}", commit.short_id(), commit.subject));
    }
    let newest_first = finding.timeline.iter().rev();
    let changes = newest_first.filter(|entry| !entry.sources.is_empty());
    commits.extend(changes.take(MAX_COMMITS).map(change_remark));

    let mut remarks = vec![];
    for commit in commits {
        remarks.push(vec![truncate(&commit, room)]);
    }
    if let Some(remark) = fix_remark(finding) {
        remarks.push(wrapped(&remark, room));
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
    let claims = report.claims;
    if claims.checked() > 0 {
        let verb = if claims.checked() == 1 {
            "holds"
        } else {
            "hold"
        };
        let checked = count(claims.checked(), "claim");
        line += &format!(" {} of {checked} {verb}.", claims.holding);
    }
    line
}
