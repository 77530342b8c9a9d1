//! The value of each name in a scaffold's templates.

use serde_json::Value;

use crate::base::paths;
use crate::codebase::Codebase;
use crate::generate::descriptions::{full_stop_after, own_sentence};
use crate::generate::facts::profile;
use crate::markdown::escape;
use crate::snapshot::Snapshot;

/// The path and link text of each page that a scaffold links to, if the page exists.
const GUIDES: [(&str, &str); 14] = [
    ("INSTALL.md", "Installing"),
    ("USAGE.md", "Usage"),
    ("ARCHITECTURE.md", "Architecture"),
    ("STRUCTURE.md", "Structure"),
    ("docs/DESIGN.md", "Design"),
    ("docs/FRONTEND.md", "Front end"),
    ("docs/PLANS.md", "Plans"),
    ("docs/design-docs/index.md", "Design documents"),
    ("docs/product-specs/index.md", "Product specifications"),
    ("docs/references/README.md", "References"),
    ("DEPLOY.md", "Deploying"),
    ("CONTRIBUTING.md", "Contributing"),
    ("SECURITY.md", "Security"),
    ("CHANGELOG.md", "Changelog"),
];

/// The value of a name in the template of the page at `path`, which is about `folder`.
pub fn value(codebase: &Codebase, folder: &str, path: &str, name: &str) -> Value {
    let snapshot = &codebase.snapshot;
    match name {
        "name" => escape::literal(&codebase.name_of(folder)).into(),
        "about" => about(codebase, folder).into(),
        "guides" => guide_links(snapshot, folder, path).into(),
        // Claude Code does not read AGENTS.md once there is a CLAUDE.md.
        "imports_agents" => {
            Value::Bool(paths::name(path) == "CLAUDE.md" && has_page(snapshot, folder, "AGENTS.md"))
        }
        _ => marked_block(codebase, path, &name.replace('_', "-")).into(),
    }
}

/// A sentence that describes a folder, from its manifest or else from its own files.
fn about(codebase: &Codebase, folder: &str) -> String {
    let described = codebase
        .packages_in(folder)
        .find(|package| !package.description.is_empty());
    let mut words = match described {
        Some(package) => escape::literal(&package.description).replace(" @", " \\@"),
        None => escape::inline(&own_sentence(codebase, folder)),
    };
    words += full_stop_after(&words);
    escape::line_start(words)
}

fn guide_links(snapshot: &Snapshot, folder: &str, path: &str) -> String {
    let mut links = String::new();
    for (page, title) in GUIDES {
        if page != path && has_page(snapshot, folder, page) {
            let destination = paths::relative(paths::parent(path), &paths::join(folder, page));
            links += &format!("- [{title}]({destination})\n");
        }
    }
    links
}

fn has_page(snapshot: &Snapshot, folder: &str, page: &str) -> bool {
    let node = snapshot.tree.node(&paths::join(folder, page));
    node.is_some_and(|node| !node.ignored)
}

/// A block of the profile with its marker. Empty when it has no facts.
fn marked_block(codebase: &Codebase, path: &str, name: &str) -> String {
    match profile::block(codebase, path, name) {
        Some(block) if !block.is_empty() => block.text_with_marker(name),
        _ => String::new(),
    }
}
