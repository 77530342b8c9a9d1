//! Everything about one finding: its cause, its fix as a diff, its line, and the index beside the disk.

use ratatui::style::Style;
use ratatui::text::Line;

use super::timeline;
use crate::base::paths;
use crate::base::text::{ago, line_around, pad, truncate};
use crate::change::LineKind;
use crate::drift::{self, Finding, Report};
use crate::snapshot::Listing;
use crate::snapshot::{Item, Snapshot, State};
use crate::store::Workspace;
use crate::tui::theme::Theme;
use crate::tui::widgets::{diff, span, wrap};

const CONTEXT_LINES: usize = 2;
const MAX_ITEMS_BESIDE: usize = 12;

type Lines = Vec<Line<'static>>;

pub fn lines(
    workspace: &Workspace,
    report: &Report,
    finding: &Finding,
    candidate: usize,
    theme: &Theme,
    columns: usize,
) -> Lines {
    let (sign, style) = theme.severity(finding.severity);
    let mut lines = wrap::spans(
        &[
            span(format!("{sign} "), style),
            span(&finding.message, Style::new().bold()),
        ],
        columns,
    );
    if let Some(commit) = &finding.commit {
        let when = format!(" ({}, {})", commit.author, ago(commit.time));
        let words = [
            span("Since ", theme.dim),
            span(commit.short_id(), theme.constant),
            span(format!(" {}", commit.subject), Style::new()),
            span(when, theme.dim),
        ];
        lines.extend(wrap::spans(&words, columns));
    }
    let snapshot = &report.sources[finding.source].snapshot;
    let sections = [
        (
            fix_title(finding, candidate),
            fix(workspace, report, finding, candidate, theme, columns),
        ),
        (
            "History".into(),
            timeline::lines(&finding.timeline, theme, columns),
        ),
        ("In the file".into(), context(finding, theme, columns)),
        (
            "The index and the disk".into(),
            beside(snapshot, finding, theme, columns),
        ),
        (
            "Why it matters".into(),
            wrap::text(
                finding
                    .rule
                    .explanation
                    .split("\n\n")
                    .next()
                    .unwrap_or_default(),
                theme.dim,
                columns,
            ),
        ),
    ];
    for (title, section) in sections
        .into_iter()
        .filter(|(_, section)| !section.is_empty())
    {
        lines.extend([
            Line::default(),
            span(truncate(&title, columns), theme.heading).into(),
        ]);
        lines.extend(section);
    }
    lines
}

fn fix_title(finding: &Finding, candidate: usize) -> String {
    match &finding.fixes[..] {
        [only] => format!(
            "{}: {}",
            if finding.auto { "Fix" } else { "Possible fix" },
            only.label
        ),
        several => format!("Possible fix {} of {}", candidate + 1, several.len()),
    }
}

fn fix(
    workspace: &Workspace,
    report: &Report,
    finding: &Finding,
    candidate: usize,
    theme: &Theme,
    columns: usize,
) -> Lines {
    let Some(chosen) = finding.fixes.get(candidate) else {
        return vec![];
    };
    let option = |(number, fix): (usize, &drift::Fix)| match number == candidate {
        true => Line::from(span(format!("● {}", fix.label), theme.accent)),
        false => Line::from(span(format!("○ {}", fix.label), theme.dim)),
    };
    let mut lines: Lines = finding
        .fixes
        .iter()
        .enumerate()
        .filter(|_| finding.fixes.len() > 1)
        .map(option)
        .collect();
    match crate::workflow::fix::fix_chosen(workspace, report, &[(finding, chosen)]) {
        Ok(plan) => {
            let mut changes = plan.diff(&|path| workspace.short_name(path));
            if plan.written().count() == 1 {
                // The pane's title names the file, and the section below has its context.
                let changed: Vec<bool> = changes
                    .iter()
                    .map(|line| matches!(line.kind, LineKind::Added | LineKind::Removed))
                    .collect();
                let mut near = (0..changed.len()).map(|at| {
                    changed[at.saturating_sub(1)..changed.len().min(at + 2)].contains(&true)
                });
                changes.retain(|line| {
                    (near.next() == Some(true) && line.number.is_some())
                        || line.kind == LineKind::Note
                });
            }
            lines.extend(diff::lines(&changes, theme, columns));
        }
        Err(error) => lines.extend(wrap::text(&error.to_string(), theme.error, columns)),
    }
    lines
}

