//! Which files use which, and the cycles among them.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use petgraph::algo::{astar, tarjan_scc};
use petgraph::graph::{DiGraph, NodeIndex};
use rayon::prelude::*;

use crate::base::paths;
use crate::classify;
use crate::codebase::source::{Import, Language};
use crate::codebase::{Codebase, on_own_threads};

/// One file's use of another, or of a whole folder.
#[derive(Debug)]
pub struct Use {
    pub from: String,
    pub to: String,
    /// The folder that `to` is, or is in.
    pub folder: String,
    pub names: Vec<String>,
    deferred: bool,
}

#[derive(Debug)]
pub struct Cycle {
    /// The shortest way from the first file back to itself.
    pub files: Vec<String>,
    /// How many files all reach each other.
    pub tangled: usize,
}

#[derive(Debug, Default)]
pub struct Graph {
    uses: Vec<Use>,
    /// Positions in `uses`, by the folder at each end.
    leaving: HashMap<String, Vec<usize>>,
    arriving: HashMap<String, Vec<usize>>,
    external: HashMap<String, BTreeSet<String>>,
}

impl Graph {
    /// What a folder's own files, but its tests, use in other folders.
    pub fn dependencies(&self, folder: &str) -> impl Iterator<Item = &Use> {
        self.at(&self.leaving, folder).filter(|one| {
            !classify::is_test(&one.from)
                || classify::is_test(&format!("{}/", paths::parent(&one.from)))
        })
    }

    /// The uses of a folder's own files from other folders, tests included.
    pub fn dependents(&self, folder: &str) -> impl Iterator<Item = &Use> {
        self.at(&self.arriving, folder)
    }

    fn at<'a>(
        &'a self,
        end: &'a HashMap<String, Vec<usize>>,
        folder: &str,
    ) -> impl Iterator<Item = &'a Use> + use<'a> {
        end.get(folder)
            .into_iter()
            .flatten()
            .map(|position| &self.uses[*position])
    }

    /// The declared packages that a folder's own files import.
    pub fn external(&self, folder: &str) -> impl Iterator<Item = &String> {
        self.external.get(folder).into_iter().flatten()
    }

    /// Only in Python and JavaScript, where the order of loading matters.
    pub fn cycles(&self) -> Vec<Cycle> {
        let (mut graph, mut nodes) = (DiGraph::<&str, ()>::new(), BTreeMap::new());
        for one in self
            .uses
            .iter()
            .filter(|one| !one.deferred && can_be_in_a_cycle(&one.from))
        {
            let [from, to] = [&one.from, &one.to]
                .map(|path| *nodes.entry(path).or_insert_with(|| graph.add_node(path)));
            graph.update_edge(from, to, ());
        }
        let shortest = |tangle: Vec<NodeIndex>| {
            let first = tangle
                .iter()
                .copied()
                .min_by_key(|node| graph[*node])
                .filter(|_| tangle.len() > 1)?;
            let (_, way) = astar(
                &graph,
                first,
                |node| graph.contains_edge(node, first),
                |_| 1,
                |_| 0,
            )?;
            Some(Cycle {
                files: way.iter().map(|node| graph[*node].to_owned()).collect(),
                tangled: tangle.len(),
            })
        };
        let mut cycles: Vec<Cycle> = tarjan_scc(&graph)
            .into_iter()
            .filter_map(shortest)
            .collect();
        cycles.sort_by(|a, b| a.files.cmp(&b.files));
        cycles
    }
}

/// Whether the order of loading matters in the language of a file.
pub fn can_be_in_a_cycle(path: &str) -> bool {
    matches!(
        Language::of(path),
        Some(Language::Python | Language::Script)
    )
}

impl Codebase {
    pub fn graph(&self) -> &Graph {
        self.known.graph.get_or_init(|| {
            let read = |from: &String| {
                let (mut uses, mut external) = (vec![], vec![]);
                for import in &self.facts(from).imports {
                    let own = self.uses(from, import);
                    external.extend(
                        own.is_empty()
                            .then(|| self.dependency_of(from, &import.source))
                            .flatten(),
                    );
                    uses.extend(
                        own.into_iter()
                            .filter(|one| one.to != *from && classify::is_own(&one.folder)),
                    );
                }
                (uses, external)
            };
            let mut graph = Graph::default();
            for (from, (uses, external)) in self.sources().iter().zip(on_own_threads(|| {
                self.sources()
                    .par_iter()
                    .with_max_len(4)
                    .map(read)
                    .collect::<Vec<_>>()
            })) {
                graph
                    .external
                    .entry(paths::parent(from).into())
                    .or_default()
                    .extend(external);
                for one in uses {
                    if one.folder != paths::parent(from) {
                        graph
                            .leaving
                            .entry(paths::parent(from).into())
                            .or_default()
                            .push(graph.uses.len());
                        graph
                            .arriving
                            .entry(one.folder.clone())
                            .or_default()
                            .push(graph.uses.len());
                    }
                    graph.uses.push(one);
                }
            }
            graph
        })
    }

    fn uses(&self, from: &str, import: &Import) -> Vec<Use> {
        let to = |to: String, names: Vec<String>| {
            let folder = if self.snapshot.tree.was_entered(&to) {
                &to
            } else {
                paths::parent(&to)
            }
            .to_owned();
            Use {
                from: from.to_owned(),
                to,
                folder,
                names,
                deferred: import.deferred,
            }
        };
        let (mut uses, mut names) = (vec![], vec![]);
        for (name, local) in import
            .names
            .iter()
            .filter(|(name, _)| !["", "*"].contains(&name.as_str()))
        {
            match self.submodule(from, &import.source, name) {
                Some(module) => uses.push(to(module, vec![])),
                None => names.push(if name == "default" { local } else { name }.clone()),
            }
        }
        if let Some(module) = self
            .resolve_import(from, &import.source)
            .filter(|_| uses.is_empty() || !names.is_empty())
        {
            names.extend(item_in_path(from, &import.source, &module));
            uses.push(to(module, names));
        }
        uses
    }

    /// In `from a import b`, the file of `b` when that is a module.
    pub fn submodule(&self, from: &str, package: &str, name: &str) -> Option<String> {
        let dot = if package.ends_with('.') { "" } else { "." };
        (Language::of(from)? == Language::Python)
            .then(|| self.resolve_import(from, &format!("{package}{dot}{name}")))?
    }
}

/// Rust and Java name what they import as a step of the path: the first one after the module.
fn item_in_path(from: &str, source: &str, module: &str) -> Option<String> {
    let steps: Vec<&str> = source
        .split([':', '.'])
        .filter(|step| !step.is_empty())
        .collect();
    let own = if paths::stem(module) == "mod" {
        paths::name(paths::parent(module))
    } else {
        paths::stem(module)
    };
    let after_module = steps
        .iter()
        .rposition(|step| [own, "crate", "super", "self"].contains(step))
        .unwrap_or_default()
        + 1;
    match Language::of(from)? {
        Language::Rust => steps.get(after_module).map(|name| name.to_string()),
        Language::Java => paths::extension(module).map(|_| own.to_owned()),
        _ => None,
    }
}
