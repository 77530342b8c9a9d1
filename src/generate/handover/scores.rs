//! The scores in `.claude/audits/`, and the mark that each must reach.

use std::path::{Path, PathBuf};
use std::{fmt, fs};

use regex::Captures;

use crate::base::text::{kebab, pattern};
use crate::classify::client_text::ScoreLabel;
use crate::config::Audit;
use crate::snapshot::Snapshot;

pub const REPORTS_FOLDER: &str = ".claude/audits";

/// How many decimals of a score are kept.
const DECIMALS: usize = 6;
/// One point, in millionths.
const POINT: u64 = 10_u64.pow(DECIMALS as u32);
const OUT_OF: u64 = 20;
const PASS_MARK: Score = Score {
    millionths: 17 * POINT,
};
const NO_BREAK_SPACES: [char; 2] = ['\u{a0}', '\u{202f}'];

/// An older report has a single score, which counts for SEO and not for GEO.
const SEO_LABELS: &[ScoreLabel] = &[ScoreLabel::Seo, ScoreLabel::UnnamedSeo];
const GEO_LABELS: &[ScoreLabel] = &[ScoreLabel::Geo];
const OTHER_LABELS: &[ScoreLabel] = &[ScoreLabel::Any];

/// A score out of 20. It is kept as a whole number, so that nothing is ever rounded up.
#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub struct Score {
    millionths: u64,
}

/// The result of looking for one score in a report.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reading {
    Scored(Score),
    /// The report has no score that can be read.
    Unreadable,
    /// There is no report.
    Absent,
}

/// One score that must pass. The SEO report holds two.
#[derive(Clone, Debug)]
pub struct Axis {
    pub name: &'static str,
    pub audit: Audit,
    /// `None` unless an audit ran just now, or an earlier run left a score.
    pub before: Option<Score>,
    pub now: Reading,
}

impl fmt::Display for Score {
    /// With at most two decimals, as in `16.99/20` and `17/20`.
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let points = self.millionths / POINT;
        let hundredths = self.millionths % POINT * 100 / POINT;
        let decimals = format!(".{hundredths:02}");
        let decimals = decimals.trim_end_matches('0').trim_end_matches('.');
        write!(f, "{points}{decimals}/{OUT_OF}")
    }
}

impl Score {
    pub(super) fn from_hundredths(hundredths: u64) -> Self {
        Self {
            millionths: hundredths * POINT / 100,
        }
    }
}

impl Axis {
    pub fn score(&self) -> Option<Score> {
        match self.now {
            Reading::Scored(score) => Some(score),
            Reading::Unreadable | Reading::Absent => None,
        }
    }

    /// Only the validation of the live site may be left out.
    pub fn is_skipped(&self) -> bool {
        self.audit == Audit::Validate && self.now == Reading::Absent
    }

    pub fn passes(&self) -> bool {
        self.is_skipped() || self.score().is_some_and(|score| score >= PASS_MARK)
    }

    pub fn verdict(&self) -> String {
        if self.is_skipped() {
            return "skipped".into();
        }
        let report = report_name(self.audit);
        match self.now {
            Reading::Scored(score) if self.passes() => format!("{score}, passes"),
            Reading::Scored(score) => format!("{score}, below {PASS_MARK}"),
            Reading::Unreadable => format!("no score out of 20 or 100 can be read in {report}"),
            Reading::Absent => format!("there is no {report}"),
        }
    }
}

fn audit_name(audit: Audit) -> &'static str {
    match audit {
        Audit::Seo => "SEO",
        Audit::Harden => "HARDEN",
        Audit::Cso => "CSO",
        Audit::Validate => "VALIDATE",
    }
}

pub fn report_name(audit: Audit) -> String {
    format!("{}.md", audit_name(audit))
}

/// The report in whatever letter case it has on disk, or else where it would be.
pub fn report_path(root: &Path, audit: Audit) -> PathBuf {
    let folder = root.join(REPORTS_FOLDER);
    let name = report_name(audit);
    match fs::read_dir(&folder) {
        Ok(entries) => {
            for entry in entries.flatten() {
                if entry.file_name().eq_ignore_ascii_case(&name) {
                    return entry.path();
                }
            }
        }
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => {}
        Err(error) => log::warn!("cannot look for reports in {}: {error}", folder.display()),
    }
    folder.join(name)
}

pub fn has_report(root: &Path, audit: Audit) -> bool {
    report_path(root, audit).symlink_metadata().is_ok()
}

/// The scores of one audit, as its report has them.
pub fn read(snapshot: &Snapshot, audit: Audit) -> Vec<Axis> {
    let root = &snapshot.tree.root;
    let is_absent = !has_report(root, audit);
    // A report that cannot be read has no score.
    let path = report_path(root, audit);
    let report = match snapshot.guard().text(&path) {
        Ok(text) => text.content,
        Err(_) if is_absent => String::new(),
        Err(why) => {
            log::warn!("{} gives no score: {why}", path.display());
            String::new()
        }
    };
    let axis = |name: &'static str, labels: &[ScoreLabel]| {
        let now = match score_in(&report, labels) {
            Some(score) => Reading::Scored(score),
            None if is_absent => Reading::Absent,
            None => Reading::Unreadable,
        };
        Axis {
            name,
            audit,
            before: None,
            now,
        }
    };
    match audit {
        Audit::Seo => vec![axis("SEO", SEO_LABELS), axis("GEO", GEO_LABELS)],
        _ => vec![axis(audit_name(audit), OTHER_LABELS)],
    }
}

