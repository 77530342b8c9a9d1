//! The table of site generators and note vaults: how each is recognised, and how it reads a link.

use crate::base::paths;
use crate::base::text::pattern;
use crate::markdown::SlugStyle;

/// Every path here starts from the site's root, which is the folder that has the marker.
#[derive(Debug)]
pub struct System {
    pub name: &'static str,
    /// Files or folders that mark a site. One that ends in a dot or a hyphen is the start of a name.
    pub markers: &'static [&'static str],
    /// Further files that hold settings.
    pub settings: &'static [&'static str],
    /// The settings must have one of these words, if any are given.
    pub proofs: &'static [&'static str],
    /// Settings that name a folder of pages, in place of the first of `content`.
    pub content_keys: &'static [&'static str],
    /// Each folder of pages, with the start of its routes.
    pub content: &'static [(&'static str, &'static str)],
    /// Folders of pages whose routes we cannot tell.
    pub unrouted: &'static [&'static str],
    /// Folders whose files are served from the top of the site.
    pub assets: &'static [&'static str],
    /// The stems of pages that are served as their folder.
    pub index_stems: &'static [&'static str],
    /// Keys of the front matter that give a page another route.
    pub route_keys: &'static [&'static str],
    /// Words in the settings, or names in the root, that change routes in ways that we do not follow.
    pub remaps: &'static [&'static str],
    /// Words in the settings, or names of files, that show that the build adds pages or resolves links.
    pub generators: &'static [&'static str],
    /// Text that brings content, and so anchors, into a page when it is built.
    pub insertions: &'static [&'static str],
    /// Besides GitHub's.
    pub slugs: SlugStyle,
    pub traits: &'static [Trait],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trait {
    /// `a/b.md` is served as `a/b/`, so a relative route starts a level lower.
    DirectoryUrls,
    /// Routes are in lower case, with hyphens for spaces.
    LowerCase,
    /// `01-intro.md` is served as `intro`, and `a/a.md` as `a`.
    NumberPrefixes,
    /// Links to images and downloads are left for the browser to resolve.
    RawAssets,
    /// A link with no leading slash may start from the top of the pages too.
    BareFromTop,
    /// A link may give just the end of a path, from anywhere.
    ShortestPath,
    /// A fragment may name a label on any page.
    SharedLabels,
}

const DEFAULT: System = System {
    name: "",
    markers: &[],
    settings: &[],
    proofs: &[],
    content_keys: &[],
    content: &[("", "")],
    unrouted: &[],
    assets: &[],
    index_stems: &["index", "README"],
    route_keys: &[],
    remaps: &[],
    generators: &[],
    insertions: &[],
    slugs: SlugStyle::GitHub,
    traits: &[],
};

/// For a page that no site claims. A wiki or GitHub Pages may still serve it without its ending.
pub static PLAIN: System = System {
    name: "GitHub",
    index_stems: &[],
    ..DEFAULT
};

