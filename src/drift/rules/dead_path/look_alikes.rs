//! Paths that are missing and fine: the reader's, a sample's, ignored, or short for one that is here.

use crate::base::paths;
use crate::base::text::line_around;
use crate::classify::code::is_shell_language;
use crate::classify::sites::Page;
use crate::classify::words::{Joiners, has_word};
use crate::classify::{conventions, file_types, folders, stack};
use crate::drift::checked::CheckedFile;
use crate::drift::trace::{Proof, Trace};
use crate::drift::verdict::Standing;
use crate::markdown::holding;
use crate::snapshot::claims::{Claim, Form, Spelling};
use crate::snapshot::genre::Genre;
use crate::snapshot::{Resolution, links, mention};

/// In a manual or a prompt, `src/index.ts` is a file of the reader's project.
pub fn may_be_the_readers(checked: &CheckedFile, written: &str) -> bool {
    let path = paths::normalise(written);
    // A tool that uses itself has the hidden folder that its manual tells every reader to make.
    let is_tools_folder =
        path.starts_with('.') && !path.starts_with(".github") && !paths::leaves_root(&path);
    if checked.snapshot.layer.is_store() {
        return false;
    }
    let top = path.split('/').next().unwrap_or_default();
    if is_tools_folder && checked.is_own_name(top) {
        return true;
    }
    !checked.genre.is_current()
        && (conventions::is_common_path(written)
            || (is_tools_folder && checked.is_in_published_manual()))
}

/// In the README's prose or commands, `secret.yaml` is as often the reader's as the project's.
pub fn may_be_the_readers_data(checked: &CheckedFile, claim: &Claim) -> bool {
    let written = checked.doc.slice(&claim.span);
    checked.genre == Genre::Guide
        && checked.folder().is_empty()
        && Page::Readme.is_named_by(&checked.file.path)
        && !matches!(claim.form, Form::Branch { .. })
        && is_bare_name(written)
        && paths::has_extension(
            written,
            &["json", "yaml", "yml", "toml", "txt", "csv", "ini"],
        )
}

/// Whether the path is ignored, is built, or is still a fair name for what is here.
pub fn is_fine_after_all(checked: &CheckedFile, claim: &Claim, trace: &Trace) -> bool {
    let snapshot = checked.snapshot;
    let written = checked.doc.slice(&claim.span);
    let path = &trace.reading.path;
    // Build output that was removed from git may still be generated.
    let is_built = trace.successor.is_none() && folders::is_output(paths::name(path));
    if is_built || snapshot.tree.is_ignored(path) || is_package_name(checked, written) {
        return true;
    }
    if matches!(claim.form, Form::Branch { .. } | Form::Scope { .. }) {
        return false;
    }
    if may_be_the_readers_settings(checked, written, path)
        || is_in_manuals_sample(checked, claim)
        || is_the_manuals_own_setup(checked, path)
        || is_in_table_of_figures(checked, claim)
    {
        return true;
    }
    // A skill names the data that it writes in its user's project, of which this one had a sample.
    let is_program_or_page =
        file_types::is_source(path) || paths::has_extension(path, &["md", "sh"]);
    if checked.genre == Genre::Prompt && trace.successor.is_none() && !is_program_or_page {
        return true;
    }
    let written = written.trim_start_matches('/');
    if matches!(
        mention::resolve(snapshot, checked.folder(), written),
        Resolution::Absent(_)
    ) {
        return false;
    }
    !has_left_its_place(checked, claim, trace)
}

/// A manual or a README names the settings file of the reader's project, of which this one had its own.
fn may_be_the_readers_settings(checked: &CheckedFile, written: &str, path: &str) -> bool {
    if !is_bare_name(written.trim_start_matches("./")) || checked.snapshot.layer.is_store() {
        return false;
    }
    let is_tools_file = paths::name(path).starts_with('.')
        || path.contains("config.")
        || is_named_after_a_library(checked, path);
    if !checked.genre.is_current() {
        let is_beside_page = paths::parent(path) == checked.folder();
        return !is_beside_page && (is_tools_file || !file_types::is_source(path));
    }
    let is_for_users = checked.folder().is_empty() || folders::is_documentation(checked.folder());
    is_tools_file && is_for_users && Page::Readme.is_named_by(paths::name(&checked.file.path))
}