/// The score under the first of `labels` that the report has.
///
/// Only a labelled fraction counts, and none in brackets: "the bar is 17/20" and a date are not scores.
fn score_in(report: &str, labels: &[ScoreLabel]) -> Option<Score> {
    let figures_in_brackets = pattern!(r"\([^()\n]*[0-9][^()\n]*\)");
    let report = figures_in_brackets
        .replace_all(report, "")
        .replace(NO_BREAK_SPACES, " ")
        .to_lowercase();
    let fractions = fractions(&report);
    let first = labels
        .iter()
        .find_map(|label| first_labelled(&fractions, *label))?;

    // Where a report gives the same score twice, as when runs are appended, the lower one counts.
    let label = kebab(first.label);
    let mut lowest = first.score?;
    for other in &fractions {
        if kebab(other.label) == label {
            lowest = lowest.min(other.score?);
        }
    }
    Some(lowest)
}

/// A figure out of 20 or 100 in a report.
struct Fraction<'a> {
    /// The text before it on its line.
    label: &'a str,
    /// `None` when it is over the maximum.
    score: Option<Score>,
}

fn fractions(report: &str) -> Vec<Fraction<'_>> {
    // Matches "score: **16,5** / 20". A second slash, as in "12/20/2026", makes it a date.
    let fraction = pattern!(
        r"(?<label>[^\n/0-9]*)(?<whole>[0-9]{1,4})(?:[.,](?<decimals>[0-9]+))?[* ]*/ *(?<out_of>20|100)\b(?<slash>/?)"
    );
    let mut fractions = vec![];
    for found in fraction.captures_iter(report) {
        let is_date = !found["slash"].is_empty();
        if !is_date {
            fractions.push(Fraction {
                label: group(&found, "label"),
                score: score_of(&found),
            });
        }
    }
    fractions
}

fn first_labelled<'a>(
    fractions: &'a [Fraction<'a>],
    wanted: ScoreLabel,
) -> Option<&'a Fraction<'a>> {
    fractions.iter().find(|fraction| {
        let is_negative = fraction.label.ends_with('-');
        !is_negative && wanted.matches(fraction.label)
    })
}

fn score_of(found: &Captures) -> Option<Score> {
    let whole: u64 = found["whole"].parse().ok()?;
    let out_of: u64 = found["out_of"].parse().ok()?;
    // The digits are cut or padded with zeros, and so never rounded up.
    let decimals = format!("{:0<DECIMALS$.DECIMALS$}", group(found, "decimals"));
    let decimals: u64 = decimals.parse().ok()?;

    let millionths = (whole * POINT + decimals) * OUT_OF / out_of;
    if millionths > OUT_OF * POINT {
        return None;
    }
    Some(Score { millionths })
}

/// Empty for a group that took no part in the match.
fn group<'a>(found: &Captures<'a>, name: &str) -> &'a str {
    found.name(name).map_or("", |group| group.as_str())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The score, and whether it passes.
    fn shown(report: &str, labels: &[ScoreLabel]) -> Option<String> {
        score_in(report, labels).map(|score| format!("{score} {}", score >= PASS_MARK))
    }

    #[test]
    fn a_score_is_never_rounded_up_or_mistaken() {
        for (report, expected) in [
            ("**Score:** 85/100", Some("17/20 true")),
            ("Score : 16,9999999 / 20", Some("16.99/20 false")),
            ("Score: 84.99/100", Some("16.99/20 false")),
            (
                "Score (threshold 17/20): **12.5**/20",
                Some("12.5/20 false"),
            ),
            ("Minimum score: 17/20\nScore: 3/20", Some("3/20 false")),
            ("Score date: 12/20/2026\nWe need 17/20.", None),
            (
                "Score: 19/20\n## Rerun\n**Score**: 11/20",
                Some("11/20 false"),
            ),
            ("Score: 85/20", None),
            ("Score: -18/20", None),
        ] {
            assert_eq!(shown(report, OTHER_LABELS).as_deref(), expected, "{report}");
        }
    }

    #[test]
    fn seo_and_geo_are_read_apart() {
        let both =
            "Score global : 19/20\nScore GEO (IA) : 14.5 / 20 | Score SEO (classique) : 18 / 20";
        assert_eq!(shown(both, SEO_LABELS).unwrap(), "18/20 true");
        assert_eq!(shown(both, GEO_LABELS).unwrap(), "14.5/20 false");

        assert_eq!(shown("Score: 18/20", SEO_LABELS).unwrap(), "18/20 true");
        assert_eq!(shown("Score: 18/20", GEO_LABELS), None);
    }
}
