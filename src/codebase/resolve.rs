//! Where an import leads: to a file of the project, or to a package that a manifest declares.

use std::collections::HashMap;

use crate::base::paths;
use crate::base::text::pattern;
use crate::codebase::Codebase;
use crate::codebase::source::Language;
use crate::snapshot::Kind;

const SCRIPT_ENDINGS: [&str; 9] = [
    "ts", "tsx", "js", "jsx", "mjs", "cjs", "d.ts", "vue", "svelte",
];

/// The folders that absolute imports start from.
#[derive(Default)]
pub(super) struct Roots {
    /// By name, the folders that hold a top-level Python package of that name.
    python: HashMap<String, Vec<String>>,
    /// By the folder of a tsconfig, what each start of an import stands for.
    aliases: HashMap<String, Vec<(String, String)>>,
}

impl Codebase {
    /// The file, or in Go and for a whole package the folder, that `source` means in the file `from`.
    pub fn resolve_import(&self, from: &str, source: &str) -> Option<String> {
        match Language::of(from)? {
            Language::Rust => self.rust_module(from, source),
            Language::Python => self.python_module(from, source),
            Language::Script => self.script_module(from, source),
            Language::Go => self
                .packages()
                .iter()
                .filter(|module| module.is("go.mod") && !module.name.is_empty())
                .find_map(|module| {
                    Some(paths::join(
                        module.folder(),
                        paths::within(source, &module.name)?,
                    ))
                    .filter(|folder| self.snapshot.tree.was_entered(folder))
                }),
            Language::Java => {
                let path = source.replace('.', "/");
                let named = |tail: &str| self.snapshot.tree.ending_with(tail).next();
                named(&format!("{path}.java"))
                    .or_else(|| named(&format!("{}.java", paths::parent(&path))))
                    .or_else(|| named(&path))
            }
        }
    }

    /// The declared dependency that an import comes from.
    pub fn dependency_of(&self, from: &str, source: &str) -> Option<String> {
        let top = source.split(['.', ':']).next()?.replace('_', "-");
        let provides = |name: &&String| match Language::of(from) {
            Some(Language::Script | Language::Go) => paths::within(source, name).is_some(),
            _ => name.replace('_', "-").eq_ignore_ascii_case(&top),
        };
        self.packages_of(from)
            .flat_map(|package| &package.dependencies)
            .find(provides)
            .cloned()
    }

    fn first_file(&self, candidates: impl IntoIterator<Item = String>) -> Option<String> {
        candidates.into_iter().find(|path| {
            self.snapshot
                .tree
                .node(path)
                .is_some_and(|node| node.kind == Kind::File && !node.ignored)
        })
    }

    fn roots(&self) -> &Roots {
        self.known.roots.get_or_init(|| {
            let mut roots = Roots::default();
            for package in self
                .sources()
                .iter()
                .filter_map(|path| path.strip_suffix("/__init__.py"))
            {
                if !self.is_python_package(paths::parent(package)) {
                    roots
                        .python
                        .entry(paths::name(package).into())
                        .or_default()
                        .push(paths::parent(package).into());
                }
            }
            for config in self.snapshot.tree.files(|name| {
                (name.starts_with("tsconfig") || name == "jsconfig.json") && name.ends_with(".json")
            }) {
                let aliases = self
                    .snapshot
                    .text(&config)
                    .ok()
                    .and_then(|text| aliases(paths::parent(&config), &text.content));
                roots
                    .aliases
                    .entry(paths::parent(&config).into())
                    .or_default()
                    .extend(aliases.unwrap_or_default());
            }
            roots
        })
    }

    fn is_python_package(&self, folder: &str) -> bool {
        self.snapshot
            .tree
            .node(&paths::join(folder, "__init__.py"))
            .is_some()
    }

    fn python_module(&self, from: &str, source: &str) -> Option<String> {
        let name = source.trim_start_matches('.');
        let (dots, path) = (source.len() - name.len(), name.replace('.', "/"));
        let below = |root: &str| {
            let path = paths::join(root, &path);
            self.first_file([format!("{path}.py"), paths::join(&path, "__init__.py")])
        };
        let mut above = paths::ancestors(paths::parent(from));
        if dots > 0 {
            return below(above.nth(dots - 1)?);
        }
        let near = above
            .filter(|folder| !self.is_python_package(folder))
            .find_map(|folder| below(folder).or_else(|| below(&paths::join(folder, "src"))));
        // A package elsewhere is meant only if it is the one of its name, and not some folder's `tests` or `utils`.
        near.or_else(
            || match &self.roots().python.get(name.split('.').next()?)?[..] {
                [only]
                    if self.packages().iter().any(|package| {
                        [package.folder(), &paths::join(package.folder(), "src")]
                            .contains(&only.as_str())
                    }) =>
                {
                    below(only)
                }
                _ => None,
            },
        )
    }

