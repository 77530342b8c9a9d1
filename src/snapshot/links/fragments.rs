//! Whether a link's `#fragment` leads somewhere for its reader.

use std::sync::Arc;

use super::habit::{Habit, Tally};
use super::systems::Trait;
use super::{LinkSpelling, Site, elsewhere, needs_proof, readings, site_of};
use crate::base::paths;
use crate::base::text::pattern;
use crate::classify::sites;
use crate::markdown::{Document, Heading, SlugStyle, holding};
use crate::snapshot::claims::{Claim, Spelling, State};
use crate::snapshot::{File, Presence, Snapshot};

/// The styles that may be a project's habit.
const OTHER_STYLES: [SlugStyle; 3] = [SlugStyle::Collapsed, SlugStyle::Dashed, SlugStyle::Ascii];

/// The document that a link surely opens.
pub fn linked_page(snapshot: &Snapshot, claim: &Claim) -> Option<Arc<File>> {
    let reading = claim.readings.first()?;
    let is_inexact = matches!(reading.spelling, Spelling::Link(LinkSpelling::Inexact(_)));
    if claim.state != State::Holds || is_inexact {
        return None;
    }
    page_at(snapshot, &reading.path).or_else(|| readme_shown_for(snapshot, &reading.path))
}

/// GitHub shows a folder's README below its files. A site would show the folder's index.
fn readme_shown_for(snapshot: &Snapshot, folder: &str) -> Option<Arc<File>> {
    if !snapshot.tree.was_entered(folder) {
        return None;
    }
    let children = snapshot.tree.children(folder);
    if children.iter().any(|node| sites::is_index_page(&node.name)) {
        return None;
    }
    page_at(snapshot, &snapshot.readme(folder)?)
}

fn page_at(snapshot: &Snapshot, path: &str) -> Option<Arc<File>> {
    if !paths::is_markdown(path) || snapshot.tree.presence(path) != Presence::File {
        return None;
    }
    snapshot.file(path).ok()
}

/// A page, as a link in another document reaches it.
pub struct Destination<'a> {
    snapshot: &'a Snapshot,
    from: &'a File,
    page: &'a File,
    site: Option<&'a Site>,
}

impl<'a> Destination<'a> {
    pub fn new(snapshot: &'a Snapshot, from: &'a File, page: &'a File) -> Self {
        let site = site_of(snapshot, &page.path).or_else(|| site_of(snapshot, &from.path));
        Self {
            snapshot,
            from,
            page,
            site,
        }
    }

    /// The style of its site's anchors. `None` outside a site.
    pub fn style(&self) -> Option<SlugStyle> {
        self.site.map(|site| site.slugs)
    }

    /// The fragment that leads to one of the page's headings. `None` if we cannot be sure of it.
    pub fn fragment_for(&self, heading: &Heading) -> Option<String> {
        let mut anchors = self.page.anchors().iter();
        let name = &anchors.rfind(|it| it.offset == heading.range.start)?.name;
        let written = self.page.doc.slice(&heading.range);
        if written.contains(&format!("#{name}}}")) {
            return Some(name.clone());
        }
        let styles = match self.style() {
            None if !self.page.doc.is_mdx => return Some(name.clone()),
            None | Some(SlugStyle::Letters) => OTHER_STYLES.to_vec(),
            Some(style) => vec![style],
        };
        let is_plain = !written.contains(['{', '<', '[']);
        let is_agreed = styles
            .iter()
            .all(|style| style.slug(&heading.text) == *name);
        (is_plain && is_agreed).then(|| name.clone())
    }

    /// Whether the fragment holds on the site, or in a page that includes this one.
    pub fn has_on_site(&self, fragment: &str) -> bool {
        if let Some(style) = self.style()
            && (self.page.has_site_anchor(style, fragment)
                || self.spells_an_entity(fragment)
                || self.opens_a_heading(fragment)
                || self.is_in_named_part(style, fragment))
        {
            return true;
        }
        let includers = elsewhere::includers(self.snapshot, &self.page.path).iter();
        includers
            .filter_map(|path| {
                Some((
                    site_of(self.snapshot, path)?,
                    self.snapshot.file(path).ok()?,
                ))
            })
            .any(|(site, outer)| {
                outer.has_site_anchor(site.slugs, fragment)
                    || self.page.has_site_anchor(site.slugs, fragment)
            })
    }

    /// A site with slugs of its own may leave a heading's badges or arguments out of them.
    fn opens_a_heading(&self, fragment: &str) -> bool {
        let letters = |text: &str| SlugStyle::Letters.slug(text);
        let wanted = letters(fragment.trim_end_matches(|c: char| c.is_ascii_digit()));
        let opens = |heading: &Heading| {
            let opening = heading.text.split(['[', '(', '<']).next();
            opening.is_some_and(|opening| letters(opening) == wanted)
        };
        self.style() == Some(SlugStyle::Letters) && self.page.doc.headings.iter().any(opens)
    }

