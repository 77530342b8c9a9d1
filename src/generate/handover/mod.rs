//! The document that a client gets at the end of a project, once every audit passes.

mod audits;
mod earlier;
mod facts;
mod gates;
mod language;
mod page;
mod roadmap;
pub mod scores;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

pub use audits::Audits;
pub use gates::summary_mark;
pub use language::Language;
pub use roadmap::roadmap;

use super::subject::without_reverted;
use super::template::fill_markdown;
use crate::base::disk_paths::DiskPath;
use crate::base::error::{Result, refuse};
use crate::base::file_note::FileNote;
use crate::base::text::{Text, count};
use crate::change::Plan;
use crate::codebase::Codebase;
use crate::config::{Dirs, UserSettings};
use crate::edit::rows::list_new_documents;
use crate::guard::{self, Guard};
use crate::markdown::{Document, escape};
use crate::snapshot::{ListedRecord, RecordKind, Snapshot};

const NO_RECORDS: &str =
    "There are no records in .claude/memory/, so the document comes from git alone.";

/// Whether the document has a chapter on how to deploy.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum DeployChapter {
    Included,
    #[default]
    LeftOut,
}

pub struct Handover {
    /// The path of the Markdown file. The HTML page and the PDF go beside it.
    pub path: PathBuf,
    doc: Document,
    language: Language,
    /// Allows the document's own folder too, which the user may have named.
    guard: Guard,
    /// Notes for the user who will send the document.
    pub notes: Vec<String>,
}

impl Handover {
    /// Makes a new document from the project's history and records. Every audit must pass.
    pub fn compose(
        codebase: &Codebase,
        dirs: &Dirs,
        audits: &Audits,
        language: Language,
        deploy_chapter: DeployChapter,
        path: PathBuf,
    ) -> Result<Self> {
        let snapshot = &*codebase.snapshot;
        let history = snapshot.require_history("a handover")?;
        let commits = without_reverted(history.commits_since(None)?, &history.bodies_since(None)?);
        let brand = UserSettings::load(dirs)?.brand.unwrap_or_default();

        let mut facts = facts::gather(codebase, &commits, audits, language);
        facts["with_deploy"] = (deploy_chapter == DeployChapter::Included).into();
        facts["contact"] = escape::literal(&brand.contact).into();
        let markdown = fill_markdown(language.template(), |name| facts[name].clone())?;

        let mut notes = vec![];
        if !has_records(snapshot) {
            notes.push(NO_RECORDS.to_owned());
        }
        for FileNote { path, sentence } in snapshot.refusals() {
            notes.push(format!("{path} {sentence}."));
        }
        Ok(Self {
            guard: with_folder_of(snapshot.guard(), &path),
            path,
            doc: Document::parse(Text::new(markdown)),
            language,
            notes,
        })
    }

    /// Reads the document from disk, after the user has completed it.
    pub fn read(guard: &Guard, path: PathBuf) -> Result<Self> {
        let guard = with_folder_of(guard, &path);
        let Some(text) = guard::optional(guard.quotable_text(&path), &path)? else {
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
            guard,
            notes: vec![],
        })
    }

    /// Gives each score the one that it had before the first run, as the roadmap or the document at `path` has it.
    pub fn recall_scores(snapshot: &Snapshot, path: &Path, audits: &mut Audits) {
        // Writing reports a document that cannot be read.
        let old = Self::read(snapshot.guard(), path.to_owned()).ok();
        earlier::recall(snapshot, old.as_ref().map(|it| &it.doc), &mut audits.axes);
    }

    /// The document that is on disk in this one's place.
    pub fn into_existing(self) -> Result<Self> {
        Self::read(&self.guard, self.path)
    }

    /// A sentence for each reason why a client should not see it yet.
    pub fn faults(&self) -> Vec<String> {
        gates::faults(&self.doc)
    }

    /// An existing file that writing would overwrite. A page or PDF generated from this same Markdown does not count.
    pub fn file_to_replace(&self) -> Option<PathBuf> {
        let on_disk = self.guard.text(&self.path);
        let is_unchanged = on_disk.is_ok_and(|old| old.content == self.doc.source());
        let at_risk = if !is_unchanged {
            vec![self.path.clone(), self.page_path(), self.pdf_path()]
        } else if self.has_generated_page() {
            vec![]
        } else {
            vec![self.page_path(), self.pdf_path()]
        };
        at_risk
            .into_iter()
            .find(|path| path.symlink_metadata().is_ok())
    }

    fn has_generated_page(&self) -> bool {
        let on_disk = self.guard.text(&self.page_path());
        on_disk.is_ok_and(|old| page::is_generated(&old.content))
    }

    /// Adds a note for each current score that the document does not mention.
    pub fn compare_scores(&mut self, audits: &Audits) {
        // French writes a decimal comma.
        let text = self.doc.source().replace(',', ".");
        for axis in &audits.axes {
            if let Some(score) = axis.score()
                && !text.contains(&score.to_string())
            {
                let name = axis.name;
                self.notes.push(format!(
                    "{name} now scores {score}, and the document says otherwise."
                ));
            }
        }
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
        let old_markdown = self.guard.optional_text(&self.path)?;
        plan.put(
            self.path.clone(),
            old_markdown.as_ref(),
            self.doc.source().into(),
        )?;

        plan.write(self.page_path(), self.old_page()?, html.into());
        Ok(plan)
    }

    /// The page on disk, if there is one.
    pub fn old_page(&self) -> Result<Option<Vec<u8>>> {
        self.guard.optional_bytes(&self.page_path())
    }

    /// The PDF on disk, if there is one.
    pub fn old_pdf(&self) -> Result<Option<Vec<u8>>> {
        self.guard.optional_bytes(&self.pdf_path())
    }

    /// Adds a row to the project's indexes for each new file of the plan.
    pub fn list_in_indexes(&self, snapshot: &Snapshot, plan: &mut Plan) -> Result<()> {
        let written = written_in_project(snapshot, plan);
        let mut texts = BTreeMap::new();
        for path in &written {
            texts.insert(path.clone(), self.doc.text.clone());
        }
        // This adds the new text of each index that gains a row.
        list_new_documents(snapshot, &mut texts);

        for (path, text) in texts {
            if !written.contains(&path) {
                let index = snapshot.require_file(&path)?;
                plan.rewrite(snapshot.absolute(&path), &index.doc.text, text.content)?;
            }
        }
        Ok(())
    }

    /// Adds a note saying how many placeholders are left to fill in.
    pub fn note_places_to_complete(&mut self) {
        let marks = gates::count_marks(self.doc.source());
        if marks > 0 {
            self.notes.push(format!(
                "{} marked for you to complete. Edit the markdown, then run `ctx handover --render`.",
                count(marks, "place")
            ));
        }
    }
}

fn with_folder_of(guard: &Guard, file: &Path) -> Guard {
    guard.including(file.parent().unwrap_or(file))
}

fn has_records(snapshot: &Snapshot) -> bool {
    RecordKind::ALL
        .iter()
        .any(|kind| !ListedRecord::all(snapshot, *kind).is_empty())
}

/// The files that a plan writes inside the project, from its root.
fn written_in_project(snapshot: &Snapshot, plan: &Plan) -> Vec<String> {
    plan.written()
        .filter_map(|path| path.below(&snapshot.tree.root))
        .collect()
}
