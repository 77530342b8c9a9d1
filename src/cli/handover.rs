//! `handover`: its questions on a terminal, and what it prints.

use std::path::Path;

use super::output::{fail, print_verbatim, say};
use super::{FINDINGS, SUCCESS, args, prompt};
use crate::base::error::{Error, Result, refuse};
use crate::base::paths;
use crate::base::text::{today, visible};
use crate::generate::handover::Handover;
use crate::generate::handover::scores::Axis;
use crate::store::Workspace;
use crate::workflow::handover::{self, Deployment, Outcome, Output, Ready, Request, User};

pub fn handover(workspace: &mut Workspace, args: args::HandoverArgs) -> Result<u8> {
    let request = Request {
        language: args.lang,
        output: args
            .output
            .as_ref()
            .map(|given| output(&workspace.cwd, given)),
        run_audits: !(args.skip_audits || args.render || args.write.dry_run),
        render: args.render,
        include_deploy: args.include_deploy,
        print_pdf: !args.write.dry_run,
    };
    if let Some(folder) = request.output.as_ref().and_then(Output::folder) {
        workspace.named_roots.push(folder.to_owned());
    }

    let mut user = Prompts {
        asks: !args.yes && !args.write.dry_run,
    };
    match handover::prepare(workspace, &request, &mut user)? {
        Outcome::LowScores(scores) => {
            let mut message = "every score must reach 17/20, so there is no handover".to_owned();
            if let Some((_, path)) = args.write.run(workspace, |_| scores.roadmap())? {
                message += &format!("; see {path}");
            }
            fail(&message);
            Ok(FINDINGS)
        }
        Outcome::Faults(faults) => {
            for fault in &faults {
                fail(&visible(fault));
            }
            Ok(FINDINGS)
        }
        Outcome::Ready(ready) => {
            write_files(workspace, args.write, ready)?;
            Ok(SUCCESS)
        }
    }
}

/// `--output` names a folder, or any of the three files with or without its extension.
fn output(cwd: &Path, given: &Path) -> Output {
    let path = cwd.join(given);
    let written = given.to_string_lossy();
    if path.is_dir() || written.ends_with('/') {
        Output::Folder(path)
    } else if paths::is_markdown(&written) {
        Output::File(path)
    } else if paths::has_extension(&written, &["html", "pdf"]) {
        Output::File(path.with_extension("md"))
    } else {
        Output::File(path.with_added_extension("md"))
    }
}

fn write_files(workspace: &Workspace, write: args::WriteArgs, ready: Ready) -> Result<()> {
    if write.run(workspace, |_| Ok((ready.plan, ())))?.is_some() {
        for file in ready.files.iter().filter(|file| file.exists()) {
            print_verbatim(&format!("{}\n", file.display()));
        }
    }
    for note in &ready.notes {
        say(note);
    }
    Ok(())
}

/// The user of the command.
struct Prompts {
    asks: bool,
}

impl User for Prompts {
    fn show_scores(&mut self, axes: &[Axis]) {
        for axis in axes {
            say(&format!("{:<9}{}", axis.name, axis.verdict()));
        }
    }

    fn make_way(&mut self, document: Handover) -> Result<Handover> {
        if !self.asks {
            return Ok(document);
        }
        ask_about_existing_files(document)
    }

    fn say(&self, line: &str) {
        say(line);
    }

    fn ask_about_deployment(&self, presumed: Deployment) -> Result<Deployment> {
        if !self.asks {
            return Ok(presumed);
        }
        let answers = [
            ("It is live", Some(Deployment::Live)),
            ("Not yet: stop, and I will come back", None),
            (
                "Go on without validating the live site",
                Some(Deployment::Skipped),
            ),
        ];
        let chosen = prompt::choose(
            "Is the latest version deployed?",
            "--yes, to go on without a pause for the deployment",
            &answers.map(|(label, _)| label.to_owned()),
            0,
        )?;
        let (_, deployment) = answers[chosen];
        deployment.ok_or(Error::Cancelled)
    }
}

fn ask_about_existing_files(mut document: Handover) -> Result<Handover> {
    while let Some(taken) = document.in_the_way() {
        if taken != document.path {
            refuse!(
                "{} exists, and is no handover's; --output writes elsewhere, and --yes replaces it",
                taken.display()
            );
        }
        if !prompt::available() {
            refuse!(
                "{} exists; --render keeps your edits, --output writes elsewhere, and --yes replaces it",
                taken.display()
            );
        }
        let stem = document
            .path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy();
        let dated = format!("{stem}-{}.md", today());
        let answers = [
            format!("Save the new one as {dated}"),
            "Keep it, and make the page and the PDF from it".into(),
            "Replace it".into(),
        ];
        match prompt::choose(
            &format!("{} exists.", taken.display()),
            "--yes",
            &answers,
            0,
        )? {
            0 => document.path.set_file_name(dated),
            1 => document = Handover::read(document.path)?,
            _ => break,
        }
    }
    Ok(document)
}
