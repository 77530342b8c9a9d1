//! Tells the web addresses of the project's own files from those of other repositories.

use crate::base::inputs::Derived;
use crate::base::paths;
use crate::base::text::pattern;
use crate::git::Repo;
use crate::markdown::FileAddress;
use crate::snapshot::{Layer, Snapshot};

/// Where the project is published.
#[derive(Default)]
pub(super) struct Hosting {
    /// Each is like `github.com/owner/name`.
    repositories: Derived<Vec<String>>,
    main_branches: Derived<Vec<String>>,
}

/// Whether an address is of this repository's main branch.
pub(super) fn is_own(snapshot: &Snapshot, address: &FileAddress) -> bool {
    let Some(repo) = snapshot.repo().filter(|_| snapshot.layer == Layer::Project) else {
        return false;
    };
    let hosting = &snapshot.links.hosting;
    let own = hosting
        .repositories
        .get_or_init(|| repositories(snapshot, repo));
    own.contains(&address.repository())
        && hosting
            .main_branches
            .get_or_init(|| repo.main_branch_names())
            .iter()
            .any(|name| name == address.branch)
}

fn repositories(snapshot: &Snapshot, repo: &Repo) -> Vec<String> {
    let urls = repo.remote_urls();
    let mut remotes: Vec<String> = urls.iter().filter_map(|url| repository(url)).collect();
    let mut declared: Vec<String> = in_manifests(snapshot)
        .iter()
        .filter_map(|url| repository(url))
        .collect();
    // A project that began as a copy of another may still have that one's manifest.
    declared.retain(|one| {
        remotes.is_empty()
            || remotes
                .iter()
                .any(|other| paths::name(one) == paths::name(other))
    });
    remotes.append(&mut declared);
    remotes
}

/// The addresses that the root's manifests give as their own.
fn in_manifests(snapshot: &Snapshot) -> Vec<String> {
    let text = |name: &str| snapshot.text_unless_link(name);
    let mut urls = vec![];
    urls.extend(text("go.mod").and_then(|text| in_go_mod(&text)));
    urls.extend(text("package.json").and_then(|text| in_package_json(&text)));
    for text in ["Cargo.toml", "pyproject.toml"]
        .into_iter()
        .filter_map(text)
    {
        urls.extend(in_toml(&text).unwrap_or_default());
    }
    urls
}

fn in_go_mod(text: &str) -> Option<String> {
    let module = text.lines().find_map(|line| line.strip_prefix("module "))?;
    let module = pattern!("/v[0-9]+$").replace(module.split_whitespace().next()?, "");
    Some(format!("https://{module}"))
}

fn in_package_json(text: &str) -> Option<String> {
    let manifest: serde_json::Value = serde_json::from_str(text).ok()?;
    let repository = manifest.get("repository")?;
    let url = repository.get("url").unwrap_or(repository).as_str()?;
    Some(match url.split_once(':') {
        None => format!("https://github.com/{url}"),
        Some((host @ ("github" | "gitlab"), project)) => format!("https://{host}.com/{project}"),
        Some(_) => url.to_owned(),
    })
}

fn in_toml(text: &str) -> Option<Vec<String>> {
    const TABLES: [&str; 4] = [
        "package",
        "workspace.package",
        "project.urls",
        "tool.poetry",
    ];
    const KEYS: [&str; 6] = [
        "repository",
        "source",
        "source code",
        "code",
        "github",
        "homepage",
    ];

    let manifest: toml::Value = toml::from_str(text).ok()?;
    let table = |path: &str| {
        path.split('.')
            .try_fold(&manifest, |it, key| it.get(key))?
            .as_table()
    };
    let entries = TABLES.into_iter().filter_map(table).flatten();
    let own = entries.filter(|(key, _)| KEYS.contains(&key.to_lowercase().as_str()));
    Some(
        own.filter_map(|(_, url)| url.as_str().map(str::to_owned))
            .collect(),
    )
}

/// `github.com/owner/name` for a URL in any of git's forms. `None` for a folder on this machine.
fn repository(url: &str) -> Option<String> {
    let form =
        pattern!(r"^(?:[a-z+]+://(?:[^/]*@)?([^/:]+)(?::[0-9]+)?/|[^/@]+@([^/:]+):)([^#?]+)");
    let parts = form.captures(url)?;
    let host = parts
        .get(1)
        .or(parts.get(2))?
        .as_str()
        .trim_start_matches("www.");
    let project = parts[3].trim_matches('/').trim_end_matches(".git");
    Some(format!("{host}/{project}").to_lowercase())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_remote_is_read_in_each_of_gits_forms() {
        for url in [
            "git@github.com:Potters/kiln.git",
            "git+https://github.com/potters/kiln.git#main",
            "ssh://git@github.com:22/potters/kiln/",
        ] {
            assert_eq!(repository(url).unwrap(), "github.com/potters/kiln");
        }
        assert_eq!(repository("/srv/potters/kiln.git"), None);
    }
}