/// As `mkdocs.yml` is, in a plugin for MkDocs.
fn is_named_after_a_library(checked: &CheckedFile, path: &str) -> bool {
    let packages = checked.codebase.packages_in(paths::ROOT);
    let mut libraries = packages.flat_map(|package| &package.libraries);
    !file_types::is_source(path)
        && libraries.any(|library| library.name.eq_ignore_ascii_case(paths::stem(path)))
}

/// The manual of a site generator is built by that generator, so it once had each file that it tells its reader to add.
fn is_the_manuals_own_setup(checked: &CheckedFile, path: &str) -> bool {
    let Some(site) = links::site_of(checked.snapshot, &checked.file.path) else {
        return false;
    };
    checked.genre == Genre::Other
        && !stack::is_for_contributors(&checked.file.path)
        && folders::is_documentation(&site.root)
        && paths::within(path, &site.root).is_some()
        && !paths::is_markdown(path)
}

/// In a manual's sample of code or settings, a short path is made up, though this project had one like it.
fn is_in_manuals_sample(checked: &CheckedFile, claim: &Claim) -> bool {
    let block = holding(&checked.doc.code_blocks, claim.span.start, |block| {
        &block.range
    });
    let names = paths::normalise(checked.doc.slice(&claim.span))
        .split('/')
        .count();
    !checked.genre.is_current()
        && names <= 2
        && block.is_some_and(|block| !is_shell_language(&block.language))
}

/// Whether a claim that is now the end of some other path meant one place, and its file has left it.
fn has_left_its_place(checked: &CheckedFile, claim: &Claim, trace: &Trace) -> bool {
    let written = checked.doc.slice(&claim.span);
    let (Spelling::From(base), Some(successor)) = (&trace.reading.spelling, &trace.successor)
    else {
        return false;
    };
    if successor.proof != Proof::Renamed {
        return false;
    }
    if trace.verdict.is_drift() && is_typed_as_it_stands(checked, claim) {
        return true;
    }
    if trace.verdict.standing != Standing::Held {
        return false;
    }
    if is_bare_name(checked.doc.slice(claim.whole())) {
        return paths::within(&successor.path, base).is_none();
    }
    // A package that moved into `src/` is still imported by its old path.
    let written = paths::normalise(written);
    let has_same_import = successor.path == paths::join(base, &format!("src/{written}"));
    paths::ends_with_names(&successor.path, &written) && !has_same_import
}

/// A shell does not look for a file in other folders, and nothing in this script changes the folder.
fn is_typed_as_it_stands(checked: &CheckedFile, claim: &Claim) -> bool {
    let doc = checked.doc;
    let Some(block) = holding(&doc.code_blocks, claim.span.start, |block| &block.range) else {
        return false;
    };
    let section = doc.headings_above(claim.span.start).next();
    let start = section.map_or(0, |heading| heading.range.start);
    let before = doc.slice(&(start..claim.span.start));
    let line = doc.slice(&(line_around(doc.source(), claim.span.start).start..claim.span.start));
    claim.form == Form::Argument
        && checked.genre.is_current()
        && !block.language.is_empty()
        && is_shell_language(&block.language)
        && !line.contains('#')
        && !has_word(before, "cd", Joiners::Path)
        && !conventions::is_common_path(doc.slice(&claim.span))
}

/// Whether a name such as `chart.js` is that of this package, or of one that it needs.
fn is_package_name(checked: &CheckedFile, written: &str) -> bool {
    let quoted = format!("\"{written}\"");
    is_bare_name(written)
        && paths::ancestors(checked.folder())
            .filter_map(|folder| {
                checked
                    .snapshot
                    .text_unless_link(&paths::join(folder, "package.json"))
            })
            .any(|manifest| {
                manifest.contains(&format!("{quoted}:"))
                    || manifest.contains(&format!("\"name\": {quoted}"))
            })
}

pub fn is_bare_name(written: &str) -> bool {
    !written.trim_end_matches('/').contains('/')
}

/// A row with several numbers is a measurement, which was right when it was taken.
fn is_in_table_of_figures(checked: &CheckedFile, claim: &Claim) -> bool {
    const MIN_FIGURES: usize = 3;
    let line = checked
        .doc
        .slice(&line_around(checked.doc.source(), claim.span.start));
    let is_figure = |cell: &&str| cell.trim().trim_end_matches('%').parse::<f64>().is_ok();
    !checked.genre.is_current() && line.split('|').filter(is_figure).count() >= MIN_FIGURES
}
