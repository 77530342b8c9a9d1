//! Recognising documentation sites, their links, and standard pages such as the README.

use super::headings::subheadings_above;
use super::words::{Joiners, has_any_word};
use super::{file_types, genres};
use crate::base::paths;
use crate::base::text::line_around;
use crate::base::text::pattern;
use crate::markdown::{Document, Table};

/// The kinds of file that a generator turns into a page.
pub const SOURCE_EXTENSIONS: [&str; 4] = ["md", "mdx", "rst", "ipynb"];
/// Where most generators keep the files that they serve as they are.
const ASSET_FOLDERS: [&str; 2] = ["public", "static"];
const PARTIAL_FOLDERS: [&str; 4] = ["includes", "partials", "snippets", "reusables"];
const PLAIN_LAYOUTS: [&str; 5] = ["default", "page", "post", "doc", "docs"];
const REDIRECT_FILES: [&str; 5] = [
    "netlify.toml",
    "vercel.json",
    "firebase.json",
    "staticwebapp.config.json",
    ".htaccess",
];
/// GitHub's pages for a repository's files. A branch follows each.
const FORGE_FILE_ROUTES: [&str; 4] = ["blob", "tree", "raw", "edit"];
const FORGE_ROUTES: [&str; 12] = [
    "issues",
    "pull",
    "pulls",
    "wiki",
    "discussions",
    "releases",
    "actions",
    "security",
    "labels",
    "milestones",
    "compare",
    "commits",
];
const AGENT_FOLDERS: [&str; 7] = [
    ".claude",
    ".cursor",
    ".windsurf",
    ".clinerules",
    ".kiro",
    ".roo",
    "chatmodes",
];
const AGENT_ENDINGS: [&str; 4] = [".mdc", ".prompt.md", ".instructions.md", ".agent.md"];
const PLANNED_WORDS: [&str; 7] = [
    "todo",
    "planned",
    "upcoming",
    "coming soon",
    "future work",
    "to be written",
    "not yet written",
];
/// Parts of the front matter's keys whose values are names, patterns, routes or former places.
const KEYS_WITHOUT_REFERENCES: [&str; 18] = [
    "title",
    "name",
    "label",
    "description",
    "paths",
    "glob",
    "applyto",
    "pattern",
    "slug",
    "permalink",
    "url",
    "alias",
    "redirect",
    "previous",
    "former",
    "origin",
    "from",
    "output",
];
const TOP_LEVEL_DOMAINS: [&str; 5] = ["com", "org", "io", "dev", "net"];
/// A browser or GitHub knows these fragments without any heading.
const BUILT_IN_FRAGMENTS: [&str; 6] = [
    "",
    "top",
    "readme",
    "readme-ov-file",
    "repo-content-pjax-container",
    "start-of-content",
];

/// The starts of the anchors of footnotes, tabs, lines of code and the top of a page.
const GENERATED_FRAGMENTS: [&str; 7] = [
    "fn-",
    "fnref-",
    "user-content-fn",
    "__tabbed_",
    "__codelineno",
    "_top",
    "readme-ov-file",
];

/// The columns of the tables that OpenAPI's and Swagger's generators write for a client.
const CLIENT_REFERENCE_COLUMNS: [&str; 4] = ["Name", "Type", "Description", "Notes"];

/// A folder with one of these is a website, whatever it is built with.
pub const HOME_PAGES: [&str; 3] = ["index.html", "public/index.html", "src/index.html"];

/// Whether a link's path ends as a file's name does. Any other may be a route.
pub fn names_a_file(path: &str) -> bool {
    let has_ending = paths::is_markdown(path)
        || paths::has_extension(path, &SOURCE_EXTENSIONS)
        || file_types::has_known_extension(path)
        || file_types::has_binary_extension(path);
    has_ending && !paths::has_extension(path, &["html", "htm"])
}

/// The files that a site whose top is this folder may serve at a path.
pub fn served_from(top: &str, path: &str) -> Vec<String> {
    let file = paths::join(top, path);
    let page = file.strip_suffix(".html").unwrap_or(&file);
    let mut files = SOURCE_EXTENSIONS.map(|it| format!("{page}.{it}")).to_vec();
    files.extend(ASSET_FOLDERS.map(|folder| paths::join(&paths::join(top, folder), path)));
    files.push(file);
    files
}

/// Whether a vault takes a link's path for this file: by its end, in any case, with `.md` or without.
pub fn is_named_by_ending(file: &str, path: &str) -> bool {
    let file = format!("/{}", file.to_lowercase());
    let ending = format!("/{}", paths::normalise(path).to_lowercase());
    file.ends_with(&ending) || file.ends_with(&format!("{ending}.md"))
}

