//! The document that a client gets at the end of a project, once every audit passes.

mod audits;
mod gates;
mod page;
mod roadmap;
pub mod scores;
mod story;

use std::path::{Path, PathBuf};

pub use audits::Audits;
pub use gates::summary_mark;
pub use roadmap::roadmap;

use super::subject::without_reverted;
use super::template::fill_markdown;
use crate::base::error::{Result, refuse};
use crate::base::text::{Text, count};
use crate::change::Plan;
use crate::codebase::Codebase;
use crate::config::{Dirs, UserSettings};
use crate::edit::rows::list_arrivals;
use crate::markdown::{Document, escape};
use crate::snapshot::ListedRecord;
use crate::snapshot::{RecordKind, Snapshot};

const FRENCH_MONTHS: [&str; 12] = [
    "janvier",
    "février",
    "mars",
    "avril",
    "mai",
    "juin",
    "juillet",
    "août",
    "septembre",
    "octobre",
    "novembre",
    "décembre",
];

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Language {
    En,
    Fr,
}

impl Language {
    /// That of the project's own instructions or README.
    pub fn of(snapshot: &Snapshot) -> Self {
        let mut texts = ["CLAUDE.md".into()]
            .into_iter()
            .chain(snapshot.readme(""))
            .filter_map(|path| snapshot.text(&path).ok());
        texts
            .find_map(|text| Self::of_text(&text.content))
            .unwrap_or(Self::En)
    }

    fn of_text(text: &str) -> Option<Self> {
        let uses = |common: [&str; 7]| {
            text.split_whitespace()
                .take(1000)
                .filter(|word| common.contains(word))
                .count()
        };
        let (french, english) = (
            uses(["le", "la", "les", "et", "pour", "avec", "des"]),
            uses(["the", "and", "for", "with", "of", "to", "is"]),
        );
        (french != english).then_some(if french > english { Self::Fr } else { Self::En })
    }

    fn code(self) -> &'static str {
        if self == Self::Fr { "fr" } else { "en" }
    }

    pub fn file_name(self) -> &'static str {
        if self == Self::Fr {
            "LIVRAISON.md"
        } else {
            "HANDOVER.md"
        }
    }

    /// `2026-03-02` as a reader would write it.
    fn day(self, date: &str) -> String {
        let Ok(day) = date.parse::<jiff::civil::Date>() else {
            return date.to_owned();
        };
        match self {
            Self::En => day.strftime("%-d %B %Y").to_string(),
            Self::Fr => format!(
                "{}{} {} {}",
                day.day(),
                if day.day() == 1 { "er" } else { "" },
                FRENCH_MONTHS[day.month() as usize - 1],
                day.year()
            ),
        }
    }
}

pub struct Handover {
    /// Of the markdown. The page and the PDF go beside it.
    pub path: PathBuf,
    doc: Document,
    language: Language,
    /// Sentences for whoever sends it.
    pub notes: Vec<String>,
}

impl Handover {
    /// From the project's history and records. Every audit must pass.
    pub fn compose(
        codebase: &Codebase,
        dirs: &Dirs,
        audits: &Audits,
        language: Language,
        with_deploy: bool,
        path: PathBuf,
    ) -> Result<Self> {
        let snapshot = &*codebase.snapshot;
        let commits = without_reverted(
            snapshot
                .require_history("a handover")?
                .commits_since(None)?,
        );
        let mut facts = story::facts(codebase, &commits, audits, language);
        facts["with_deploy"] = with_deploy.into();
        facts["contact"] =
            escape::literal(&UserSettings::load(dirs)?.brand.unwrap_or_default().contact).into();
        let template = match language {
            Language::En => include_str!("../../../assets/templates/handover/en.md"),
            Language::Fr => include_str!("../../../assets/templates/handover/fr.md"),
        };
        let doc = Document::parse(Text::new(fill_markdown(template, |name| {
            facts[name].clone()
        })?));
        let has_records = RecordKind::ALL
            .iter()
            .any(|kind| !ListedRecord::all(snapshot, *kind).is_empty());
        let notes = (!has_records).then(|| {
            "There are no records in .claude/memory/, so the document comes from git alone."
                .to_owned()
        });
        Ok(Self {
            path,
            doc,
            language,
            notes: notes.into_iter().collect(),
        })
    }

