//! `handover`: its prompts and its output.

use std::path::Path;

use super::args::{HandoverArgs, WriteArgs};
use super::exit;
use super::output::{print_error, print_line, say};
use super::prompt::{self, choice};
use crate::base::error::{Error, Result, refuse};
use crate::base::paths;
use crate::base::text::{today, visible};
use crate::generate::handover::scores::Axis;
use crate::generate::handover::{DeployChapter, Handover};
use crate::store::Workspace;
use crate::workflow::handover::{self, Deployment, Outcome, Output, Ready, Request, User};

pub fn handover(workspace: &mut Workspace, args: HandoverArgs) -> Result<u8> {
    let dry_run = args.write.dry_run;
    let request = Request {
        language: args.lang,
        output: args
            .output
            .map(|given| parse_output(&workspace.cwd, &given)),
        run_audits: !(args.skip_audits || args.render || dry_run),
        render: args.render,
        deploy_chapter: if args.include_deploy {
            DeployChapter::Included
        } else {
            DeployChapter::LeftOut
        },
        print_pdf: !dry_run,
    };
    if let Some(folder) = request.output.as_ref().and_then(Output::folder) {
        workspace.named_roots.push(folder.to_owned());
    }

    let mut user = TerminalUser {
        should_prompt: !args.yes && !dry_run,
    };
    match handover::prepare(workspace, &request, &mut user)? {
        Outcome::LowScores(scores) => {
            let mut message = "every score must reach 17/20, so there is no handover".to_owned();
            if let Some(roadmap) = args.write.apply(workspace, |_| scores.roadmap())? {
                message += &format!("; see {}", roadmap.outcome);
            }
            print_error(&message);
            Ok(exit::FINDINGS)
        }
        Outcome::Faults(faults) => {
            for fault in &faults {
                print_error(&visible(fault));
            }
            Ok(exit::FINDINGS)
        }
        Outcome::Ready(ready) => {
            write_files(workspace, args.write, ready)?;
            Ok(exit::SUCCESS)
        }
    }
}

/// `--output` is a folder, or the markdown, HTML or PDF file. The extension is optional.
fn parse_output(cwd: &Path, given: &Path) -> Output {
    let path = cwd.join(given);
    let typed = given.to_string_lossy();
    if path.is_dir() || typed.ends_with('/') {
        Output::Folder(path)
    } else if paths::is_markdown(&typed) {
        Output::File(path)
    } else if paths::has_extension(&typed, &["html", "pdf"]) {
        Output::File(path.with_extension("md"))
    } else {
        Output::File(path.with_added_extension("md"))
    }
}

fn write_files(workspace: &Workspace, write: WriteArgs, ready: Ready) -> Result<()> {
    if write.apply_plan(workspace, |_| Ok(ready.plan))?.is_some() {
        for file in ready.files.iter().filter(|file| file.exists()) {
            print_line(file.display());
        }
    }
    for note in &ready.notes {
        say(note);
    }
    Ok(())
}

/// Answers the workflow's questions by prompting on the terminal.
struct TerminalUser {
    /// False with `--yes`, and in a dry run.
    should_prompt: bool,
}

impl User for TerminalUser {
    fn show_scores(&mut self, axes: &[Axis]) {
        for axis in axes {
            say(&format!("{:<9}{}", axis.name, axis.verdict()));
        }
    }

    fn confirm_overwrite(&mut self, document: Handover) -> Result<Handover> {
        if !self.should_prompt {
            return Ok(document);
        }
        ask_about_existing_files(document)
    }

    fn say(&self, line: &str) {
        say(line);
    }

    fn ask_about_deployment(&self, default: Deployment) -> Result<Deployment> {
        if !self.should_prompt {
            return Ok(default);
        }
        let choices = vec![
            choice("It is live", Some(Deployment::Live)),
            choice("Not yet: stop, and I will come back", None),
            choice(
                "Go on without validating the live site",
                Some(Deployment::Skipped),
            ),
        ];
        let missing = "--yes, to go on without a pause for the deployment";
        let deployment = prompt::choose("Is the latest version deployed?", missing, choices)?;
        deployment.ok_or(Error::Cancelled)
    }
}

/// The choices when the handover document already exists.
enum IfExists {
    SaveAs(String),
    Keep,
    Replace,
}

/// Prompts until the output path is free, or the user chooses to keep or replace the file.
fn ask_about_existing_files(mut document: Handover) -> Result<Handover> {
    while let Some(existing) = document.file_to_replace() {
        if existing != document.path {
            refuse!(
                "{} exists, and is no handover's; --output writes elsewhere, and --yes replaces it",
                existing.display()
            );
        }
        match ask_about_document(&existing)? {
            IfExists::SaveAs(name) => document.path.set_file_name(name),
            IfExists::Keep => document = document.into_existing()?,
            IfExists::Replace => break,
        }
    }
    Ok(document)
}

fn ask_about_document(existing: &Path) -> Result<IfExists> {
    if !prompt::has_terminal() {
        refuse!(
            "{} exists; --render keeps your edits, --output writes elsewhere, and --yes replaces it",
            existing.display()
        );
    }
    let stem = existing.file_stem().unwrap_or_default().to_string_lossy();
    let dated = format!("{stem}-{}.md", today());
    let choices = vec![
        choice(
            format!("Save the new one as {dated}"),
            IfExists::SaveAs(dated),
        ),
        choice(
            "Keep it, and make the page and the PDF from it",
            IfExists::Keep,
        ),
        choice("Replace it", IfExists::Replace),
    ];
    prompt::choose(&format!("{} exists.", existing.display()), "--yes", choices)
}