/// Of two systems that have the same folder of pages, the earlier wins.
pub static SYSTEMS: [System; 15] = [
    System {
        name: "MkDocs",
        markers: &["mkdocs.", "mkdocs-", "zensical.toml", "properdocs."],
        content_keys: &["docs_dir"],
        content: &[("docs", "")],
        assets: &["overrides", "docs/overrides"],
        remaps: &["blog", "monorepo", "multirepo"],
        generators: &[
            "gen-files",
            "api-autonav",
            "autoapi",
            "monorepo",
            "multirepo",
            "autolinks",
            "ezlinks",
            "roamlinks",
            "mkdoxy",
            "hooks:",
        ],
        insertions: &["::: ", ":::\t", "--8<--", "{%", "{{", "{!"],
        slugs: SlugStyle::Ascii,
        traits: &[Trait::DirectoryUrls],
        ..DEFAULT
    },
    System {
        name: "Docusaurus",
        markers: &["docusaurus.config."],
        content_keys: &["path"],
        content: &[("docs", "docs"), ("src/pages", "")],
        unrouted: &["blog", "versioned_docs", "i18n"],
        assets: &["static"],
        route_keys: &["slug", "id"],
        remaps: &["versioned_docs", "numberPrefixParser"],
        generators: &["typedoc", "remote-content", "openapi-docs"],
        insertions: &["\nimport ", "mdx-code-block"],
        traits: &[Trait::NumberPrefixes, Trait::BareFromTop],
        ..DEFAULT
    },
    System {
        name: "VitePress",
        markers: &[".vitepress"],
        settings: &[".vitepress/theme", ".vitepress/plugins"],
        content_keys: &["srcDir"],
        assets: &["public", "src/public", ".vitepress/public"],
        index_stems: &["index"],
        remaps: &["rewrites"],
        generators: &["typedoc", "rewrites"],
        insertions: &["@include:", "<script", "{{"],
        slugs: SlugStyle::Dashed,
        ..DEFAULT
    },
    System {
        name: "VuePress",
        markers: &[".vuepress"],
        assets: &[".vuepress/public"],
        route_keys: &["permalink"],
        remaps: &["permalinkPattern"],
        insertions: &["@include:", "!!!include", "<script", "{{"],
        slugs: SlugStyle::Dashed,
        ..DEFAULT
    },
    System {
        name: "Hugo",
        markers: &[
            "hugo.toml",
            "hugo.yaml",
            "hugo.yml",
            "hugo.json",
            "config.toml",
            "config.yaml",
            "config/_default",
        ],
        proofs: &["baseurl", "base_url", "title", "theme", "contentdir"],
        content_keys: &["contentDir"],
        content: &[("content", "")],
        assets: &["static", "assets"],
        index_stems: &["_index", "index"],
        route_keys: &["url", "slug"],
        remaps: &["permalinks", "uglyURLs"],
        generators: &["render-link.html", "_content.gotmpl", "renderHooks"],
        insertions: &["{{<", "{{%"],
        traits: &[Trait::DirectoryUrls, Trait::LowerCase, Trait::RawAssets],
        ..DEFAULT
    },
    System {
        name: "Astro",
        markers: &["astro.config."],
        content: &[("src/content/docs", ""), ("src/pages", "")],
        unrouted: &["src/content"],
        assets: &["public"],
        index_stems: &["index"],
        route_keys: &["slug"],
        generators: &["typedoc", "openapi"],
        traits: &[Trait::DirectoryUrls, Trait::LowerCase],
        ..DEFAULT
    },
    System {
        name: "mdBook",
        markers: &["book.toml"],
        content_keys: &["src"],
        content: &[("src", "")],
        insertions: &["{{"],
        ..DEFAULT
    },
    System {
        name: "Mintlify",
        markers: &["mint.json", "docs.json"],
        proofs: &["\"navigation\""],
        index_stems: &["index"],
        insertions: &[
            "\nimport ",
            "<Accordion",
            "<Step",
            "<Tab",
            "<Update",
            "Field ",
        ],
        slugs: SlugStyle::Letters,
        traits: &[Trait::RawAssets],
        ..DEFAULT
    },
    System {
        name: "Sphinx",
        markers: &["conf.py"],
        proofs: &["sphinx", "myst", "recommonmark", "html_theme"],
        assets: &["_static"],
        index_stems: &[],
        generators: &["autodoc2", "apidoc", "autoapi", "autosummary", "gallery"],
        insertions: &["{include}", "{eval-rst}", "{{"],
        slugs: SlugStyle::Letters,
        traits: &[Trait::SharedLabels],
        ..DEFAULT
    },
    System {
        name: "Jupyter Book",
        markers: &["_config.yml", "myst.yml"],
        proofs: &["sphinx", "myst", "execute_notebooks", "book-theme"],
        assets: &["_static"],
        index_stems: &[],
        generators: &["autodoc"],
        insertions: &["{include}", "{eval-rst}", "{{"],
        slugs: SlugStyle::Letters,
        traits: &[Trait::SharedLabels],
        ..DEFAULT
    },
    System {
        name: "Docsify",
        markers: &["_sidebar.md", ".nojekyll"],
        settings: &["index.html"],
        proofs: &["docsify"],
        index_stems: &["README"],
        remaps: &["basePath"],
        generators: &["alias"],
        insertions: &[":include"],
        slugs: SlugStyle::Letters,
        traits: &[Trait::BareFromTop],
        ..DEFAULT
    },
    System {
        name: "GitBook",
        markers: &[".gitbook.yaml", ".gitbook.yml", ".gitbook", "book.json"],
        content_keys: &["root"],
        insertions: &["{% include", "{% openapi", "{% swagger"],
        slugs: SlugStyle::Letters,
        ..DEFAULT
    },
    System {
        name: "Nextra or Fumadocs",
        markers: &["next.config.", "source.config."],
        proofs: &["nextra", "fumadocs"],
        content: &[
            ("content", ""),
            ("pages", ""),
            ("src/content", ""),
            ("src/pages", ""),
        ],
        unrouted: &["app", "src/app"],
        assets: &["public"],
        index_stems: &["index"],
        insertions: &["\nimport ", "<include"],
        ..DEFAULT
    },
    System {
        name: "Jekyll",
        markers: &["_config.yml", "_config.yaml", "_config.toml"],
        content_keys: &["source"],
        route_keys: &["permalink"],
        remaps: &["permalink"],
        insertions: &["{% include", "{%- include", "{% for", "{{"],
        slugs: SlugStyle::Collapsed,
        traits: &[Trait::RawAssets],
        ..DEFAULT
    },
    System {
        name: "Obsidian",
        markers: &[".obsidian"],
        index_stems: &[],
        slugs: SlugStyle::Letters,
        traits: &[Trait::ShortestPath, Trait::BareFromTop],
        ..DEFAULT
    },
];

impl PartialEq for System {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl System {
    pub fn has(&self, wanted: Trait) -> bool {
        self.traits.contains(&wanted)
    }

    /// Whether a page is served as its folder.
    pub fn is_index(&self, page: &str) -> bool {
        let stem = paths::stem(page);
        let is_named_like_folder = stem == paths::name(paths::parent(page));
        self.index_stems.contains(&stem)
            || (is_named_like_folder && self.has(Trait::NumberPrefixes))
    }

    /// A page's route. Both start from its folder of pages.
    pub fn route(&self, page: &str) -> String {
        let mut names: Vec<&str> = paths::parent(page).split('/').collect();
        if !self.is_index(page) {
            names.push(paths::stem(page));
        }
        names.retain(|name| !name.is_empty());
        let names: Vec<String> = names.iter().map(|name| self.in_route(name)).collect();
        names.join("/")
    }

    /// How a route spells a folder's name or a page's stem.
    pub fn in_route(&self, name: &str) -> String {
        if self.has(Trait::LowerCase) {
            return name.to_lowercase().replace(' ', "-");
        }
        if !self.has(Trait::NumberPrefixes) {
            return name.to_owned();
        }
        // A date or a version, such as `2024-05` or `1.2`, is no prefix.
        let prefixed = pattern!(r"^[0-9]+ *[-_.]+ *([^-_. 0-9])");
        prefixed.replace(name, "$1").into_owned()
    }
}