/// Whether a folder is named like a language, as `fr` and `zh-CN` are.
pub fn is_language(name: &str) -> bool {
    name.len() <= "zh-Hans".len() && pattern!("^[a-z]{2}(?:[-_][A-Za-z]{2,4})?$").is_match(name)
}

/// Whether a site's file is shown inside other pages, where its links start from.
pub fn is_partial(path: &str) -> bool {
    let name = paths::name(path);
    let is_partial_folder = |name: &str| PARTIAL_FOLDERS.contains(&name.trim_start_matches('_'));
    let is_page = name.starts_with("_index.") || name == "_sidebar.md";
    (name.starts_with('_') && !is_page) || paths::parent(path).split('/').any(is_partial_folder)
}

/// Whether a path under this key of the front matter may be a reference to a file.
pub fn may_refer_to_files(key: &str) -> bool {
    let key = key.to_lowercase();
    !KEYS_WITHOUT_REFERENCES
        .iter()
        .any(|part| key.contains(part))
}

/// Whether a site would serve a file of this name as its folder.
pub fn is_index_page(name: &str) -> bool {
    matches!(paths::stem(name), "index" | "_index")
        && (paths::is_markdown(name) || paths::has_extension(name, &["html"]))
}

/// Whether a layout of this name adds no sections to its page.
pub fn is_plain_layout(name: &str) -> bool {
    PLAIN_LAYOUTS.contains(&name)
}

/// Whether a host or a generator reads redirects from a file of this name.
pub fn holds_redirects(name: &str) -> bool {
    REDIRECT_FILES.contains(&name) || name.contains("redirects")
}

/// Whether a link is to one of GitHub's own pages. A template is shown at `pull/1` or `issues/1`.
pub fn is_forge_route(document: &str, path: &str) -> bool {
    if !path.starts_with("../") {
        return false;
    }
    let mut names = path.split('/').skip_while(|name| *name == "..");
    let first = names.next().unwrap_or_default();
    let is_template = document.to_lowercase().contains("_template");
    let stays_inside = !paths::leaves_root(&paths::join(paths::parent(document), path));
    let is_file_route = FORGE_FILE_ROUTES.contains(&first) && names.nth(1).is_some();
    stays_inside && (is_file_route || (is_template && FORGE_ROUTES.contains(&first)))
}

/// Whether its path shows that a document is written for an agent, which stands in the project's root.
pub fn is_read_by_agents(path: &str) -> bool {
    genres::is_instruction_file(path)
        || AGENT_ENDINGS.iter().any(|ending| path.ends_with(ending))
        || path.split('/').any(|name| AGENT_FOLDERS.contains(&name))
}

/// Whether `offset` is in a generated reference of an API client, which links every type to a page.
pub fn is_in_client_reference(doc: &Document, offset: usize) -> bool {
    let has_columns = |table: &Table| {
        let names = table.header.cells.iter().map(|cell| doc.slice(cell).trim());
        names.eq(CLIENT_REFERENCE_COLUMNS)
    };
    // Such a page writes the name of each type in bold, inside its link, and ends on links back.
    let link = &doc.source()[offset..];
    let is_generated = link.starts_with("[**") || link.starts_with("[[Back to ");
    is_generated && doc.tables.iter().any(has_columns)
}

/// Whether the heading right above `offset`, or a label that opens its line, announces things that are not there yet.
pub fn is_planned(doc: &Document, offset: usize) -> bool {
    let announces = |text: &str| has_any_word(text, &PLANNED_WORDS, Joiners::Path);
    let before = doc.slice(&(line_around(doc.source(), offset).start..offset));
    let label = before.trim_end_matches([' ', '*']).strip_suffix(':');
    let heading = subheadings_above(doc, offset).next();
    label.is_some_and(announces) || heading.is_some_and(|heading| announces(&heading.text))
}

/// Whether a site's settings hand its markdown to code of the project's own.
pub fn runs_own_code(settings: &str) -> bool {
    let signs = [
        "hooks:",
        "slugify",
        "remarkPlugins",
        "rehypePlugins",
        "md.use(",
        "[preprocessor",
    ];
    signs.iter().any(|sign| settings.contains(sign))
}

/// Whether a page lies in a folder such as `i18n/fr/`.
pub fn is_in_translations(page: &str) -> bool {
    paths::ancestors(paths::parent(page)).any(|folder| {
        let above = paths::name(paths::parent(folder));
        matches!(above, "i18n" | "l10n" | "translations") && is_language(paths::name(folder))
    })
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
        && !fragment.contains([':', '/', '{', '<', '=', '^', '$'])
        && !GENERATED_FRAGMENTS
            .iter()
            .any(|start| fragment.starts_with(start))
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