    /// As a person has completed it.
    pub fn read(path: PathBuf) -> Result<Self> {
        let Some(text) = Text::read_optional(&path)? else {
            refuse!(
                "there is no {} to render; `ctx handover` writes it",
                path.display()
            )
        };
        let language = Language::of_text(&text.content).unwrap_or(Language::En);
        Ok(Self {
            path,
            doc: Document::parse(text),
            language,
            notes: vec![],
        })
    }

    pub fn faults(&self) -> Vec<String> {
        gates::faults(&self.doc)
    }

    /// A file that writing this would replace, other than a page or a PDF that was made from this markdown.
    pub fn in_the_way(&self) -> Option<PathBuf> {
        let [page, pdf] = ["html", "pdf"].map(|extension| self.path.with_extension(extension));
        let holds = |path: &Path, test: &dyn Fn(&str) -> bool| {
            Text::read(path).is_ok_and(|old| test(&old.content))
        };
        let files = match holds(&self.path, &|old| old == self.doc.source()) {
            true if holds(&page, &page::is_ours) => vec![],
            true => vec![page, pdf],
            false => vec![self.path.clone(), page, pdf],
        };
        files
            .into_iter()
            .find(|path| path.symlink_metadata().is_ok())
    }

    /// Notes each score that the reports have and the document does not.
    pub fn compare_scores(&mut self, audits: &Audits) {
        let text = self.doc.source().replace(',', ".");
        let scores = audits
            .axes
            .iter()
            .filter_map(|axis| Some((axis.name, axis.score()?.to_string())));
        self.notes
            .extend(
                scores
                    .filter(|(_, score)| !text.contains(score))
                    .map(|(name, score)| {
                        format!("{name} now scores {score}, and the document says otherwise.")
                    }),
            );
    }

    pub fn page_path(&self) -> PathBuf {
        self.path.with_extension("html")
    }

    pub fn pdf_path(&self) -> PathBuf {
        self.path.with_extension("pdf")
    }

    /// The document as one HTML page, in the user's brand.
    pub fn page(&self, dirs: &Dirs) -> Result<String> {
        let brand = UserSettings::load(dirs)?.brand.unwrap_or_default();
        page::html(&self.doc, self.language, &brand, &dirs.config)
    }

    /// Plans the markdown and its page.
    pub fn plan(&self, html: &str) -> Result<Plan> {
        let mut plan = Plan::new("Write the handover document");
        let old_markdown = Text::read_optional(&self.path)?;
        plan.put(
            self.path.clone(),
            old_markdown.as_ref(),
            self.doc.source().into(),
        )?;

        let old_page = std::fs::read(self.page_path()).ok();
        plan.write(self.page_path(), old_page, html.into());
        Ok(plan)
    }

    /// Adds a row to the project's indexes for each new file of the plan.
    pub fn list_in_indexes(&self, snapshot: &Snapshot, plan: &mut Plan) -> Result<()> {
        let own = |path: &Path| {
            Some(
                path.strip_prefix(&snapshot.tree.root)
                    .ok()?
                    .to_str()?
                    .to_owned(),
            )
        };
        let written: Vec<String> = plan.written().filter_map(own).collect();
        let mut texts = written
            .iter()
            .map(|path| (path.clone(), self.doc.text.clone()))
            .collect();
        list_arrivals(snapshot, &mut texts);
        for (path, text) in texts
            .into_iter()
            .filter(|(path, _)| !written.contains(path))
        {
            plan.rewrite(
                snapshot.absolute(&path),
                &snapshot.require_file(&path)?.doc.text,
                text.content,
            )?;
        }
        Ok(())
    }

    /// Notes how many places only a person can complete.
    pub fn note_marks(&mut self) {
        let marks = gates::count_marks(self.doc.source());
        if marks > 0 {
            self.notes.push(format!(
                "{} marked for you to complete. Edit the markdown, then run `ctx handover --render`.",
                count(marks, "place")
            ));
        }
    }
}
