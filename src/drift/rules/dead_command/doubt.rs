//! Signs that a failing command is not meant for this project.

use super::request::Request;
use super::session::Command;
use crate::base::paths;
use crate::base::text::{Span, line_around, one_line};
use crate::classify::commands::{
    folder_spoken_of, introduces_a_mistake, is_generated_from, is_hedged, is_usual_script,
    may_stand_for_another, project_spoken_of,
};
use crate::classify::folders;
use crate::classify::genres::is_instruction_file;
use crate::classify::wording::excuse_at;
use crate::classify::words::{Joiners, has_word};
use crate::drift::checked::CheckedFile;
use crate::markdown::{Document, holding};
use crate::snapshot::genre::Genre;

/// How far the text that leads to a command is read.
const LEAD_IN_BYTES: usize = 400;

/// Whether the document plainly says that `manifest` runs the script.
pub fn is_stated(
    checked: &CheckedFile,
    command: &Command,
    request: &Request,
    manifest: &str,
) -> bool {
    let name = request.call.name;
    // The manual of a task runner is full of made-up tasks.
    if checked.is_own_name(request.call.program) {
        return false;
    }
    // A test's sample project keeps the README of its starter, and only the scripts that the test needs.
    if checked.genre != Genre::Context && folders::is_test(&checked.file.path) {
        return false;
    }
    if request.call.is_ambiguous || may_stand_for_another(name) || !is_relied_on(checked) {
        return false;
    }
    if checked.genre != Genre::Context && !request.is_pinned {
        // A guide in a folder without a manifest often describes a sample, or a project to be made.
        let is_near = [checked.folder(), &command.folders[0]].contains(&paths::parent(manifest));
        let is_for_contributors =
            paths::stem(&checked.file.path).eq_ignore_ascii_case("contributing");
        if command.follows_departure || !(is_near || is_for_contributors) {
            return false;
        }
    }
    let doc = checked.doc;
    !introduces_a_mistake(doc.slice(&lead_in(doc, &request.span)))
        && !speaks_of_another_project(checked, &request.span)
        && !names_a_foreign_folder(checked, &request.span)
        && !shows_definition(doc, name)
        && !is_excused(doc, &request.span)
}

/// Whether the script may have been defined here by chance, since most projects have one of its name.
pub fn is_coincidence(checked: &CheckedFile, command: &Command, request: &Request) -> bool {
    if !is_usual_script(request.call.name) {
        return false;
    }
    // A prompt outside an agent's own folder is published for other projects.
    if checked.genre == Genre::Prompt && !checked.file.path.starts_with('.') {
        return true;
    }
    if request.is_pinned {
        return false;
    }
    (command.follows_departure && !checked.genre.is_current())
        || speaks_of_another_project(checked, &request.span)
}

fn speaks_of_another_project(checked: &CheckedFile, span: &Span) -> bool {
    let doc = checked.doc;
    let lead_in = one_line(doc.slice(&lead_in(doc, span)));
    project_spoken_of(&lead_in).is_some_and(|name| !checked.is_own_name(name))
}

/// As in "from the charts directory", where this project has no such folder.
fn names_a_foreign_folder(checked: &CheckedFile, span: &Span) -> bool {
    let line = checked
        .doc
        .slice(&line_around(checked.doc.source(), span.start));
    folder_spoken_of(line).is_some_and(|name| {
        !checked.is_own_name(name) && checked.snapshot.tree.ending_with(name).next().is_none()
    })
}

/// Whether the document is current, or an instruction file beside it sends agents to it.
fn is_relied_on(checked: &CheckedFile) -> bool {
    if checked.genre != Genre::Other {
        return checked.genre.is_current();
    }
    let own_name = paths::name(&checked.file.path);
    let siblings = checked.snapshot.tree.children(checked.folder());
    siblings
        .iter()
        .filter(|node| is_instruction_file(&node.name))
        .filter_map(|node| {
            checked
                .snapshot
                .file(&paths::join(checked.folder(), &node.name))
                .ok()
        })
        .any(|file| has_word(file.doc.source(), own_name, Joiners::Underscore))
}

/// Whether a manifest has left git only because a build now writes it.
pub fn is_generated_now(checked: &CheckedFile, manifest: &str) -> bool {
    let tree = &checked.snapshot.tree;
    if tree.exists(manifest) {
        return false;
    }
    let siblings = tree.children(paths::parent(manifest));
    tree.is_ignored(manifest)
        || siblings
            .iter()
            .any(|node| is_generated_from(paths::name(manifest), &node.name))
}

/// Whether the text that leads to a command, or its heading, names one of these folders.
pub fn names_a_folder(doc: &Document, span: &Span, folders: &[String]) -> bool {
    let heading = doc.headings_above(span.start).next();
    let heading = heading.map_or("", |heading| &heading.text);
    let lead_in = lead_in(doc, span);
    let text = format!(
        "{heading} {} {}",
        doc.slice(&(lead_in.start..span.start)),
        doc.slice(&(span.end..lead_in.end))
    );
    let text = text.to_lowercase();
    folders.iter().any(|folder| {
        let name = paths::name(folder).to_lowercase();
        let name = if name.is_empty() { "root" } else { &name };
        has_word(&text, name, Joiners::Underscore)
    })
}

/// Whether the command's own sentence says that it need not exist.
pub fn is_excused(doc: &Document, span: &Span) -> bool {
    let Some(code) = holding(&doc.code_spans, span.start, |code| &code.range) else {
        return false;
    };
    let line_start = line_around(doc.source(), code.range.start).start;
    let line_end = line_around(doc.source(), code.range.end)
        .end
        .max(code.range.end);
    let before = doc.slice(&(line_start..code.range.start));
    let after = doc.slice(&(code.range.end..line_end));
    is_hedged(before, after) || excuse_at(doc, span.start).is_some()
}

/// From the paragraph that introduces a command, or holds it, to the end of the command's line.
fn lead_in(doc: &Document, span: &Span) -> Span {
    let source = doc.source();
    let block = holding(&doc.code_blocks, span.start, |block| &block.range);
    let before = source[..block.map_or(span.start, |block| block.range.start)].trim_end();
    let earliest = before.ceil_char_boundary(before.len().saturating_sub(LEAD_IN_BYTES));
    let nearby = &before[earliest..];
    let blank_line = nearby.rfind("\n\n").or(nearby.rfind("\n\r\n"));
    earliest + blank_line.unwrap_or(0)..line_around(source, span.start).end
}

/// Whether a code block defines the script, as a README does that tells its users to add one.
fn shows_definition(doc: &Document, name: &str) -> bool {
    let quoted = format!("\"{name}\":");
    let set = format!("scripts.{name}=");
    let starts_rule = |line: &str| {
        let rest = line.trim_start().strip_prefix(name);
        rest.is_some_and(|rest| rest.trim_end() == ":" || rest.starts_with(": "))
    };
    let blocks = doc.code_blocks.iter().map(|block| doc.slice(&block.range));
    doc.source().contains(&quoted)
        || doc.source().contains(&set)
        || blocks.flat_map(str::lines).any(starts_rule)
}