    /// Whether a comment in the page names a file that has the heading, as a plugin's directive does.
    fn is_in_named_part(&self, style: SlugStyle, fragment: &str) -> bool {
        let doc = &self.page.doc;
        let comments = doc.html.iter().map(|part| doc.slice(part));
        let words = comments
            .filter(|part| part.starts_with("<!--"))
            .flat_map(|comment| comment.split([' ', '"', '\'', '=', '\r', '\n']));
        let mut parts = words
            .filter(|word| paths::is_markdown(word))
            .flat_map(|name| {
                paths::ancestors(self.page.folder())
                    .filter_map(move |base| page_at(self.snapshot, &paths::join(base, name)))
            });
        parts.any(|part| part.has_site_anchor(style, fragment))
    }

    /// Whether the site's build runs code that we cannot follow, so that no missing heading is certain.
    pub fn is_built_by_own_code(&self) -> bool {
        self.site
            .is_some_and(|site| sites::runs_own_code(&site.settings))
    }

    /// Some sites make their slug before `&rarr;` has become an arrow.
    fn spells_an_entity(&self, fragment: &str) -> bool {
        let doc = &self.page.doc;
        let mut written = doc.headings.iter().map(|heading| doc.slice(&heading.range));
        let letters = |text: &str| SlugStyle::Letters.slug(text);
        written.any(|text| text.contains(';') && letters(text) == letters(fragment))
    }

    /// Whether the site's own code writes such a heading, or may make a fragment that is like no slug.
    pub fn is_made_by_plugin(&self, fragment: &str) -> bool {
        let Some(site) = self.site else {
            return false;
        };
        let is_in_slugs = |c: char| c.is_alphanumeric() || matches!(c, '-' | '_');
        let mut headings = site.settings.split("## ").skip(1);
        let is_written = headings.any(|rest| {
            let text = rest.split(['\n', '\\', '`', '\'', '"']).next();
            text.is_some_and(|text| site.slugs.slug(text) == fragment)
        });
        is_written || (!fragment.chars().all(is_in_slugs) && site.generates(&self.snapshot.tree))
    }

    /// Whether the built page has anchors that its source does not show.
    pub fn may_have_more(&self) -> bool {
        let doc = &self.page.doc;
        // An MDX page is always built, and a component may show anything.
        if doc.is_mdx && (self.site.is_none() || imports_content(doc)) {
            return true;
        }
        let Some(site) = self.site else {
            return false;
        };
        let mut insertions = site.system.insertions.iter();
        // A translation's link may be sent on to the page in its own language.
        let is_across = site.folder_of(&self.from.path).is_some_and(|folder| {
            sites::is_language(paths::name(folder))
                && Some(folder) != site.folder_of(&self.page.path)
        });
        // A layout adds its own sections, and Hugo gives one to each folder's page.
        let has_layout = paths::name(&self.page.path).starts_with("_index.")
            || self
                .page
                .doc
                .front_matter_value("layout")
                .is_some_and(|name| !sites::is_plain_layout(&name));
        // After a page is split, a script may send its old fragments on.
        let is_redirected =
            site.system.is_index(&self.page.path) && site.settings.contains(".hash");
        is_across
            || is_redirected
            || has_layout
            || site.system.has(Trait::SharedLabels)
            || sites::is_partial(&self.page.path)
            || self.page.doc.headings.is_empty()
            || insertions.any(|mark| has_outside_code(&self.page.doc, mark))
    }

    /// Whether the fragment holds in a slug style that the linking document keeps to.
    pub fn has_by_habit(&self, fragment: &str) -> bool {
        OTHER_STYLES.into_iter().any(|style| {
            let tally = |file: &File| tally(self.snapshot, file, style);
            self.page.has_site_anchor(style, fragment)
                && Habit::Slugs(style).is_kept_by(self.snapshot, self.from, tally)
        })
    }
}

fn tally(snapshot: &Snapshot, file: &File, style: SlugStyle) -> Tally {
    let mut tally = Tally::new();
    for link in file.doc.links.iter().filter(|link| !needs_proof(link)) {
        let Some(fragment) = link.local().and_then(|url| url.fragment) else {
            continue;
        };
        let readings = readings(snapshot, &file.path, link);
        let other = readings
            .iter()
            .find_map(|reading| page_at(snapshot, &reading.path));
        let page = match &other {
            Some(page) => page,
            None if link.url.starts_with('#') => file,
            None => continue,
        };
        if sites::is_heading_fragment(&fragment) && !page.has_anchor(&fragment) {
            tally.insert(link.url.clone(), page.has_site_anchor(style, &fragment));
        }
    }
    tally
}

/// Whether an MDX page imports something of its own project, which unlike a theme's tabs may have headings.
fn imports_content(doc: &Document) -> bool {
    let own_import = pattern!(r#"from ["'](?:\.|@/|~|/|@site|@comp)"#);
    doc.html
        .iter()
        .any(|part| own_import.is_match(doc.slice(part)))
}

/// The line that opens a code block does not count as code, since a directive is written there.
fn has_outside_code(doc: &Document, mark: &str) -> bool {
    doc.source().match_indices(mark).any(|(at, _)| {
        let block = holding(&doc.code_blocks, at, |block| &block.range);
        let is_in_fence = block.is_some_and(|block| {
            let before = &doc.source()[block.range.start..at];
            before.starts_with(['`', '~']) && before.contains('\n')
        });
        !is_in_fence && holding(&doc.code_spans, at, |span| &span.range).is_none()
    })
}
