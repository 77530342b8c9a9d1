//! Links that never worked where they stand, because they are meant to be read elsewhere.

use std::collections::HashSet;

use super::checked::CheckedFile;
use super::finding::Finding;
use super::rule::Severity;
use super::silence;
use crate::base::paths;
use crate::base::text::line_around;
use crate::classify::sites::Page;
use crate::classify::{folders, records};
use crate::markdown::{Document, Link};
use crate::snapshot::genre::Genre;
use crate::snapshot::links::{MIN_HABIT, site_of};

/// A longer page stands on its own.
const MAX_PART_BYTES: usize = 4096;

/// The findings of one rule in one page.
#[derive(Default)]
pub struct Failures {
    /// Those that history or the disk explains.
    pub explained: Vec<Finding>,
    pub never_held: Vec<Finding>,
}

impl Failures {
    /// `urls` are all of the page's links of this form, and `noun` is what to call them.
    pub fn into_findings<'a>(
        mut self,
        checked: &CheckedFile,
        urls: impl Iterator<Item = &'a str>,
        noun: &str,
    ) -> Vec<Finding> {
        silence::drop_ignored(&mut self.never_held, checked.doc);
        let failing: HashSet<&str> = self.never_held.iter().map(|it| &*it.target).collect();
        let count = failing.len();
        let is_habit = count >= MIN_HABIT
            && !checked.snapshot.layer.is_store()
            && count * 2 > urls.collect::<HashSet<_>>().len();
        if is_habit {
            let reason = "Most of this page's links of that kind never worked here, so it may be read elsewhere";
            let mut first = self.never_held.swap_remove(0).doubted(reason);
            first.message = format!("{}, and {} more {noun} fail too", first.message, count - 1);
            self.never_held = vec![first];
        }
        if let Some(doubt) = why_it_may_work_elsewhere(checked, &self.never_held) {
            self.never_held = vec![self.never_held.swap_remove(0).doubted(doubt)];
        }
        // A site's plugins and scripts may serve what its pages do not show, so this is not certain.
        if site_of(checked.snapshot, &checked.file.path).is_some() {
            for finding in &mut self.never_held {
                finding.severity = finding.severity.max(Severity::Warning);
            }
        }
        self.explained.append(&mut self.never_held);
        self.explained
    }
}

fn why_it_may_work_elsewhere(checked: &CheckedFile, failures: &[Finding]) -> Option<&'static str> {
    if failures.is_empty() || checked.genre != Genre::Other || checked.snapshot.layer.is_store() {
        return None;
    }
    if checked.is_for_an_older_release() {
        return Some("This page is the manual of an older release");
    }
    if site_of(checked.snapshot, &checked.file.path).is_some() {
        return None;
    }
    // GitHub has no use for a title in the front matter.
    if folders::is_documentation(checked.folder())
        && checked.doc.front_matter_value("title").is_some()
    {
        return Some(
            "It never worked here, but this page is written for a site that is built elsewhere",
        );
    }
    checked
        .is_left_alone()
        .then_some("It never worked here, and this page may be a copy that nobody keeps up")
}

/// Whether a link that never worked here was written for another page: a record or a sample quotes it,
/// its page is an archived or a generated copy, or its page is a part from which another is assembled.
pub fn is_read_elsewhere(checked: &CheckedFile, link: &Link) -> bool {
    let source = checked.doc.source();
    let line = line_around(source, link.range.start);
    if is_in_spilled_sample(checked.doc, link.range.start) || is_generated_copy(checked) {
        return true;
    }
    if checked.genre == Genre::Historical {
        let quotes = source[line.start..link.range.start].matches(['"', '“', '”']);
        let is_markdown_link = source[link.range.start..].starts_with('[');
        return (is_markdown_link && quotes.count() % 2 == 1)
            || records::is_archived(&checked.file.path);
    }
    let is_read_in_place = Page::Readme.is_named_by(paths::name(&checked.file.path));
    is_source_of_the_readme(checked, link)
        || (checked.genre == Genre::Other
            && !is_read_in_place
            && is_part_of_a_site_page(checked, link))
}

/// Whether the root's README is made from this page: it has the link's line, and this page is named like `README.src.md`.
fn is_source_of_the_readme(checked: &CheckedFile, link: &Link) -> bool {
    let snapshot = checked.snapshot;
    let source = checked.doc.source();
    let line = source[line_around(source, link.range.start)].trim();
    if checked.folder().is_empty() || !paths::stem(&checked.file.path).contains(['.', '_']) {
        return false;
    }
    let readme = snapshot.readme(paths::ROOT);
    let text = readme.and_then(|path| snapshot.text_unless_link(&path));
    text.is_some_and(|text| text.contains(line))
}

/// Whether a much longer page of a site has the link's line, while this page is in no site.
fn is_part_of_a_site_page(checked: &CheckedFile, link: &Link) -> bool {
    let snapshot = checked.snapshot;
    let source = checked.doc.source();
    if source.len() > MAX_PART_BYTES || site_of(snapshot, &checked.file.path).is_some() {
        return false;
    }
    let line = source[line_around(source, link.range.start)].trim();
    let pages = snapshot.tree.files(paths::is_markdown);
    pages.iter().any(|path| {
        // `unreadable-file` reports a page that cannot be read.
        let Ok(page) = snapshot.file(path) else {
            return false;
        };
        page.doc.source().len() > source.len() * 2
            && page.doc.links.iter().any(|other| other.url == link.url)
            && page.doc.source().contains(line)
            && site_of(snapshot, path).is_some()
    })
}

/// A sample of markdown ends at the first fence of its own. Its author meant it to go on to the matching one.
fn is_in_spilled_sample(doc: &Document, offset: usize) -> bool {
    let samples = doc.code_blocks.iter().filter(|block| {
        block.range.end <= offset && matches!(block.language.as_str(), "md" | "markdown" | "mdx")
    });
    samples.into_iter().any(|sample| {
        let lines = doc.slice(&(sample.range.start..offset)).lines();
        let mut depth = 0;
        for fence in lines.filter_map(|line| line.trim().strip_prefix("```")) {
            if fence.starts_with('`') {
                return false;
            }
            depth += if fence.is_empty() { -1 } else { 1 };
            if depth <= 0 {
                return false;
            }
        }
        depth > 0
    })
}

/// A generator of API pages copies what they link to into a `media` folder beside its `index.html`.
/// An application serves copies of its manual from `public/docs`.
fn is_generated_copy(checked: &CheckedFile) -> bool {
    let folder = checked.folder();
    if paths::ancestors(folder).any(|above| paths::ends_with_names(above, "public/docs")) {
        return true;
    }
    let front_page = paths::join(paths::parent(folder), "index.html");
    paths::name(folder) == "media" && checked.snapshot.tree.exists(&front_page)
}