    fn script_module(&self, from: &str, source: &str) -> Option<String> {
        let file = |path: String| {
            // TypeScript writes `.js` for its own files.
            let bare = [".js", ".jsx", ".mjs"]
                .iter()
                .find_map(|ending| path.strip_suffix(ending))
                .unwrap_or(&path)
                .to_owned();
            let stems = [bare.clone(), format!("{bare}/index")];
            self.first_file(
                [path].into_iter().chain(
                    stems
                        .iter()
                        .flat_map(|stem| SCRIPT_ENDINGS.map(|ending| format!("{stem}.{ending}"))),
                ),
            )
        };
        if source.starts_with('.') {
            return file(paths::join(paths::parent(from), source));
        }
        let configured = paths::ancestors(paths::parent(from))
            .filter_map(|folder| self.roots().aliases.get(folder))
            .flatten()
            .cloned();
        let home = self
            .packages_of(from)
            .next()
            .map_or("", |package| package.folder());
        let usual = [("@/", "src"), ("~/", "src"), ("$lib/", "src/lib")]
            .map(|(start, folder)| (start.to_owned(), paths::join(home, folder)));
        let member = || {
            self.packages().iter().find(|package| {
                package.is("package.json")
                    && !package.name.is_empty()
                    && package.folder() != home
                    && paths::within(source, &package.name).is_some()
            })
        };
        configured
            .chain(usual)
            .find_map(|(start, folder)| file(paths::join(&folder, source.strip_prefix(&start)?)))
            .or_else(|| member().map(|package| package.folder().to_owned()))
    }

    fn rust_module(&self, from: &str, source: &str) -> Option<String> {
        let module = |path: &str| {
            self.first_file([
                format!("{path}.rs"),
                format!("{path}/mod.rs"),
                format!("{path}/lib.rs"),
                format!("{path}/main.rs"),
            ])
        };
        let own = if ["mod", "lib", "main"].contains(&paths::stem(from)) {
            paths::parent(from)
        } else {
            from.strip_suffix(".rs")?
        };
        let crates = || {
            self.packages()
                .iter()
                .filter(|package| package.is("Cargo.toml"))
        };
        let (first, rest) = source.split_once("::").unwrap_or((source, ""));
        let mut at = match first {
            "crate" => paths::join(
                self.packages_of(from)
                    .find(|package| package.is("Cargo.toml"))?
                    .folder(),
                "src",
            ),
            "self" => own.to_owned(),
            "super" => paths::parent(own).to_owned(),
            _ if module(&paths::join(own, first)).is_some() => paths::join(own, first),
            _ => paths::join(
                crates()
                    .find(|package| package.name.replace('-', "_") == first)?
                    .folder(),
                "src",
            ),
        };
        for step in rest.split("::") {
            let next = if step == "super" {
                paths::parent(&at).to_owned()
            } else {
                paths::join(&at, step)
            };
            if module(&next).is_none() {
                break;
            }
            at = next;
        }
        module(&at)
    }
}

/// A tsconfig may hold comments, so its `paths` are read by their shape.
fn aliases(folder: &str, config: &str) -> Option<Vec<(String, String)>> {
    let base = pattern!(r#""baseUrl"\s*:\s*"([^"]*)""#)
        .captures(config)
        .map(|found| paths::join(folder, &found[1]));
    let paths_at = config.find("\"paths\"").unwrap_or(config.len());
    let entries = pattern!(r#""([^"*]+)\*?"\s*:\s*\[\s*"([^"*]*)\*?""#);
    let table = config[paths_at..].split('}').next()?;
    let listed = entries.captures_iter(table).map(|entry| {
        (
            entry[1].to_owned(),
            paths::join(base.as_deref().unwrap_or(folder), &entry[2]),
        )
    });
    Some(
        listed
            .chain(base.clone().map(|base| (String::new(), base)))
            .collect(),
    )
}
