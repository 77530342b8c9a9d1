//! The blocks that a project's profile gives. None of them needs its code parsed.

use super::{code, code_cell, some_of};
use crate::base::paths;
use crate::classify;
use crate::codebase::Codebase;
use crate::codebase::profile::{Artifact, Command, Job, Package};
use crate::generate::descriptions::{from_comment, own_words};
use crate::index::Block;
use crate::markdown::escape;
use crate::snapshot::inventory;
use crate::snapshot::{Kind, Snapshot};

pub const NAMES: [&str; 12] = [
    "build",
    "test",
    "stack",
    "libraries",
    "commands",
    "jobs",
    "variables",
    "structure",
    "code-map",
    "workspace",
    "docker",
    "deployment",
];

/// A code map goes down into the fullest folders until it has this many rows.
const MAX_MAPPED: usize = 40;

pub fn block(codebase: &Codebase, path: &str, name: &str) -> Option<Block> {
    // A file in `.claude/` or `docs/` speaks of the folder above.
    let own = paths::parent(path);
    let folder = if [".claude", "docs"].contains(&paths::name(own))
        && codebase.packages_in(own).next().is_none()
    {
        paths::parent(own)
    } else {
        own
    };
    let job = |job| {
        Block::list(
            codebase
                .commands_for(folder, job)
                .iter()
                .map(|command| code(command)),
        )
    };
    Some(match name {
        "build" => job(Job::Build),
        "test" => job(Job::Test),
        "stack" => Block::list(
            stack(codebase, folder)
                .into_iter()
                .map(|(label, names)| format!("**{label}**: {}", escape::literal(&names))),
        ),
        "libraries" => libraries(codebase, folder),
        "commands" => commands(codebase.commands(folder).iter()),
        "jobs" => commands(
            codebase
                .commands(folder)
                .iter()
                .filter(|command| command.job.is_some()),
        ),
        "variables" => variables(codebase, folder),
        "structure" => structure(codebase, folder),
        "code-map" => code_map(codebase),
        "workspace" => workspace(codebase, folder),
        "docker" => deployment(
            codebase
                .deploy_artifacts(folder)
                .iter()
                .filter(|artifact| artifact.is_docker()),
        ),
        "deployment" => deployment(codebase.deploy_artifacts(folder).iter()),
        _ => return None,
    })
}

fn sources_in<'a>(codebase: &'a Codebase, folder: &str) -> &'a [String] {
    let (all, prefix) = (
        codebase.sources(),
        if folder.is_empty() {
            String::new()
        } else {
            format!("{folder}/")
        },
    );
    let from = &all[all.partition_point(|path| *path < prefix)..];
    &from[..from.partition_point(|path| path.starts_with(&prefix))]
}

/// Labels with their plain words. At the root of a monorepo, the members' frameworks count too.
pub fn stack(codebase: &Codebase, folder: &str) -> Vec<(&'static str, String)> {
    let members = codebase.members_of(folder);
    let packages = [folder]
        .into_iter()
        .chain(members)
        .flat_map(|home| codebase.packages_in(home));
    let mut frameworks = vec![];
    for name in packages.flat_map(Package::stack) {
        frameworks.extend((!frameworks.contains(&name)).then_some(name));
    }
    let runtimes: Vec<&str> = codebase
        .packages_in(folder)
        .flat_map(|package| &package.runtimes)
        .map(String::as_str)
        .collect();
    let languages = classify::languages(sources_in(codebase, folder).iter().map(String::as_str));
    let lines = [
        ("Languages", languages),
        ("Built with", frameworks),
        ("Needs", runtimes),
    ];
    lines
        .into_iter()
        .filter(|(_, names)| !names.is_empty())
        .map(|(label, names)| (label, names.join(", ")))
        .collect()
}

fn libraries(codebase: &Codebase, folder: &str) -> Block {
    let mut libraries: Vec<_> = codebase
        .packages_in(folder)
        .flat_map(|package| &package.libraries)
        .collect();
    libraries.sort();
    libraries.dedup_by_key(|(name, _)| name);
    // An address in place of a version may hold a token.
    let item = |(name, version): &&(String, String)| match version.as_str() {
        version if version.is_empty() || version.contains('/') => code(name),
        version => format!("{} {}", code(name), escape::literal(version)),
    };
    Block::list(libraries.iter().map(item))
}

