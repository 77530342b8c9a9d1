//! One script that a document tells its reader to run, and where it would be looked for.

use super::session::Command;
use crate::base::paths;
use crate::base::text::{Span, span_in};
use crate::classify::commands::is_script_name;
use crate::codebase::{Call, Place, Start, Tool};
use crate::drift::checked::CheckedFile;

pub struct Request<'a> {
    pub tool: Tool,
    pub call: Call<'a>,
    /// Where its name is in the document.
    pub span: Span,
    /// Empty if the command names a folder or a package that is not here.
    pub starts: Vec<Start>,
    /// Whether the command itself says where it runs.
    pub is_pinned: bool,
}

impl<'a> Request<'a> {
    /// A command's requests, up to its first word that is no name.
    pub fn all_of(checked: &CheckedFile, command: &Command<'a>) -> Vec<Self> {
        let Some((program, arguments)) = command.words.split_first() else {
            return vec![];
        };
        let calls = command.tool.calls(program, arguments).into_iter();
        calls
            .take_while(|call| is_script_name(call.name))
            .map(|call| Self {
                tool: command.tool,
                call,
                span: span_in(checked.doc.source(), call.name),
                starts: starts(checked, command, call.place),
                is_pinned: command.is_pinned || call.place != Place::Here,
            })
            .collect()
    }
}

fn starts(checked: &CheckedFile, command: &Command, place: Place) -> Vec<Start> {
    let tree = &checked.snapshot.tree;
    let existing = |path: &str| -> Vec<String> {
        let joined = command.folders.iter().map(|base| paths::join(base, path));
        joined
            .filter(|joined| !path.starts_with('/') && !paths::leaves_root(joined))
            .filter(|joined| tree.was_entered(joined) || tree.node(joined).is_some())
            .collect()
    };
    let folders = match place {
        Place::Here => command.folders.clone(),
        Place::File(path) => return existing(path).into_iter().map(Start::Manifest).collect(),
        Place::Folder(path) => existing(path),
        Place::Member(name) => {
            let named = checked.codebase.folders_of_package(command.tool, name);
            let is_path = name.starts_with('.') || command.words[0] == "npm";
            if named.is_empty() && is_path {
                existing(name)
            } else {
                named
            }
        }
        Place::AnyMember => {
            let manifests = checked.codebase.manifests(command.tool);
            let members = manifests.all().map(|path| paths::parent(path).to_owned());
            command.folders.iter().cloned().chain(members).collect()
        }
    };
    // We cannot see the manifest of a submodule or an ignored folder.
    if !folders.iter().all(|folder| tree.was_entered(folder)) {
        return vec![];
    }
    folders.into_iter().map(Start::Folder).collect()
}
