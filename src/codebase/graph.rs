//! Which files use which, and the cycles among them.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use petgraph::algo::{astar, tarjan_scc};
use petgraph::graph::{DiGraph, NodeIndex};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::facts::Import;
use super::{Codebase, FILES_PER_BATCH, lang, resolve};
use crate::base::paths;
use crate::base::threads::run_in_new_pool;
use crate::classify::folders;

/// One file's use of another, or of a whole folder.
#[derive(Debug, Deserialize, Serialize)]
pub struct Use {
    pub from: String,
    pub to: String,
    /// The folder that contains `to`, or `to` itself if it is a folder.
    pub folder: String,
    /// The names that are taken from it.
    pub names: Vec<String>,
    deferred: bool,
}

#[derive(Debug)]
pub struct Cycle {
    /// The shortest import path from the first file back to itself.
    pub files: Vec<String>,
    /// The number of files that all import each other, directly or indirectly.
    pub files_involved: usize,
}

#[derive(Debug, Default)]
pub struct Graph {
    uses: Vec<Use>,
    /// The uses between two folders, as positions in `uses`, by the folder that they start in.
    outgoing: HashMap<String, Vec<usize>>,
    /// The same, by the folder that they end in.
    incoming: HashMap<String, Vec<usize>>,
    /// By folder, the declared dependencies that its files import.
    external: HashMap<String, BTreeSet<String>>,
}

/// Where the imports of one file lead.
#[derive(Default, Deserialize, Serialize)]
struct FileImports {
    uses: Vec<Use>,
    external: Vec<String>,
}

impl Graph {
    pub(super) fn of(codebase: &Codebase) -> Self {
        let sources = codebase.sources();
        let resolved: Vec<FileImports> = run_in_new_pool(|| {
            let files = sources.par_iter().with_max_len(FILES_PER_BATCH);
            files
                .map(|path| codebase.remember(("imports", path), || resolve_file(codebase, path)))
                .collect()
        });

        let mut graph = Self::default();
        for (path, imports) in sources.iter().zip(resolved) {
            graph.add(paths::parent(path), imports);
        }
        graph
    }

    /// Adds the imports of a file in a folder.
    fn add(&mut self, folder: &str, imports: FileImports) {
        self.external
            .entry(folder.to_owned())
            .or_default()
            .extend(imports.external);
        for usage in imports.uses {
            if usage.folder != folder {
                let position = self.uses.len();
                self.outgoing
                    .entry(folder.to_owned())
                    .or_default()
                    .push(position);
                self.incoming
                    .entry(usage.folder.clone())
                    .or_default()
                    .push(position);
            }
            self.uses.push(usage);
        }
    }

    /// The imports from a folder's own files to other folders. Tests count only in a test folder.
    pub fn dependencies(&self, folder: &str) -> impl Iterator<Item = &Use> {
        let is_test_folder = folders::is_test(&format!("{folder}/"));
        let uses = self.uses_at(self.outgoing.get(folder));
        uses.filter(move |usage| is_test_folder || !folders::is_test(&usage.from))
    }

    /// The uses of a folder's own files from other folders, tests included.
    pub fn dependents(&self, folder: &str) -> impl Iterator<Item = &Use> {
        self.uses_at(self.incoming.get(folder))
    }

    fn uses_at<'a>(&'a self, positions: Option<&'a Vec<usize>>) -> impl Iterator<Item = &'a Use> {
        positions
            .into_iter()
            .flatten()
            .map(|position| &self.uses[*position])
    }

    /// The declared packages that a folder's own files import.
    pub fn external(&self, folder: &str) -> impl Iterator<Item = &String> {
        self.external.get(folder).into_iter().flatten()
    }

    /// The import cycles, in the languages where load order matters.
    pub fn cycles(&self) -> Vec<Cycle> {
        let graph = self.load_order_graph();
        let components = tarjan_scc(&graph);
        let mut cycles: Vec<Cycle> = components
            .iter()
            .filter_map(|files| shortest_cycle(&graph, files))
            .collect();
        cycles.sort_by(|a, b| a.files.cmp(&b.files));
        cycles
    }

    /// An edge leads from a file to each file that must be loaded before it.
    fn load_order_graph(&self) -> DiGraph<&str, ()> {
        let mut graph: DiGraph<&str, ()> = DiGraph::new();
        let mut nodes = BTreeMap::new();
        for usage in &self.uses {
            if usage.deferred || !can_be_in_a_cycle(&usage.from) {
                continue;
            }
            let from = *nodes
                .entry(&usage.from)
                .or_insert_with(|| graph.add_node(&usage.from));
            let to = *nodes
                .entry(&usage.to)
                .or_insert_with(|| graph.add_node(&usage.to));
            graph.update_edge(from, to, ());
        }
        graph
    }
}

/// Whether the order of loading matters in the language of a file.
pub fn can_be_in_a_cycle(path: &str) -> bool {
    lang::of(path).is_some_and(|language| language.load_order_matters)
}

/// Among files that all reach each other, the shortest cycle through the first by name.
fn shortest_cycle(graph: &DiGraph<&str, ()>, files: &[NodeIndex]) -> Option<Cycle> {
    if files.len() < 2 {
        return None;
    }
    let first = *files.iter().min_by_key(|node| graph[**node])?;
    let leads_back = |node| graph.contains_edge(node, first);
    // Every edge costs 1 and there is no estimate, so A* finds the path with the fewest edges.
    let (_length, nodes) = astar(graph, first, leads_back, |_edge| 1, |_node| 0)?;
    Some(Cycle {
        files: nodes.iter().map(|node| graph[*node].to_owned()).collect(),
        files_involved: files.len(),
    })
}

fn resolve_file(codebase: &Codebase, path: &str) -> FileImports {
    let mut resolved = FileImports::default();
    for import in &codebase.facts(path).imports {
        let mut uses = uses_of(codebase, path, import);
        if uses.is_empty()
            && let Some(dependency) = resolve::dependency(codebase, path, &import.source)
        {
            resolved.external.push(dependency);
        }
        uses.retain(|usage| usage.to != path && codebase.is_own_folder(&usage.folder));
        resolved.uses.extend(uses);
    }
    resolved
}

/// The files of the project that one import uses: its module, and each submodule that it names.
fn uses_of(codebase: &Codebase, from: &str, import: &Import) -> Vec<Use> {
    let mut uses = vec![];
    let mut names = vec![];
    for imported in import.names.iter().filter(|name| !name.is_everything()) {
        match resolve::submodule(codebase, from, &import.source, &imported.name) {
            Some(submodule) => uses.push(new_use(codebase, from, import, submodule.file)),
            None => names.push(imported.shown().to_owned()),
        }
    }
    let takes_only_submodules = !uses.is_empty() && names.is_empty();
    if takes_only_submodules {
        return uses;
    }

    let Some(module) = resolve::import(codebase, from, &import.source) else {
        return uses;
    };
    if let Some(language) = lang::of(from)
        && let Some(item) = (language.imported_item)(&import.source, &module)
    {
        names.push(item);
    }
    uses.push(Use {
        names,
        ..new_use(codebase, from, import, module)
    });
    uses
}

fn new_use(codebase: &Codebase, from: &str, import: &Import, to: String) -> Use {
    let is_folder = codebase.snapshot.tree.was_entered(&to);
    let folder = if is_folder { &to } else { paths::parent(&to) };
    Use {
        from: from.to_owned(),
        folder: folder.to_owned(),
        to,
        names: vec![],
        deferred: import.deferred,
    }
}
