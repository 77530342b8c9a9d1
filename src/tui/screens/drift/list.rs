//! The findings as rows under the titles of their groups.

use std::collections::BTreeMap;

use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::base::paths;
use crate::base::text::{age, truncate_start};
use crate::drift::{Finding, Report, Severity};
use crate::tui::widgets::{Canvas, span};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Grouping {
    #[default]
    File,
    Rule,
    Commit,
}

impl Grouping {
    pub fn next(self) -> Self {
        match self {
            Self::File => Self::Rule,
            Self::Rule => Self::Commit,
            Self::Commit => Self::File,
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::File => "Findings by file",
            Self::Rule => "Findings by rule",
            Self::Commit => "Findings by commit",
        }
    }

    /// What orders the groups, and then a group's title.
    fn key(self, report: &Report, finding: &Finding) -> (i64, String) {
        match (self, &finding.commit) {
            // Tasks come before the project: they are few, and what the person is working on.
            (Self::File, _) => (i64::from(finding.source == 0), report.path(finding)),
            (Self::Rule, _) => (finding.rule.severity as i64, finding.rule.id.to_owned()),
            (Self::Commit, Some(commit)) => (
                -commit.time,
                format!(
                    "{} {} ({})",
                    commit.short_id(),
                    commit.subject,
                    age(commit.time)
                ),
            ),
            (Self::Commit, None) => (0, "Not traced to a commit".into()),
        }
    }
}

pub enum Row {
    /// With how many findings it has.
    Title(String, usize),
    /// A position in the report.
    Finding(usize),
}

impl Row {
    pub fn finding(&self) -> Option<usize> {
        if let Self::Finding(position) = self {
            Some(*position)
        } else {
            None
        }
    }
}

#[derive(Default)]
pub struct List {
    pub grouping: Grouping,
    pub filter: String,
    pub hints: bool,
    pub rows: Vec<Row>,
    /// Errors, warnings and hints that pass the filter.
    pub counts: [usize; 3],
    /// Of the rows: how many each rule has, the most first, and how many have an automatic fix.
    pub by_rule: Vec<(&'static str, usize)>,
    pub fixable: usize,
}

impl List {
    pub fn build(&mut self, report: &Report) {
        let (mut groups, mut by_rule): (BTreeMap<_, Vec<usize>>, BTreeMap<_, usize>) =
            Default::default();
        (self.counts, self.fixable) = Default::default();
        for (position, finding) in report
            .findings
            .iter()
            .enumerate()
            .filter(|(_, finding)| report.mentions(finding, &self.filter))
        {
            self.counts[finding.severity as usize] += 1;
            if finding.is_listed(self.hints) {
                groups
                    .entry(self.grouping.key(report, finding))
                    .or_default()
                    .push(position);
                *by_rule.entry(finding.rule.id).or_default() += 1;
                self.fixable += usize::from(finding.auto);
            }
        }
        self.by_rule = by_rule.into_iter().collect();
        self.by_rule
            .sort_by_key(|(_, number)| std::cmp::Reverse(*number));
        let rows = |((_, title), members): (_, Vec<usize>)| {
            [Row::Title(title, members.len())]
                .into_iter()
                .chain(members.into_iter().map(Row::Finding))
        };
        self.rows = groups.into_iter().flat_map(rows).collect();
    }

    pub fn draw_row(
        &self,
        canvas: &mut Canvas,
        area: Rect,
        row: usize,
        position: usize,
        report: &Report,
        is_marked: &dyn Fn(&Finding) -> bool,
    ) {
        let theme = canvas.theme;
        let finding = match &self.rows[position] {
            Row::Finding(position) => &report.findings[*position],
            Row::Title(title, members) => {
                let room = if self.grouping == Grouping::File {
                    usize::from(area.width).saturating_sub(6)
                } else {
                    usize::MAX
                };
                return canvas.spread(
                    area,
                    row,
                    vec![span(truncate_start(title, room), Style::new().bold())],
                    vec![span(members.to_string(), theme.dim)],
                );
            }
        };
        let (sign, style) = theme.severity(finding.severity);
        let place = match self.grouping {
            Grouping::File => String::new(),
            _ => format!(
                "  {}",
                paths::within(&report.path(finding), ".ctxlayer").unwrap_or(&finding.path)
            ),
        };
        let left = vec![
            span(if is_marked(finding) { "■" } else { " " }, theme.accent),
            span(format!("{sign} "), style),
            span(
                &finding.message,
                if finding.severity == Severity::Hint {
                    theme.dim
                } else {
                    Style::new()
                },
            ),
            span(place, theme.dim),
        ];
        let fix = finding.fix_kind().map(|_| {
            if finding.auto {
                span("auto", theme.good)
            } else {
                span("choose", theme.dim)
            }
        });
        canvas.spread(area, row, left, fix.into_iter().collect());
    }
}
