//! The blocks built from a project's profile: its manifests, commands and folders. None needs the code parsed.

use super::{Fact, SECOND_COLUMN_EDITABLE, THIRD_COLUMN_EDITABLE, distinct, some_of};
use crate::base::paths;
use crate::classify::descriptions::is_about_its_parent;
use crate::classify::{file_types, folders};
use crate::codebase::Codebase;
use crate::codebase::profile::{Artifact, Command, Job, Package};
use crate::generate::descriptions::{from_comment, own_words};
use crate::index::{Block, Coverage};
use crate::markdown::escape::{self, code, code_cell};
use crate::snapshot::{Kind, Snapshot, inventory};

pub const BUILD: Fact = Fact::new("build", |codebase, folder| {
    job(codebase, folder, Job::Build)
});
pub const TEST: Fact = Fact::new("test", |codebase, folder| job(codebase, folder, Job::Test));

/// The scaffolds' templates ask for these by name.
pub(super) const FACTS: [Fact; 12] = [
    BUILD,
    TEST,
    Fact::new("stack", stack_list),
    Fact::new("libraries", libraries),
    Fact::new("commands", commands),
    Fact::new("jobs", jobs),
    Fact::new("variables", variables),
    Fact::new("structure", structure),
    Fact::new("code-map", |codebase, _| code_map(codebase)),
    Fact::new("workspace", workspace),
    Fact::new("docker", docker),
    Fact::new("deployment", deployment),
];

/// The code map expands the folders with the most sources, up to this many rows.
const MAX_MAPPED: usize = 40;
const DEPENDENCIES_SHOWN: usize = 6;

/// Whether the block of this name is one of `FACTS`.
pub fn has_block(name: &str) -> bool {
    FACTS.iter().any(|fact| fact.name == name)
}

/// The block called `name` in the file at `path`. `None` for a name that is not the profile's.
pub fn block(codebase: &Codebase, path: &str, name: &str) -> Option<Block> {
    let fact = FACTS.iter().find(|fact| fact.name == name)?;
    Some(fact.block(codebase, path))
}

/// A file in `.claude/` or `docs/` is about the folder above, unless its own folder is a package.
pub(super) fn folder_described<'a>(codebase: &Codebase, path: &'a str) -> &'a str {
    let own = paths::parent(path);
    if is_about_its_parent(own) && codebase.packages_in(own).next().is_none() {
        return paths::parent(own);
    }
    own
}

/// Every source below a folder. The list of all sources is sorted, so these form one slice of it.
fn sources_in<'a>(codebase: &'a Codebase, folder: &str) -> &'a [String] {
    let all = codebase.sources();
    if folder.is_empty() {
        return all;
    }
    let prefix = format!("{folder}/");
    let from_first = &all[all.partition_point(|path| *path < prefix)..];
    &from_first[..from_first.partition_point(|path| path.starts_with(&prefix))]
}

fn languages_in(codebase: &Codebase, folder: &str) -> Vec<&'static str> {
    file_types::languages(sources_in(codebase, folder).iter().map(String::as_str))
}

/// Pairs such as `("Languages", "Rust, Python")`, unescaped. At a monorepo's root, the members' frameworks count too.
pub fn stack(codebase: &Codebase, folder: &str) -> Vec<(&'static str, String)> {
    let mut folders = vec![folder];
    folders.extend(codebase.members_of(folder));
    let mut packages: Vec<&Package> = folders
        .into_iter()
        .flat_map(|folder| codebase.packages_in(folder))
        .collect();
    // A solution says nothing itself, and its projects may lie anywhere below it.
    if packages
        .iter()
        .any(|package| paths::has_extension(&package.manifest, &["sln", "slnx"]))
    {
        packages.extend(
            codebase
                .packages()
                .iter()
                .filter(|it| paths::within(&it.manifest, folder).is_some()),
        );
    }
    let frameworks = distinct(packages.iter().flat_map(|package| package.stack()));
    let runtimes = packages
        .iter()
        .flat_map(|package| &package.runtimes)
        .map(String::as_str);
    let mut runtimes = distinct(runtimes);
    runtimes.extend(codebase.tools_needed(folder));

    let lines = [
        ("Languages", languages_in(codebase, folder)),
        ("Built with", frameworks),
        ("Needs", runtimes),
    ];
    lines
        .into_iter()
        .filter(|(_, names)| !names.is_empty())
        .map(|(label, names)| (label, names.join(", ")))
        .collect()
}

