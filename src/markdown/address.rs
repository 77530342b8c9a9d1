//! Web addresses of a repository's files, as GitHub and GitLab write them.

use super::link::{Link, LinkKind};
use super::{Document, holding};

const RAW_HOST: &str = "raw.githubusercontent.com/";

/// An address such as `https://github.com/owner/name/blob/main/docs/a.md`.
#[derive(Debug, PartialEq)]
pub struct FileAddress<'a> {
    host: &'a str,
    /// Such as `owner/name`.
    project: &'a str,
    pub branch: &'a str,
    /// All that stands before the file's path.
    pub prefix: &'a str,
}

impl<'a> FileAddress<'a> {
    pub fn parse(url: &'a str) -> Option<Self> {
        let rest = url.strip_prefix("https://");
        let rest = rest.or_else(|| url.strip_prefix("http://"))?;
        let (host, project, rest) = if let Some(rest) = rest.strip_prefix(RAW_HOST) {
            let (project, rest) = split_project(rest)?;
            ("github.com", project, rest)
        } else {
            let (host, rest) = rest.split_once('/')?;
            // GitLab's groups nest, so it marks where the project's name ends.
            let (project, rest) = rest.split_once("/-/").or_else(|| split_project(rest))?;
            let (view, rest) = rest.split_once('/')?;
            if !matches!(view, "blob" | "tree" | "raw") {
                return None;
            }
            (host.trim_start_matches("www."), project, rest)
        };
        let (branch, path) = rest.trim_start_matches("refs/heads/").split_once('/')?;
        Some(Self {
            host,
            project,
            branch,
            prefix: &url[..url.len() - path.len()],
        })
    }

    /// Such as `github.com/owner/name`, in lower case.
    pub fn repository(&self) -> String {
        format!("{}/{}", self.host, self.project).to_lowercase()
    }
}

/// Splits `owner/name/rest` after the name.
fn split_project(path: &str) -> Option<(&str, &str)> {
    let (slash, _) = path.match_indices('/').nth(1)?;
    Some((&path[..slash], &path[slash + 1..]))
}

/// The addresses of files that stand by themselves, in text or in a command.
pub(super) fn bare_links(doc: &Document, source: &str) -> Vec<Link> {
    let mut links = vec![];
    for start in memchr::memmem::find_iter(source.as_bytes(), "https://") {
        if doc.has_link_at(start) || holding(&doc.html, start, |html| html).is_some() {
            continue;
        }
        let is_in_url = |c: char| c.is_ascii_alphanumeric() || ":._~%/#?=+@${}*-".contains(c);
        let after = source[start..].trim_start_matches(is_in_url);
        let url = source[start..source.len() - after.len()].trim_end_matches(['.', ':', '?', '*']);
        let is_cut_short = after.starts_with(|c: char| c.is_alphanumeric() || "<([\\&".contains(c));
        if !is_cut_short && FileAddress::parse(url).is_some() {
            links.push(Link::plain(
                LinkKind::Address,
                source,
                start..start + url.len(),
            ));
        }
    }
    links
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_form_names_its_repository_and_branch() {
        for (prefix, repository) in [
            ("https://www.github.com/A/b/tree/main/", "github.com/a/b"),
            (
                "https://raw.githubusercontent.com/a/b/refs/heads/main/",
                "github.com/a/b",
            ),
            ("https://gitlab.com/a/b/c/-/raw/main/", "gitlab.com/a/b/c"),
        ] {
            let url = format!("{prefix}docs/a.md");
            let address = FileAddress::parse(&url).unwrap();
            assert_eq!((address.prefix, address.branch), (prefix, "main"));
            assert_eq!(address.repository(), repository);
        }
        assert_eq!(
            FileAddress::parse("https://github.com/a/b/pull/1/files"),
            None
        );
    }
}
