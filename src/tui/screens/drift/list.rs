//! The findings in groups, the worst first, each of which can be folded.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;

use crate::base::text::age;
use crate::drift::{Finding, Report, Severity};

/// With more findings than this, only the first group starts unfolded.
const MAX_UNFOLDED: usize = 30;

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
            Self::File => "Worst first",
            Self::Rule => "Findings by rule",
            Self::Commit => "Findings by commit",
        }
    }

    fn title_of(self, report: &Report, finding: &Finding) -> String {
        match (self, &finding.commit) {
            (Self::File, _) => report.path(finding),
            (Self::Rule, _) => finding.rule.id.to_owned(),
            (Self::Commit, Some(commit)) => {
                format!(
                    "{} {} ({})",
                    commit.short_id(),
                    commit.subject,
                    age(commit.time)
                )
            }
            (Self::Commit, None) => "Not traced to a commit".into(),
        }
    }
}

#[derive(Clone, Copy, Default)]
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

#[derive(Default)]
pub struct Group {
    pub title: String,
    /// Positions in the report.
    pub findings: Vec<usize>,
    pub counts: SeverityCounts,
    pub is_open: bool,
}

/// A group's title, or one of its findings.
#[derive(Clone, Copy)]
pub struct Row {
    /// A position in the list's groups.
    pub group: usize,
    /// A position in the report.
    pub finding: Option<usize>,
}

pub struct RuleCount {
    pub rule: &'static str,
    pub findings: usize,
}

/// Which findings are listed.
#[derive(Clone, Default)]
pub struct Filter {
    /// Words that a finding must mention.
    pub words: String,
    /// The file or folder that it must be in.
    pub within: Option<PathBuf>,
    pub include_hints: bool,
}

#[derive(Default)]
pub struct List {
    pub grouping: Grouping,
    pub filter: Filter,
    pub groups: Vec<Group>,
    pub rows: Vec<Row>,
    /// Counts the findings that pass the filter, including hidden hints.
    pub counts: SeverityCounts,
    /// How many listed findings each rule has, the most first.
    pub by_rule: Vec<RuleCount>,
    /// How many listed findings have an automatic fix.
    pub fixable: usize,
    /// The time of each listed finding's cause, in order.
    pub causes: Vec<i64>,
    /// Whether a group is open, by its title, once the user has been in it or has folded it.
    opened: HashMap<String, bool>,
}

impl List {
    pub fn build(&mut self, report: &Report) {
        let mut groups: BTreeMap<String, Group> = BTreeMap::new();
        let mut by_rule: BTreeMap<&str, usize> = BTreeMap::new();
        self.counts = SeverityCounts::default();
        self.fixable = 0;
        self.causes.clear();
        for (position, finding) in report.findings.iter().enumerate() {
            let Filter {
                words,
                within,
                include_hints,
            } = &self.filter;
            let is_outside = |path: &PathBuf| !report.absolute(finding).starts_with(path);
            if !report.matches_filter(finding, words) || within.as_ref().is_some_and(is_outside) {
                continue;
            }
            self.counts.add(finding.severity);
            if !finding.is_listed(*include_hints) {
                continue;
            }
            let group = groups
                .entry(self.grouping.title_of(report, finding))
                .or_default();
            group.findings.push(position);
            group.counts.add(finding.severity);
            *by_rule.entry(finding.rule.id).or_default() += 1;
            self.fixable += usize::from(finding.auto);
            self.causes
                .extend(finding.commit.as_ref().map(|commit| commit.time));
        }
        self.causes.sort_unstable();

        let by_rule = by_rule.into_iter();
        self.by_rule = by_rule
            .map(|(rule, findings)| RuleCount { rule, findings })
            .collect();
        self.by_rule.sort_by_key(|count| Reverse(count.findings));

        let groups = groups.into_iter();
        self.groups = groups
            .map(|(title, group)| Group { title, ..group })
            .collect();
        self.rank(report);
        self.lay_out();
    }

    /// Commits come newest first. Other groups come by their errors and warnings, and hints only break a tie.
    fn rank(&mut self, report: &Report) {
        if self.grouping == Grouping::Commit {
            let commit = |group: &Group| report.findings[group.findings[0]].commit.as_ref();
            self.groups
                .sort_by_key(|group| Reverse(commit(group).map(|commit| commit.time)));
            return;
        }
        self.groups.sort_by_key(|Group { counts, .. }| {
            Reverse((counts.errors + counts.warnings, counts.errors, counts.hints))
        });
    }

    fn lay_out(&mut self) {
        let are_few = self.listed().count() <= MAX_UNFOLDED;
        self.rows.clear();
        for (position, group) in self.groups.iter_mut().enumerate() {
            let chosen = self.opened.get(&group.title).copied();
            group.is_open = chosen.unwrap_or(are_few || position == 0);
            let row = |finding| Row {
                group: position,
                finding,
            };
            self.rows.push(row(None));
            if group.is_open {
                self.rows
                    .extend(group.findings.iter().map(|at| row(Some(*at))));
            }
        }
    }

    /// The position in the report of every listed finding, folded or not.
    pub fn listed(&self) -> impl Iterator<Item = usize> {
        self.groups
            .iter()
            .flat_map(|group| group.findings.iter().copied())
    }

    pub fn set_open(&mut self, group: usize, is_open: bool) {
        self.opened
            .insert(self.groups[group].title.clone(), is_open);
        self.lay_out();
    }

    /// Keeps a group as it is when its rank changes.
    pub fn hold(&mut self, group: usize) {
        let Group { title, is_open, .. } = &self.groups[group];
        self.opened.insert(title.clone(), *is_open);
    }

    pub fn toggle_all(&mut self) {
        let is_open = !self.groups.iter().any(|group| group.is_open);
        let titles = self.groups.iter().map(|group| group.title.clone());
        self.opened = titles.map(|title| (title, is_open)).collect();
        self.lay_out();
    }

    pub fn row_of_title(&self, group: usize) -> usize {
        self.rows.partition_point(|row| row.group < group)
    }
}
