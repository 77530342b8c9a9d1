//! Recognising documentation sites, their links, and standard pages such as the README.

use crate::base::paths;

/// Prefixes of the names of site generators' settings files and folders.
const GENERATOR_CONFIGS: [&str; 12] = [
    "mkdocs.y",
    "docusaurus.config",
    "_config.y",
    "book.toml",
    "mint.json",
    "docs.json",
    "astro.config",
    "hugo.",
    ".vitepress",
    ".vuepress",
    "conf.py",
    "_sidebar.md",
];
const CONTENT_FOLDERS: [&str; 7] = ["docs", "doc", "content", "pages", "website", "site", "blog"];
/// The kinds of file that a generator turns into a page.
const SOURCE_EXTENSIONS: [&str; 4] = ["md", "mdx", "rst", "ipynb"];
const TOP_LEVEL_DOMAINS: [&str; 5] = ["com", "org", "io", "dev", "net"];
/// A browser or GitHub knows these fragments without any heading.
const BUILT_IN_FRAGMENTS: [&str; 3] = ["", "top", "readme"];

/// A folder with one of these is a website, whatever it is built with.
pub const HOME_PAGES: [&str; 3] = ["index.html", "public/index.html", "src/index.html"];

pub fn is_generator_config(name: &str) -> bool {
    GENERATOR_CONFIGS
        .iter()
        .any(|start| name.starts_with(start))
}

/// Whether a word in a folder's path suggests that it holds a site's pages.
pub fn is_content_folder(folder: &str) -> bool {
    folder
        .split(['/', '-', '_'])
        .any(|word| CONTENT_FOLDERS.contains(&word))
}

/// The files that a site may serve at this path: `page.md` is served as `page` or `page.html`.
pub fn page_sources(path: &str) -> impl Iterator<Item = String> {
    let page = path.strip_suffix(".html").unwrap_or(path);
    SOURCE_EXTENSIONS
        .iter()
        .map(move |extension| format!("{page}.{extension}"))
}

/// Whether a path is a web address without its scheme, such as `example.com/page`.
pub fn starts_with_host(path: &str) -> bool {
    let Some((host, _)) = path.split_once('/') else {
        return false;
    };
    !host.starts_with('.') && paths::has_extension(host, &TOP_LEVEL_DOMAINS)
}

/// Whether a link's fragment should name a heading, and not a line, a route or a template's value.
pub fn is_heading_fragment(fragment: &str) -> bool {
    !BUILT_IN_FRAGMENTS.contains(&fragment)
        && !is_line_fragment(fragment)
        && !fragment.contains([':', '/', '{', '<', '='])
}

/// Such as `L12`.
fn is_line_fragment(fragment: &str) -> bool {
    let Some(number) = fragment.strip_prefix('L') else {
        return false;
    };
    number.starts_with(|c: char| c.is_ascii_digit())
}

/// A page that many projects have.
#[derive(Clone, Copy)]
pub enum Page {
    Readme,
    Changelog,
    Architecture,
    Deploy,
}

impl Page {
    /// Whether a file or folder's name starts like this page's, in any letter case.
    pub fn is_named_by(self, name: &str) -> bool {
        let starts: &[&str] = match self {
            Self::Readme => &["readme"],
            Self::Changelog => &["change", "release", "history", "news"],
            Self::Architecture => &["architecture"],
            Self::Deploy => &["deploy"],
        };
        starts.iter().any(|start| starts_in_any_case(name, start))
    }

    pub fn has_page_extension(name: &str) -> bool {
        paths::has_extension(name, &["md", "mdx", "rst", "txt"])
    }
}

fn starts_in_any_case(name: &str, start: &str) -> bool {
    name.get(..start.len())
        .is_some_and(|prefix| prefix.eq_ignore_ascii_case(start))
}
