//! The findings as rows under the titles of their groups.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;

use crate::base::paths;
use crate::base::text::{age, truncate_start};
use crate::drift::{Finding, Identity, Report, Severity};
use crate::store::LOCAL_DIR;
use crate::tui::theme::{SeverityLook, Theme};
use crate::tui::widgets::{Canvas, span};

/// The width reserved beside a group's title for its number of findings.
const COUNT_COLUMNS: usize = 6;
/// The position of the project among a report's sources.
const PROJECT_SOURCE: usize = 0;
/// Findings with no commit sort as if from the start of Unix time, so they come last.
const UNTRACED_TIME: i64 = 0;
const UNLIMITED_COLUMNS: usize = usize::MAX;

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

    fn group_of(self, report: &Report, finding: &Finding) -> Group {
        let (rank, title) = match (self, &finding.commit) {
            (Self::File, _) if finding.source == PROJECT_SOURCE => {
                (Rank::Project, report.path(finding))
            }
            (Self::File, _) => (Rank::Task, report.path(finding)),
            (Self::Rule, _) => (
                Rank::Severity(finding.rule.severity),
                finding.rule.id.to_owned(),
            ),
            (Self::Commit, Some(commit)) => {
                let age = age(commit.time);
                let title = format!("{} {} ({age})", commit.short_id(), commit.subject);
                (Rank::Time(Reverse(commit.time)), title)
            }
            (Self::Commit, None) => (
                Rank::Time(Reverse(UNTRACED_TIME)),
                "Not traced to a commit".into(),
            ),
        };
        Group { rank, title }
    }
}

/// Groups are listed by rank, and then by title.
#[derive(Eq, Ord, PartialEq, PartialOrd)]
struct Group {
    rank: Rank,
    title: String,
}

#[derive(Eq, Ord, PartialEq, PartialOrd)]
enum Rank {
    /// Tasks come before the project, because they are few and the user is working on them.
    Task,
    Project,
    Severity(Severity),
    /// The newest commit comes first.
    Time(Reverse<i64>),
}

pub enum Row {
    Title {
        title: String,
        findings: usize,
    },
    /// An index into the report's findings.
    Finding(usize),
}

impl Row {
    pub fn finding(&self) -> Option<usize> {
        match self {
            Self::Finding(position) => Some(*position),
            Self::Title { .. } => None,
        }
    }
}

#[derive(Default)]
pub struct SeverityCounts {
    pub errors: usize,
    pub warnings: usize,
    pub hints: usize,
}

impl SeverityCounts {
    fn add(&mut self, severity: Severity) {
        match severity {
            Severity::Error => self.errors += 1,
            Severity::Warning => self.warnings += 1,
            Severity::Hint => self.hints += 1,
        }
    }

    pub fn total(&self) -> usize {
        self.errors + self.warnings + self.hints
    }
}

pub struct RuleCount {
    pub rule: &'static str,
    pub findings: usize,
}

#[derive(Default)]
pub struct List {
    pub grouping: Grouping,
    pub filter: String,
    /// Whether hints are listed.
    pub include_hints: bool,
    pub rows: Vec<Row>,
    /// Counts the findings that pass the filter, including hidden hints.
    pub counts: SeverityCounts,
    /// How many listed findings each rule has, the most first.
    pub by_rule: Vec<RuleCount>,
    /// How many listed findings have an automatic fix.
    pub fixable: usize,
}