fn commands<'a>(commands: impl Iterator<Item = &'a Command>) -> Block {
    let row = |command: &Command| {
        let purpose = command.job.map_or_else(
            || escape::literal(&command.comment).replace('|', "\\|"),
            |job| format!("{job:?}"),
        );
        vec![code_cell(&command.line), purpose]
    };
    Block::table(
        &["Command", "Purpose"],
        Some(1),
        commands.map(row).collect(),
    )
}

fn variables(codebase: &Codebase, folder: &str) -> Block {
    let snapshot = &*codebase.snapshot;
    let variables = codebase.variables(folder);
    let rows = variables.iter().map(|variable| {
        // As code, a path that exists only at run time would read as one that is missing.
        let example = escape::literal(&variable.example)
            .replace('|', "\\|")
            .replace('@', "\\@");
        vec![
            code_cell(&variable.name),
            example,
            escape::cell(&from_comment(snapshot, folder, &variable.comment)),
        ]
    });
    Block::table(
        &["Variable", "Example", "Description"],
        Some(2),
        rows.collect(),
    )
}

/// The folders that a project's people write in, right inside one.
pub fn subfolders(snapshot: &Snapshot, folder: &str) -> Vec<String> {
    let mut folders = inventory::listable(snapshot, folder, crate::index::Coverage::Everything);
    folders.retain(|path| {
        snapshot.tree.kind_of(path) == Some(Kind::Folder)
            && snapshot.tree.was_entered(path)
            && classify::is_own(path)
    });
    folders
}

fn folder_cells(codebase: &Codebase, base: &str, path: &str) -> Vec<String> {
    let snapshot = &*codebase.snapshot;
    let from_here = own_words(codebase, path).replace(
        "`../",
        if paths::parent(path) == base {
            "`"
        } else {
            "`../"
        },
    );
    vec![
        code_cell(&format!("{}/", paths::relative(base, path))),
        escape::cell(&from_comment(snapshot, base, &from_here)),
    ]
}

fn structure(codebase: &Codebase, folder: &str) -> Block {
    let snapshot = &*codebase.snapshot;
    let rows = subfolders(snapshot, folder)
        .iter()
        .map(|path| folder_cells(codebase, folder, path))
        .collect();
    Block::table(&["Where", "What"], Some(1), rows)
}

fn code_map(codebase: &Codebase) -> Block {
    let snapshot = &*codebase.snapshot;
    let with_code = |folder: &str| {
        let mut folders = subfolders(snapshot, folder);
        folders.retain(|path| !sources_in(codebase, path).is_empty());
        folders
    };
    let mut mapped = with_code("");
    let mut closed = mapped.clone();
    while let Some(fullest) =
        (0..closed.len()).max_by_key(|at| sources_in(codebase, &closed[*at]).len())
    {
        let folder = closed.swap_remove(fullest);
        let inside = with_code(&folder);
        if mapped.len() + inside.len() <= MAX_MAPPED && !classify::is_test(&format!("{folder}/")) {
            mapped.extend(inside.clone());
            closed.extend(inside);
        }
    }
    mapped.sort_by(|a, b| a.split('/').cmp(b.split('/')));
    let row = |path: &String| {
        let languages = classify::languages(sources_in(codebase, path).iter().map(String::as_str));
        [folder_cells(codebase, "", path), vec![languages.join(", ")]].concat()
    };
    Block::table(
        &["Where", "What", "Written in"],
        Some(1),
        mapped.iter().map(row).collect(),
    )
}

/// A monorepo's members, and which of the others each depends on.
fn workspace(codebase: &Codebase, folder: &str) -> Block {
    let members = codebase.members_of(folder);
    let names: Vec<String> = members
        .iter()
        .map(|member| codebase.name_of(member))
        .collect();
    let row = |(member, name): (&&str, &String)| {
        let is_needed = |other: &&String| {
            *other != name
                && codebase
                    .packages_in(member)
                    .any(|package| package.needs(other))
        };
        let short = names.iter().filter(is_needed).map(|name| paths::name(name));
        [
            folder_cells(codebase, "", member),
            vec![some_of(short, 6).replace('|', "\\|")],
        ]
        .concat()
    };
    Block::table(
        &["Package", "What", "Depends on"],
        Some(1),
        members.iter().zip(&names).map(row).collect(),
    )
}

fn deployment<'a>(artifacts: impl Iterator<Item = &'a Artifact>) -> Block {
    let row = |artifact: &Artifact| {
        vec![
            code_cell(&artifact.name),
            artifact.tool.to_owned(),
            code_cell(artifact.command),
        ]
    };
    Block::table(
        &["Defined in", "For", "Command"],
        Some(2),
        artifacts.map(row).collect(),
    )
}
