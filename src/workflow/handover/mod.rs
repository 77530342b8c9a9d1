//! `handover`: runs the audits, waits for a deployment, checks the scores and plans the document.

mod audits;
mod pdf;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use self::audits::Runner;
use crate::base::error::Result;
use crate::change::Plan;
use crate::codebase::Codebase;
use crate::config::UserSettings;
use crate::generate::handover::scores::Axis;
use crate::generate::handover::{Audits, DeployChapter, Handover, Language, roadmap};
use crate::snapshot::Snapshot;
use crate::store::Workspace;

#[derive(Default)]
pub struct Request {
    /// `None` for the language of the project's own documents.
    pub language: Option<Language>,
    /// `None` for the project's root.
    pub output: Option<Output>,
    /// If false, the existing reports are used.
    pub run_audits: bool,
    /// Renders the existing markdown, which a person has completed, instead of generating it.
    pub render: bool,
    pub deploy_chapter: DeployChapter,
    pub print_pdf: bool,
}

/// Where the markdown goes. The page and the PDF go beside it.
pub enum Output {
    Folder(PathBuf),
    File(PathBuf),
}

impl Output {
    pub fn folder(&self) -> Option<&Path> {
        match self {
            Self::Folder(folder) => Some(folder),
            Self::File(file) => file.parent(),
        }
    }
}

/// Whether the live site can be audited.
#[derive(Clone, Copy, PartialEq)]
pub enum Deployment {
    Live,
    Skipped,
}

/// How a handover talks to the user. The last two methods are used only when audits run.
pub trait User {
    fn show_scores(&mut self, axes: &[Axis]);

    /// Asks before existing files are replaced, and returns the document to continue with.
    fn confirm_overwrite(&mut self, document: Handover) -> Result<Handover>;

    /// Shows a line about the progress of the audits.
    fn say(&self, _line: &str) {}

    /// Asks whether the site is deployed. `presumed` is the default answer.
    fn ask_about_deployment(&self, presumed: Deployment) -> Result<Deployment> {
        Ok(presumed)
    }
}

pub enum Outcome {
    /// An audit is below the bar, so there is only a roadmap.
    LowScores(LowScores),
    /// A sentence for each reason why a client should not see the document.
    Faults(Vec<String>),
    Ready(Ready),
}

pub struct LowScores {
    codebase: Codebase,
    axes: Vec<Axis>,
}

impl LowScores {
    /// Plans the roadmap, and gives its path.
    pub fn roadmap(&self) -> Result<(Plan, String)> {
        roadmap(&self.codebase.snapshot, &self.axes)
    }
}

pub struct Ready {
    pub plan: Plan,
    /// The markdown, the page and the PDF. There may be no PDF.
    pub files: [PathBuf; 3],
    /// Sentences for whoever sends it.
    pub notes: Vec<String>,
}

/// Prepares a handover. Audits and printing are slow, so call this without holding the lock.
pub fn prepare(workspace: &Workspace, request: &Request, user: &mut dyn User) -> Result<Outcome> {
    let mut codebase = Codebase::new(workspace.project_snapshot()?);
    codebase.snapshot.require_history("a handover")?;
    let language = request
        .language
        .unwrap_or_else(|| Language::of(&codebase.snapshot));
    let path = destination(&workspace.root, request, language);

    let mut audits = audit(workspace, &codebase, request, user)?;
    user.show_scores(&audits.axes);
    if request.run_audits {
        // The audits may have changed any file.
        codebase = Codebase::new(workspace.project_snapshot()?);
    }
    if !audits.all_pass() {
        return Ok(Outcome::LowScores(LowScores {
            codebase,
            axes: audits.axes,
        }));
    }

    Handover::recall_scores(&codebase.snapshot, &path, &mut audits);
    let document = if request.render {
        Handover::read(&workspace.guard(), path)?
    } else {
        Handover::compose(
            &codebase,
            &workspace.dirs,
            &audits,
            language,
            request.deploy_chapter,
            path,
        )?
    };
    let mut document = user.confirm_overwrite(document)?;
    document.compare_scores(&audits);
    let faults = document.faults();
    if !faults.is_empty() {
        return Ok(Outcome::Faults(faults));
    }
    plan_files(workspace, &codebase.snapshot, request, document).map(Outcome::Ready)
}

fn destination(root: &Path, request: &Request, language: Language) -> PathBuf {
    match &request.output {
        Some(Output::File(file)) => return file.clone(),
        Some(Output::Folder(folder)) => return folder.join(language.file_name()),
        None => {}
    }
    // The document to render may be in another language than the project.
    if request.render && request.language.is_none() {
        for candidate in [language, Language::En, Language::Fr] {
            let path = root.join(candidate.file_name());
            if path.exists() {
                return path;
            }
        }
    }
    root.join(language.file_name())
}

/// The scores, after running the audits if the request asks for that.
fn audit(
    workspace: &Workspace,
    codebase: &Codebase,
    request: &Request,
    user: &dyn User,
) -> Result<Audits> {
    let settings = UserSettings::load(&workspace.dirs)?;
    if !request.run_audits {
        return Audits::read(codebase, &BTreeMap::new());
    }

    let commands = settings.audits.unwrap_or_default();
    let mut audits = Audits::read(codebase, &commands)?;
    let mut runner = Runner {
        codebase,
        commands: &commands,
        audits: &mut audits,
        user,
    };
    runner.run_all()?;
    Ok(audits)
}

fn plan_files(
    workspace: &Workspace,
    snapshot: &Snapshot,
    request: &Request,
    mut document: Handover,
) -> Result<Ready> {
    let html = document.page(&workspace.dirs)?;
    let mut plan = document.plan(&html)?;
    if request.print_pdf {
        plan_pdf(&mut document, &html, &mut plan)?;
    }
    document.list_in_indexes(snapshot, &mut plan)?;
    document.note_places_to_complete();
    Ok(Ready {
        plan,
        files: [
            document.path.clone(),
            document.page_path(),
            document.pdf_path(),
        ],
        notes: document.notes,
    })
}

/// Adds the PDF to the plan. A failure to print is only a note, since the HTML page can be sent instead.
fn plan_pdf(document: &mut Handover, html: &str, plan: &mut Plan) -> Result<()> {
    let path = document.pdf_path();
    // Printing gives different bytes every time, so keep the old PDF if the page is unchanged.
    let page_is_unchanged = document
        .old_page()?
        .is_some_and(|old| old == html.as_bytes());
    if page_is_unchanged && path.exists() {
        return Ok(());
    }
    match pdf::print(html) {
        Ok(bytes) => plan.write(path, document.old_pdf()?, bytes),
        Err(why) if path.exists() => document
            .notes
            .push(format!("The PDF is still the old one: {why}.")),
        Err(why) => document.notes.push(format!("There is no PDF: {why}.")),
    }
    Ok(())
}