impl List {
    pub fn build(&mut self, report: &Report) {
        let mut groups: BTreeMap<Group, Vec<usize>> = BTreeMap::new();
        let mut by_rule: BTreeMap<&str, usize> = BTreeMap::new();
        self.counts = SeverityCounts::default();
        self.fixable = 0;
        for (position, finding) in report.findings.iter().enumerate() {
            if !report.matches_filter(finding, &self.filter) {
                continue;
            }
            self.counts.add(finding.severity);
            if !finding.is_listed(self.include_hints) {
                continue;
            }
            let group = self.grouping.group_of(report, finding);
            groups.entry(group).or_default().push(position);
            *by_rule.entry(finding.rule.id).or_default() += 1;
            if finding.auto {
                self.fixable += 1;
            }
        }

        self.by_rule = by_rule
            .into_iter()
            .map(|(rule, findings)| RuleCount { rule, findings })
            .collect();
        self.by_rule.sort_by_key(|count| Reverse(count.findings));

        self.rows.clear();
        for (Group { title, .. }, positions) in groups {
            let findings = positions.len();
            self.rows.push(Row::Title { title, findings });
            self.rows.extend(positions.into_iter().map(Row::Finding));
        }
    }

    pub fn draw_row(
        &self,
        canvas: &mut Canvas,
        area: Rect,
        screen_row: usize,
        row_index: usize,
        report: &Report,
        marked: &HashSet<Identity>,
    ) {
        let theme = canvas.theme;
        match &self.rows[row_index] {
            Row::Title { title, findings } => {
                let count = span(findings.to_string(), theme.dim);
                canvas.left_and_right(
                    area,
                    screen_row,
                    vec![self.title_span(title, area)],
                    vec![count],
                );
            }
            Row::Finding(finding_index) => {
                let finding = &report.findings[*finding_index];
                // An identity is slow to build, and usually nothing is marked.
                let is_marked = !marked.is_empty() && marked.contains(&finding.identity());
                let mark = if is_marked { "■" } else { " " };
                let mut left = vec![span(mark, theme.accent)];
                left.extend(self.finding_spans(report, finding, theme));
                let mut right = fix_label(finding, theme);
                if self.has_twin(report, row_index, finding) {
                    right.insert(0, span(format!(":{} ", finding.line()), theme.dim));
                }
                canvas.left_and_right(area, screen_row, left, right);
            }
        }
    }

    /// Whether the row above or below reads the same, so that only their lines tell them apart.
    fn has_twin(&self, report: &Report, row_index: usize, finding: &Finding) -> bool {
        let neighbours = [row_index.checked_sub(1), Some(row_index + 1)];
        neighbours
            .into_iter()
            .filter_map(|at| self.rows.get(at?)?.finding())
            .map(|position| &report.findings[position])
            .any(|other| other.message == finding.message && other.path == finding.path)
    }

    /// Formats a group's title. A long path is cut at its start, so that the file name stays visible.
    fn title_span(&self, title: &str, area: Rect) -> Span<'static> {
        let room = match self.grouping {
            Grouping::File => usize::from(area.width).saturating_sub(COUNT_COLUMNS),
            Grouping::Rule | Grouping::Commit => UNLIMITED_COLUMNS,
        };
        span(truncate_start(title, room), Style::new().bold())
    }

    fn finding_spans(
        &self,
        report: &Report,
        finding: &Finding,
        theme: &Theme,
    ) -> [Span<'static>; 3] {
        let SeverityLook {
            sign,
            style: sign_style,
        } = theme.severity(finding.severity);
        let message_style = match finding.severity {
            Severity::Hint => theme.dim,
            Severity::Error | Severity::Warning => Style::new(),
        };
        let mut place = String::new();
        if self.grouping != Grouping::File {
            let path = report.path(finding);
            let short_path = paths::within(&path, LOCAL_DIR).unwrap_or(&finding.path);
            place = format!("  {short_path}");
        }
        [
            span(format!("{sign} "), sign_style),
            span(&finding.message, message_style),
            span(place, theme.dim),
        ]
    }
}

fn fix_label(finding: &Finding, theme: &Theme) -> Vec<Span<'static>> {
    if finding.fixes.is_empty() {
        vec![]
    } else if finding.auto {
        vec![span("auto", theme.good)]
    } else {
        vec![span("choose", theme.dim)]
    }
}
