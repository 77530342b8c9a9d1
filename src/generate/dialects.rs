//! How each dialect is written: its file name, which folders get an index, and the parts of the page.

use super::descriptions::{full_stop_after, own_sentence};
use super::facts::{files, modules, profile};
use super::item_list::{ItemKind, ItemList};
use super::page::{Page, Part};
use crate::base::paths;
use crate::base::text::today;
use crate::classify::descriptions::is_minified;
use crate::classify::{file_names, file_types};
use crate::codebase::Codebase;
use crate::index::{Coverage, Dialect, dialect};
use crate::markdown::escape;
use crate::snapshot::inventory;

/// How `index` writes one dialect.
pub struct IndexFormat {
    pub dialect: &'static Dialect,
    file_name: &'static str,
    /// Whether its facts need every source parsed first.
    pub needs_imports: bool,
    /// Whether the folders below the one that was asked for get new files too.
    pub in_subfolders: bool,
    indexed_folders: IndexedFolders,
    page: fn(&PageRequest) -> Page,
    /// A page at the root that leads to the others.
    pub overview: Option<fn(&Codebase) -> Page>,
}

/// Which folders get an index.
enum IndexedFolders {
    /// Folders with a subfolder or a handwritten file.
    WithHandwrittenFiles,
    /// Folders with anything that the dialect lists.
    NotEmpty,
    /// Folders that count as modules of code.
    Modules,
}

static FORMATS: [IndexFormat; 5] = [
    IndexFormat {
        dialect: &dialect::CLAUDE,
        file_name: "CLAUDE.md",
        needs_imports: false,
        in_subfolders: true,
        indexed_folders: IndexedFolders::WithHandwrittenFiles,
        page: claude_page,
        overview: None,
    },
    IndexFormat {
        dialect: &dialect::AGENTS,
        file_name: "AGENTS.md",
        needs_imports: true,
        in_subfolders: true,
        indexed_folders: IndexedFolders::WithHandwrittenFiles,
        page: agents_page,
        overview: None,
    },
    IndexFormat {
        dialect: &dialect::STRUCTURE,
        file_name: "STRUCTURE.md",
        needs_imports: false,
        in_subfolders: true,
        indexed_folders: IndexedFolders::NotEmpty,
        page: structure_page,
        overview: None,
    },
    IndexFormat {
        dialect: &dialect::SUMMARY,
        file_name: "index.md",
        needs_imports: false,
        in_subfolders: false,
        indexed_folders: IndexedFolders::NotEmpty,
        page: summary_page,
        overview: None,
    },
    IndexFormat {
        dialect: &dialect::MODULE,
        file_name: "INDEX.md",
        needs_imports: true,
        in_subfolders: true,
        indexed_folders: IndexedFolders::Modules,
        page: module_page,
        overview: Some(module_map),
    },
];

/// The dialects that `index` can write in a project.
pub static WRITABLE: [&Dialect; FORMATS.len()] = [
    FORMATS[0].dialect,
    FORMATS[1].dialect,
    FORMATS[2].dialect,
    FORMATS[3].dialect,
    FORMATS[4].dialect,
];

/// The name of a dialect's files. A numbered index has no format here, since `edit` writes it.
pub fn file_name(dialect: &Dialect) -> &'static str {
    IndexFormat::of(dialect).map_or("INDEX.md", |format| format.file_name)
}

impl IndexFormat {
    pub fn of(dialect: &Dialect) -> Option<&'static Self> {
        FORMATS.iter().find(|format| format.dialect.is(dialect))
    }

    pub fn path_in(&self, folder: &str) -> String {
        paths::join(folder, self.file_name)
    }

    /// Whether a folder with no file of this dialect should get one.
    pub fn wants_page(&self, codebase: &Codebase, folder: &str) -> bool {
        let snapshot = &codebase.snapshot;
        match self.indexed_folders {
            IndexedFolders::WithHandwrittenFiles => {
                inventory::listable(snapshot, folder, Coverage::Everything)
                    .iter()
                    .any(|path| snapshot.tree.was_entered(path) || is_handwritten(path))
            }
            IndexedFolders::NotEmpty => {
                !inventory::listable(snapshot, folder, self.dialect.coverage).is_empty()
            }
            IndexedFolders::Modules => modules::is_module(codebase, folder),
        }
    }

    /// `has_page` tells which folders have, or will have, a file of this dialect.
    pub fn page(&self, codebase: &Codebase, folder: &str, has_page: &dyn Fn(&str) -> bool) -> Page {
        (self.page)(&PageRequest {
            codebase,
            format: self,
            folder,
            title: title(codebase, folder),
            has_page,
        })
    }
}

fn is_handwritten(path: &str) -> bool {
    !file_types::has_binary_extension(path)
        && !file_names::is_boilerplate(path)
        && !is_minified(path)
}

/// The inputs for building one folder's page.
struct PageRequest<'a> {
    codebase: &'a Codebase,
    format: &'a IndexFormat,
    folder: &'a str,
    title: String,
    has_page: &'a dyn Fn(&str) -> bool,
}

impl PageRequest<'_> {
    fn path(&self) -> String {
        self.format.path_in(self.folder)
    }

    fn list(
        &self,
        kind: ItemKind,
        heading: &'static str,
        columns: &'static [&'static str],
    ) -> Part {
        Part::Items(ItemList {
            heading,
            kind,
            coverage: self.format.dialect.coverage,
            columns,
        })
    }
}