fn stack_list(codebase: &Codebase, folder: &str) -> Block {
    let lines = stack(codebase, folder).into_iter();
    Block::list(lines.map(|(label, names)| format!("**{label}**: {}", escape::literal(&names))))
}

fn libraries(codebase: &Codebase, folder: &str) -> Block {
    let mut libraries: Vec<_> = codebase
        .packages_in(folder)
        .flat_map(|package| &package.libraries)
        .collect();
    libraries.sort();
    libraries.dedup_by_key(|library| &library.name);
    Block::list(
        libraries
            .iter()
            .map(|needed| library(&needed.name, &needed.version)),
    )
}

fn library(name: &str, version: &str) -> String {
    // A URL in place of a version may contain a secret token, so leave it out.
    if version.is_empty() || version.contains('/') {
        return code(name);
    }
    format!("{} {}", code(name), escape::literal(version))
}

/// The commands for one job.
fn job(codebase: &Codebase, folder: &str, job: Job) -> Block {
    let commands = codebase.commands_for(folder, job);
    Block::list(commands.iter().map(|command| code(command)))
}

fn commands(codebase: &Codebase, folder: &str) -> Block {
    command_table(&codebase.commands(folder))
}

/// Only the commands with a recognised job, such as building or testing.
fn jobs(codebase: &Codebase, folder: &str) -> Block {
    let mut commands = codebase.commands(folder);
    commands.retain(|command| command.job.is_some());
    command_table(&commands)
}

fn command_table(commands: &[Command]) -> Block {
    let mut rows = vec![];
    for command in commands {
        let purpose = match command.job {
            Some(job) => job.label().to_owned(),
            None => escape::pipes(&escape::literal(&command.comment)),
        };
        rows.push(vec![code_cell(&command.line), purpose]);
    }
    Block::table(&["Command", "Purpose"], SECOND_COLUMN_EDITABLE, rows)
}

fn variables(codebase: &Codebase, folder: &str) -> Block {
    let mut rows = vec![];
    for variable in codebase.variables(folder) {
        // Not a code span: a path that exists only at run time would then be reported as missing.
        let example = escape::pipes(&escape::literal(&variable.example)).replace('@', "\\@");
        let description = from_comment(&codebase.snapshot, folder, &variable.comment);
        rows.push(vec![
            code_cell(&variable.name),
            example,
            escape::cell(&description),
        ]);
    }
    Block::table(
        &["Variable", "Example", "Description"],
        THIRD_COLUMN_EDITABLE,
        rows,
    )
}

/// The direct subfolders that hold the project's own work, and not dependencies or build output.
pub fn subfolders(snapshot: &Snapshot, folder: &str) -> Vec<String> {
    let mut folders = inventory::listable(snapshot, folder, Coverage::Everything);
    folders.retain(|path| {
        snapshot.tree.kind_of(path) == Some(Kind::Folder)
            && snapshot.tree.was_entered(path)
            && folders::is_own(path)
    });
    folders
}

/// The cells with a folder's path and its own words, for a table in `base`.
fn folder_cells(codebase: &Codebase, base: &str, path: &str) -> Vec<String> {
    let mut words = own_words(codebase, path);
    if paths::parent(path) == base {
        // The description was written inside the subfolder, so its `../x` is `x` from `base`.
        words = words.replace("`../", "`");
    }
    vec![
        code_cell(&format!("{}/", paths::relative(base, path))),
        escape::cell(&from_comment(&codebase.snapshot, base, &words)),
    ]
}

