//! The report for a person: grouped by file, with each source line and what to do.

use anstyle::{AnsiColor, Style};

use crate::base::text::{count, line_around, truncate, truncate_start, visible, width};
use crate::drift::{Finding, Report, Severity};

const BOLD: Style = Style::new().bold();
const DIM: Style = Style::new().dimmed();
/// How much of a long line is shown before the target, and in all.
const LEAD_COLUMNS: usize = 40;
const LINE_COLUMNS: usize = 100;

fn colour(severity: Severity) -> Style {
    match severity {
        Severity::Error => AnsiColor::Red,
        Severity::Warning => AnsiColor::Yellow,
        Severity::Hint => AnsiColor::Cyan,
    }
    .on_default()
    .bold()
}

/// With colour codes, for a stream that strips them where they are not wanted.
pub fn text(report: &Report, hints: bool) -> String {
    let findings: Vec<&Finding> = super::listed(report, hints).collect();
    let mut out = String::new();
    for in_file in findings.chunk_by(|a, b| (a.source, &a.path) == (b.source, &b.path)) {
        let path = report.path(in_file[0]);
        for finding in in_file {
            let (style, word, rule) = (
                colour(finding.severity),
                finding.severity.word(),
                finding.rule.id,
            );
            let place = format!("{}:{}:{}", visible(&path), finding.line(), finding.column());
            out += &format!(
                "{BOLD}{place}:{BOLD:#} {style}{word}[{rule}]{style:#} {}\n",
                visible(&finding.message)
            );
            out += &excerpt(finding).unwrap_or_default();
            out.extend(remarks(finding).into_iter().map(|remark| {
                format!("{DIM}      = {}{DIM:#}\n", truncate(&remark, LINE_COLUMNS))
            }));
        }
        out.push('\n');
    }
    out
}

fn excerpt(finding: &Finding) -> Option<String> {
    let source = finding
        .file
        .as_ref()
        .filter(|_| !finding.rule.shares_its_line && !finding.span.is_empty())?
        .doc
        .source();
    let line = line_around(source, finding.span.start);
    let before = truncate_start(
        &source[line.start..finding.span.start.min(line.end)],
        LEAD_COLUMNS,
    );
    let rest = truncate(
        source.get(finding.span.start..line.end)?,
        LINE_COLUMNS - width(&before),
    );
    let marked = width(&visible(
        &source[finding.span.start..finding.span.end.min(line.end)],
    ))
    .clamp(1, width(&rest).max(1));
    let (style, gap, carets) = (
        colour(finding.severity),
        " ".repeat(width(&before)),
        "^".repeat(marked),
    );
    Some(format!(
        "{DIM}{:>5} │{DIM:#} {before}{rest}\n{DIM}      │{DIM:#} {gap}{style}{carets}{style:#}\n",
        finding.line()
    ))
}

fn remarks(finding: &Finding) -> Vec<String> {
    let cause = finding
        .commit
        .iter()
        .map(|commit| format!("since {} {}", commit.short_id(), commit.subject));
    let changes = finding
        .timeline
        .iter()
        .rev()
        .filter(|moment| !moment.sources.is_empty())
        .take(5)
        .map(|moment| {
            let files: Vec<String> = moment
                .sources
                .iter()
                .take(3)
                .map(|(how, path)| format!("{how} {path}"))
                .collect();
            format!(
                "{} {} ({})",
                moment.commit.short_id(),
                truncate(&moment.commit.subject, 40),
                files.join(", ")
            )
        });
    let labels: Vec<&str> = finding
        .fixes
        .iter()
        .take(3)
        .map(|fix| fix.label.as_str())
        .collect();
    let fix = match labels.first() {
        Some(_) if finding.auto && finding.rule.shares_its_line => None,
        Some(label) if finding.auto => Some(format!("fix: {label}")),
        Some(_) => Some(format!("choose on the Drift screen: {}", labels.join("; "))),
        None => None,
    };
    cause.chain(changes).chain(fix).collect()
}

/// The closing lines: the counts, and what can be done next.
pub fn summary(report: &Report, hints: bool) -> String {
    let [errors, warnings, advice] =
        [Severity::Error, Severity::Warning, Severity::Hint].map(|severity| report.count(severity));
    let files = count(report.files, "file");
    let mut line = match errors + warnings {
        0 => format!("{BOLD}No drift in {files}.{BOLD:#}"),
        _ => {
            format!(
                "{BOLD}{} and {} in {files}.{BOLD:#}",
                count(errors, "error"),
                count(warnings, "warning")
            )
        }
    };
    let fixable = report
        .findings
        .iter()
        .filter(|finding| finding.auto && finding.severity != Severity::Hint)
        .count();
    if fixable > 0 {
        line += &format!(" `ctx fix` mends {fixable}.");
    }
    if advice > 0 {
        line += &format!(
            " {}{}.",
            count(advice, "hint"),
            if hints { "" } else { " (see --hints)" }
        );
    }
    if report.baselined > 0 {
        line += &format!(" The baseline hides {}.", report.baselined);
    }
    line
}