fn claude_page(request: &PageRequest) -> Page {
    let mut parts = vec![
        request.list(ItemKind::Files, "Files", &["File", "What", "When to read"]),
        request.list(
            ItemKind::Folders,
            "Subdirectories",
            &["Directory", "What", "When to read"],
        ),
    ];
    if request.folder.is_empty() {
        parts.push(Part::facts("Build", profile::BUILD));
        parts.push(Part::facts("Test", profile::TEST));
    }
    Page {
        path: request.path(),
        opening: opening(request.codebase, request.folder, &request.title, "")
            + &imports_of_agents_files(request),
        parts,
        closing: "",
    }
}

/// Claude Code stops loading AGENTS.md files once there is a CLAUDE.md, so a new one imports those
/// that no other CLAUDE.md stands beside.
fn imports_of_agents_files(request: &PageRequest) -> String {
    let folder = request.folder;
    let mut imports = String::new();
    for above in paths::ancestors(folder).take_while(|it| *it == folder || !(request.has_page)(it))
    {
        let path = paths::join(above, "AGENTS.md");
        if request
            .codebase
            .snapshot
            .tree
            .node(&path)
            .is_some_and(|node| !node.ignored)
        {
            imports.insert_str(0, &format!("\n@{}\n", paths::relative(folder, &path)));
        }
    }
    imports
}

fn agents_page(request: &PageRequest) -> Page {
    let folder = request.folder;
    let mut head = String::new();
    let mut above = paths::ancestors(folder).skip(1);
    if let Some(parent) = above.find(|above| (request.has_page)(above)) {
        let link = paths::relative(folder, &request.format.path_in(parent));
        head += &format!("<!-- Parent: {link} -->\n");
    }
    let today = today();
    head += &format!("<!-- Generated: {today} | Updated: {today} -->\n\n");

    Page {
        path: request.path(),
        opening: head + &opening(request.codebase, folder, &request.title, "## Purpose\n\n"),
        parts: vec![
            request.list(ItemKind::Files, "Key Files", &["File", "Description"]),
            request.list(
                ItemKind::Folders,
                "Subdirectories",
                &["Directory", "Purpose"],
            ),
            Part::facts("Internal Dependencies", modules::DEPENDENCIES),
            Part::facts("External Dependencies", modules::PACKAGES),
        ],
        closing: "<!-- MANUAL: what is below this line is never rewritten -->\n",
    }
}

fn structure_page(request: &PageRequest) -> Page {
    const NOTICE: &str = "*Generated by `ctx index`. The entries follow the disk, and the summaries are yours to edit.*";
    let title = if request.folder.is_empty() {
        "Structure"
    } else {
        &request.title
    };
    Page {
        path: request.path(),
        opening: format!("# {title}\n\n{NOTICE}\n"),
        parts: vec![
            request.list(ItemKind::Folders, "Folders", &[]),
            request.list(ItemKind::Files, "Files", &[]),
        ],
        closing: "",
    }
}

fn summary_page(request: &PageRequest) -> Page {
    let is_code = files::is_mostly_code(&request.codebase.snapshot, request.folder);
    let kind = if is_code { "code" } else { "content" };
    let contents = if is_code {
        files::SOURCES
    } else {
        files::DOCUMENTS
    };
    Page {
        path: request.path(),
        opening: format!("# Index: {}\n", request.title),
        parts: vec![
            Part::Notice {
                line: format!("> Auto-generated {kind} index. Last indexed: {}", today()),
                // This is the start of both "code" and "content".
                skip_if_contains: "auto-generated co",
            },
            Part::facts("Key Facts", files::KEY_FACTS),
            Part::facts("Likely Duplicates", files::DUPLICATES),
            Part::facts("Table of Contents", contents),
        ],
        closing: "",
    }
}

fn module_page(request: &PageRequest) -> Page {
    let title = format!("Module: {}", request.title);
    Page {
        path: request.path(),
        opening: opening(request.codebase, request.folder, &title, ""),
        parts: vec![
            Part::untitled_facts(modules::FAN),
            Part::facts("Public API", modules::PUBLIC_API),
            Part::facts("Dependencies", modules::DEPENDENCIES),
            Part::facts("Dependents", modules::DEPENDENTS),
            Part::facts("Tests", modules::TESTS),
        ],
        closing: "<!-- For a person to add: Interface Contract, Modification Risk, Task Routing -->\n",
    }
}

/// The root AGENTS.md, which lists the modules.
fn module_map(codebase: &Codebase) -> Page {
    Page {
        path: "AGENTS.md".into(),
        opening: opening(codebase, paths::ROOT, &title(codebase, paths::ROOT), ""),
        parts: vec![
            Part::facts("Build", profile::BUILD),
            Part::facts("Test", profile::TEST),
            Part::facts("Module Map", modules::MODULES),
        ],
        closing: "",
    }
}

/// A folder's name, or at the root the project's, as markdown.
pub fn title(codebase: &Codebase, folder: &str) -> String {
    let name = if folder.is_empty() {
        codebase.name_of(paths::ROOT)
    } else {
        let absolute = codebase.snapshot.absolute(folder);
        absolute
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    };
    // Escape double underscores, or `__init__` would be shown in bold.
    escape::inline(&name).replace("__", "\\_\\_")
}

/// The title, then `label` and the folder's description, if it has one.
fn opening(codebase: &Codebase, folder: &str, title: &str, label: &str) -> String {
    let about = own_sentence(codebase, folder);
    if about.is_empty() {
        return format!("# {title}\n");
    }
    format!(
        "# {title}\n\n{label}{}{}\n",
        escape::paragraph(&about),
        full_stop_after(&about)
    )
}