fn structure(codebase: &Codebase, folder: &str) -> Block {
    let rows = subfolders(&codebase.snapshot, folder)
        .iter()
        .map(|path| folder_cells(codebase, folder, path))
        .collect();
    Block::table(&["Where", "What"], SECOND_COLUMN_EDITABLE, rows)
}

fn code_map(codebase: &Codebase) -> Block {
    let mut rows = vec![];
    for folder in mapped_folders(codebase) {
        let mut row = folder_cells(codebase, paths::ROOT, &folder);
        row.push(languages_in(codebase, &folder).join(", "));
        rows.push(row);
    }
    Block::table(
        &["Where", "What", "Written in"],
        SECOND_COLUMN_EDITABLE,
        rows,
    )
}

/// The folders of a code map, in the order of a tree.
fn mapped_folders(codebase: &Codebase) -> Vec<String> {
    let mut mapped = subfolders_with_code(codebase, paths::ROOT);
    let mut unexpanded = mapped.clone();
    while let Some(position) = position_of_largest(codebase, &unexpanded) {
        let folder = unexpanded.swap_remove(position);
        let inside = subfolders_with_code(codebase, &folder);
        let fits = mapped.len() + inside.len() <= MAX_MAPPED;
        if fits && !folders::is_test(&format!("{folder}/")) {
            mapped.extend_from_slice(&inside);
            unexpanded.extend(inside);
        }
    }
    mapped.sort_by(|a, b| a.split('/').cmp(b.split('/')));
    mapped
}

/// The position of the folder with the most sources.
fn position_of_largest(codebase: &Codebase, folders: &[String]) -> Option<usize> {
    (0..folders.len()).max_by_key(|position| sources_in(codebase, &folders[*position]).len())
}

fn subfolders_with_code(codebase: &Codebase, folder: &str) -> Vec<String> {
    let mut folders = subfolders(&codebase.snapshot, folder);
    folders.retain(|path| !sources_in(codebase, path).is_empty());
    folders
}

/// A monorepo's members, and which of the others each depends on.
fn workspace(codebase: &Codebase, folder: &str) -> Block {
    let members = codebase.members_of(folder);
    let names: Vec<String> = members
        .iter()
        .map(|member| codebase.name_of(member))
        .collect();
    let mut rows = vec![];
    for (member, own_name) in members.iter().zip(&names) {
        let others = members
            .iter()
            .zip(&names)
            .filter(|(_, name)| *name != own_name);
        let needed = others
            .filter(|(other, _)| depends_on(codebase, member, other))
            .map(|(_, name)| paths::name(name));
        let mut row = folder_cells(codebase, paths::ROOT, member);
        row.push(escape::pipes(&some_of(needed, DEPENDENCIES_SHOWN)));
        rows.push(row);
    }
    Block::table(
        &["Package", "What", "Depends on"],
        SECOND_COLUMN_EDITABLE,
        rows,
    )
}

/// A package of another language is not the one that a manifest names.
fn depends_on(codebase: &Codebase, folder: &str, other_folder: &str) -> bool {
    codebase.packages_in(folder).any(|package| {
        let mut others = codebase.packages_in(other_folder);
        others.any(|other| other.is(paths::name(&package.manifest)) && package.needs(&other.name))
    })
}

fn deployment(codebase: &Codebase, folder: &str) -> Block {
    artifact_table(&codebase.production_artifacts(folder))
}

fn docker(codebase: &Codebase, folder: &str) -> Block {
    let mut artifacts = codebase.deploy_artifacts(folder);
    artifacts.retain(Artifact::is_docker);
    artifact_table(&artifacts)
}

fn artifact_table(artifacts: &[Artifact]) -> Block {
    let mut rows = vec![];
    for artifact in artifacts {
        rows.push(vec![
            code_cell(&artifact.name),
            artifact.tool.to_owned(),
            code_cell(&artifact.command),
        ]);
    }
    Block::table(
        &["Defined in", "For", "Command"],
        THIRD_COLUMN_EDITABLE,
        rows,
    )
}
