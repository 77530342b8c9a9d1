//! The scores in `.claude/audits/`, and the gate that each must pass.

use std::fmt;
use std::path::{Path, PathBuf};

use regex::Captures;

use crate::base::text::{Text, pattern};
use crate::config::Audit;

pub const FOLDER: &str = ".claude/audits";
/// Scores are kept in these parts of a point out of 20, so that nothing is ever rounded up.
const UNIT: u64 = 1_000_000;
const BAR: Score = Score(17 * UNIT);
const OTHER_FIGURES: [&str; 7] = [
    "threshold",
    "seuil",
    "target",
    "minimum",
    "previous",
    "before",
    "avant",
];

#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub struct Score(u64);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reading {
    Scored(Score),
    Unreadable,
    Absent,
}

/// One gated score. The SEO report holds two.
#[derive(Clone, Debug)]
pub struct Axis {
    pub name: &'static str,
    pub audit: Audit,
    /// `None` unless an audit ran just now.
    pub before: Option<Score>,
    pub now: Reading,
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let decimals = format!(".{:02}", self.0 % UNIT * 100 / UNIT);
        write!(
            f,
            "{}{}/20",
            self.0 / UNIT,
            decimals.trim_end_matches('0').trim_end_matches('.')
        )
    }
}

impl Axis {
    pub fn score(&self) -> Option<Score> {
        if let Reading::Scored(score) = self.now {
            Some(score)
        } else {
            None
        }
    }

    pub fn is_skipped(&self) -> bool {
        self.audit == Audit::Validate && self.now == Reading::Absent
    }

    pub fn passes(&self) -> bool {
        self.is_skipped() || self.score().is_some_and(|score| score >= BAR)
    }

    pub fn verdict(&self) -> String {
        match self.now {
            _ if self.is_skipped() => "skipped".into(),
            Reading::Scored(score) if self.passes() => format!("{score}, passes"),
            Reading::Scored(score) => format!("{score}, below {BAR}"),
            Reading::Unreadable => {
                format!(
                    "no score out of 20 or 100 can be read in {}",
                    report_name(self.audit)
                )
            }
            Reading::Absent => format!("there is no {}", report_name(self.audit)),
        }
    }
}

pub fn report_name(audit: Audit) -> String {
    format!("{audit:?}").to_uppercase() + ".md"
}

/// In whatever letter case it is there.
pub fn report_path(root: &Path, audit: Audit) -> PathBuf {
    let (folder, name) = (root.join(FOLDER), report_name(audit));
    let mut files = std::fs::read_dir(&folder).into_iter().flatten().flatten();
    files
        .find(|file| file.file_name().eq_ignore_ascii_case(&name))
        .map_or(folder.join(name), |file| file.path())
}

pub fn read(root: &Path, audit: Audit) -> Vec<Axis> {
    let path = report_path(root, audit);
    let report = Text::read(&path)
        .map(|text| text.content)
        .unwrap_or_default();
    let names: &[&'static str] = match audit {
        Audit::Seo => &["SEO", "GEO"],
        Audit::Harden => &["HARDEN"],
        Audit::Cso => &["CSO"],
        Audit::Validate => &["VALIDATE"],
    };
    let axis = |name: &&'static str| {
        let now = if path.symlink_metadata().is_err() {
            Reading::Absent
        } else {
            score_in(&report, name).map_or(Reading::Unreadable, Reading::Scored)
        };
        Axis {
            name,
            audit,
            before: None,
            now,
        }
    };
    names.iter().map(axis).collect()
}

/// Only a labelled fraction counts, and none in brackets: "the bar is 17/20" and a date are not scores.
fn score_in(report: &str, axis: &str) -> Option<Score> {
    let asides = pattern!(r"\([^()\n]*[0-9][^()\n]*\)");
    let labelled = pattern!(r"([^\n/0-9]*)([0-9]{1,4})(?:[.,]([0-9]+))?[* ]*/ *(20|100)\b(/?)");
    let report = asides
        .replace_all(report, "")
        .replace(['\u{a0}', '\u{202f}'], " ")
        .to_lowercase();
    let find = |word: &str, but_not: &[&str]| {
        labelled.captures_iter(&report).find(|found| {
            let says = |word: &&str| crate::base::text::has_word(&found[1], word);
            found[5].is_empty()
                && !found[1].ends_with('-')
                && says(&word)
                && !OTHER_FIGURES.iter().chain(but_not).any(says)
        })
    };
    let found = match axis {
        "GEO" => find("geo", &["seo"]),
        // An older report has one score, which is then not GEO's.
        "SEO" => find("seo", &["geo"]).or_else(|| find("score", &["geo", "global"])),
        _ => find("score", &[]),
    }?;
    // Where a report gives the same score twice, as when runs are appended, the lower one counts.
    let label = |found: &Captures| crate::base::text::kebab(&found[1]);
    let alike = labelled
        .captures_iter(&report)
        .filter(|other| other[5].is_empty() && label(other) == label(&found));
    alike.map(|found| fraction(&found)).min()?
}

fn fraction(found: &Captures) -> Option<Score> {
    let decimals = format!(
        "{:0<6.6}",
        found.get(3).map_or("", |digits| digits.as_str())
    );
    let [whole, decimals, out_of] =
        [&found[2], &decimals, &found[4]].map(|digits| digits.parse::<u64>().unwrap_or_default());
    Some(Score((whole * UNIT + decimals) * 20 / out_of)).filter(|score| score.0 <= 20 * UNIT)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(report: &str, axis: &str) -> Option<String> {
        score_in(report, axis).map(|score| format!("{score} {}", score >= BAR))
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
            assert_eq!(shown(report, "CSO").as_deref(), expected, "{report}");
        }
    }

    #[test]
    fn seo_and_geo_are_read_apart() {
        let both =
            "Score global : 19/20\nScore GEO (IA) : 14.5 / 20 | Score SEO (classique) : 18 / 20";
        assert_eq!(
            [shown(both, "SEO").unwrap(), shown(both, "GEO").unwrap()],
            ["18/20 true", "14.5/20 false"]
        );
        assert_eq!(
            [shown("Score: 18/20", "SEO"), shown("Score: 18/20", "GEO")],
            [Some("18/20 true".into()), None]
        );
    }
}
