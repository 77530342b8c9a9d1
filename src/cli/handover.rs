//! `handover`: the audits, the pause for a deployment, the gate, and then the document.

use std::path::PathBuf;

use super::output::{fail, print_verbatim, say};
use super::{FINDINGS, SUCCESS, args, prompt};
use crate::base::error::{Error, Result, refuse};
use crate::base::paths;
use crate::base::text::today;
use crate::codebase::Codebase;
use crate::config::{Audit, UserSettings};
use crate::generate::handover::{Audits, Handover, Language, roadmap};
use crate::store::Workspace;
use crate::workflow::handover::pdf;

pub fn handover(workspace: &mut Workspace, args: args::Handover) -> Result<u8> {
    let codebase = Codebase::new(workspace.project_snapshot()?);
    let snapshot = &*codebase.snapshot;
    snapshot.require_history("a handover")?;
    let language = args.lang.unwrap_or_else(|| Language::of(snapshot));
    let path = destination(workspace, &args, language)?;
    let may_run = !(args.skip_audits || args.render || args.write.dry_run);
    let mut audits = Audits::of(
        &codebase,
        UserSettings::load(&workspace.dirs)?
            .audits
            .filter(|_| may_run)
            .unwrap_or_default(),
    )?;
    if may_run {
        run_audits(&codebase, &mut audits, args.yes)?;
    }
    audits
        .axes
        .iter()
        .for_each(|axis| say(&format!("{:<9}{}", axis.name, axis.verdict())));

    // The audits may have changed any file.
    let codebase = Codebase::new(workspace.project_snapshot()?);
    let snapshot = &*codebase.snapshot;
    if !audits.pass() {
        let written = args
            .write
            .run(workspace, |_| roadmap(snapshot, &audits.axes))?;
        fail(&format!(
            "every score must reach 17/20, so there is no handover{}",
            written
                .map(|(_, path)| format!("; see {path}"))
                .unwrap_or_default()
        ));
        return Ok(FINDINGS);
    }
    let mut document = match args.render {
        true => Handover::read(path)?,
        false => Handover::write(
            &codebase,
            &workspace.dirs,
            &audits,
            language,
            args.include_deploy,
            path,
        )?,
    };
    if !args.yes && !args.write.dry_run {
        document = make_way(document)?;
    }
    document.compare_scores(&audits);
    let faults = document.faults();
    if !faults.is_empty() {
        faults
            .iter()
            .for_each(|fault| fail(&crate::base::text::visible(fault)));
        return Ok(FINDINGS);
    }
    // Printing takes seconds, so it does not hold the lock.
    let plan = document.plan(
        snapshot,
        &workspace.dirs,
        (!args.write.dry_run).then_some(pdf::pdf),
    )?;
    if args.write.run(workspace, |_| Ok((plan, ())))?.is_some() {
        let files = [
            document.path.clone(),
            document.path.with_extension("html"),
            document.path.with_extension("pdf"),
        ];
        print_verbatim(
            &files
                .iter()
                .filter(|path| path.exists())
                .map(|path| format!("{}\n", path.display()))
                .collect::<String>(),
        );
    }
    document.notes.iter().for_each(|note| say(note));
    Ok(SUCCESS)
}

fn destination(
    workspace: &mut Workspace,
    args: &args::Handover,
    language: Language,
) -> Result<PathBuf> {
    let Some(output) = &args.output else {
        let names = [language, Language::En, Language::Fr]
            .map(|language| workspace.root.join(language.file_name()));
        return Ok(names
            .iter()
            .find(|path| args.render && args.lang.is_none() && path.exists())
            .unwrap_or(&names[0])
            .clone());
    };
    let (path, written) = (workspace.cwd.join(output), output.to_string_lossy());
    let path = match () {
        _ if path.is_dir() || written.ends_with('/') => path.join(language.file_name()),
        _ if paths::is_markdown(&written) => path,
        _ if paths::has_extension(&written, &["html", "pdf"]) => path.with_extension("md"),
        _ => path.with_added_extension("md"),
    };
    workspace
        .named_roots
        .extend(path.parent().map(PathBuf::from));
    Ok(path)
}

fn run_audits(codebase: &Codebase, audits: &mut Audits, yes: bool) -> Result<()> {
    let before = audits.fingerprint();
    audits.improve(&say)?;
    let after = audits.fingerprint();
    if after != before {
        let changed = after
            .iter()
            .filter(|(path, digest)| !path.is_empty() && before.get(*path) != Some(digest));
        say(&format!(
            "The audits changed the project. Review, commit and deploy that.{}",
            changed
                .map(|(path, _)| format!("\n  {path}"))
                .collect::<String>()
        ));
    }
    let others_pass = audits
        .axes
        .iter()
        .all(|axis| axis.passes() || axis.audit == Audit::Validate);
    if !audits.is_web || !others_pass || (after == before && !audits.can_run(Audit::Validate)) {
        return Ok(());
    }
    codebase.deploy_artifacts("").iter().for_each(|one| {
        say(format!(
            "It deploys with {} ({}). {}",
            one.tool, one.name, one.command
        )
        .trim_end())
    });
    let answers = [
        "It is live",
        "Not yet: stop, and I will come back",
        "Go on without validating the live site",
    ]
    .map(String::from);
    // Nobody can have deployed what changed a moment ago.
    let answer = if yes {
        usize::from(after != before) * 2
    } else {
        prompt::choose(
            "Is the latest version deployed?",
            "--yes, to go on without a pause for the deployment",
            &answers,
            0,
        )?
    };
    match answer {
        0 => audits.run(Audit::Validate, 1, &say).map(drop),
        1 => Err(Error::Cancelled),
        _ => Ok(()),
    }
}

fn make_way(mut document: Handover) -> Result<Handover> {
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