fn context(finding: &Finding, theme: &Theme, columns: usize) -> Lines {
    let Some(doc) = finding
        .file
        .as_ref()
        .filter(|_| !finding.span.is_empty() && !finding.rule.shares_its_line)
        .map(|file| &file.doc)
    else {
        return vec![];
    };
    let (own, start) = (
        finding.line(),
        line_around(doc.source(), finding.span.start).start,
    );
    let digits = (own + CONTEXT_LINES).to_string().len();
    let mut lines = vec![];
    for number in own.saturating_sub(CONTEXT_LINES)..=own + CONTEXT_LINES {
        let Some(text) = doc.lines.get(doc.source(), number) else {
            continue;
        };
        let style = theme.severity(finding.severity).1;
        let gutter = vec![
            span(format!("{number:>digits$} "), theme.dim),
            span(if number == own { "▸ " } else { "  " }, style),
        ];
        if number == own {
            let marked = finding.span.start - start..(finding.span.end - start).min(text.len());
            lines.extend(wrap::after_gutter(
                gutter,
                &wrap::highlight(text, &[marked], Style::new(), style.bold().underlined()),
                columns,
            ));
        } else {
            lines.push(
                gutter
                    .into_iter()
                    .chain([span(
                        truncate(text, columns.saturating_sub(digits + 3)),
                        theme.dim,
                    )])
                    .collect(),
            );
        }
    }
    lines
}

/// The folder's rows on the left and its files on the right, around the one in question.
fn beside(snapshot: &Snapshot, finding: &Finding, theme: &Theme, columns: usize) -> Lines {
    let Some(file) = finding
        .file
        .as_ref()
        .filter(|_| finding.rule.is_about_entries())
    else {
        return vec![];
    };
    let target = paths::join(file.folder(), &finding.target);
    let mut listings = [paths::parent(&target), file.folder()]
        .into_iter()
        .map(|folder| Listing::of(snapshot, folder));
    let Some(listing) = listings.find(|listing| {
        listing
            .index
            .as_ref()
            .is_some_and(|index| index.path == file.path)
    }) else {
        return vec![];
    };
    let items: Vec<&Item> = listing
        .items
        .iter()
        .filter(|item| item.state != State::Unindexed || item.path == target)
        .collect();
    let at = items
        .iter()
        .position(|item| item.path == target)
        .unwrap_or_default();
    let first = at
        .saturating_sub(MAX_ITEMS_BESIDE / 2)
        .min(items.len().saturating_sub(MAX_ITEMS_BESIDE));
    let half = (columns.saturating_sub(3) / 2).min(40);
    let pair = |left: &str, sign: &str, right: &str, style: Style| {
        Line::from(span(
            format!("{} {sign} {}", pad(left, half), truncate(right, half)),
            style,
        ))
    };
    let row = |item: &&Item| {
        let weight = if item.path == target {
            Style::new().bold()
        } else {
            Style::new()
        };
        match item.state {
            State::Listed => pair(&item.label(), "=", &item.label(), weight),
            State::Missing => pair(&item.label(), "✗", "", theme.error.patch(weight)),
            State::Unlisted | State::Unindexed => {
                pair("", "!", &item.label(), theme.warning.patch(weight))
            }
        }
    };
    let more = (items.len() > MAX_ITEMS_BESIDE).then(|| {
        span(
            format!("and {} more", items.len() - MAX_ITEMS_BESIDE),
            theme.dim,
        )
        .into()
    });
    [pair("Listed", " ", "On disk", theme.dim)]
        .into_iter()
        .chain(items[first..].iter().take(MAX_ITEMS_BESIDE).map(row))
        .chain(more)
        .collect()
}
