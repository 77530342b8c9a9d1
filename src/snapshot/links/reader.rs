//! Resolves one document's links, trying each way in which someone reads it.

use std::cell::OnceCell;

use super::habit::{Habit, Tally};
use super::site::{Mount, Site};
use super::spelling::{LinkSpelling, inexact};
use super::systems::Trait;
use super::{
    by_ending, elsewhere, forms, in_site, linked_task, on_github, outside_sites, readings, routes,
    site_of,
};
use crate::base::paths;
use crate::classify::{placeholders, sites};
use crate::markdown::Link;
use crate::snapshot::claims::{Reading, Spelling, State};
use crate::snapshot::genre::Genre;
use crate::snapshot::{Authorship, File, Layer, Presence, Snapshot, Tree};

pub(super) struct Reader<'a> {
    snapshot: &'a Snapshot,
    tree: &'a Tree,
    file: &'a File,
    /// Every path that the document has had.
    names: OnceCell<Vec<String>>,
    twins: OnceCell<Vec<String>>,
}

pub(super) struct Resolved {
    pub state: State,
    pub readings: Vec<Reading>,
}

impl Resolved {
    pub fn one(state: State, reading: Reading) -> Self {
        Self {
            state,
            readings: vec![reading],
        }
    }
}

impl<'a> Reader<'a> {
    pub fn new(snapshot: &'a Snapshot, file: &'a File) -> Self {
        Self {
            snapshot,
            tree: &snapshot.tree,
            file,
            names: OnceCell::new(),
            twins: OnceCell::new(),
        }
    }

    /// `None` for a link that claims nothing that we can check or carry.
    pub fn resolve(&self, link: &Link) -> Option<Resolved> {
        let path = link.target()?.path;
        if path.is_empty() || forms::is_other_field(&self.file.doc, link) {
            return None;
        }
        let document = &self.file.path;
        if forms::has_own_start(link, &path) {
            return forms::resolve(self.snapshot, document, link, &path);
        }
        let site = site_of(self.snapshot, document);
        let readings = readings(self.snapshot, document, link);
        if let Some(reading) = self.first_existing(&readings) {
            return Some(Resolved::one(
                State::Holds,
                self.as_sure_as_it_is(reading, &path),
            ));
        }
        let in_site = site.and_then(|site| self.served_anyway(site, &path, &readings));
        if let Some(reading) = in_site {
            return Some(Resolved::one(State::Holds, reading));
        }
        // A real file may be named like a placeholder, as `$id.md` and `100%.md` are.
        if placeholders::is_placeholder(&path) || sites::is_forge_route(document, &path) {
            return None;
        }
        if let Some(reading) = readings
            .iter()
            .find(|reading| self.is_out_of_sight(reading, &path))
        {
            return Some(Resolved::one(State::Unchecked, reading.clone()));
        }
        if let Some(reading) = self.read_otherwise(link, &path) {
            return Some(Resolved::one(State::Holds, reading));
        }

        if site.is_none_or(|site| self.fails_in(site, link, &path, &readings)) {
            let state = State::Fails;
            return Some(Resolved { state, readings });
        }
        if path.starts_with('/') {
            return None;
        }
        let plain = on_github(self.tree, document, &path);
        if paths::is_markdown(&path) {
            return Some(Resolved::one(State::Unchecked, plain));
        }
        let unmapped = inexact(&path, document, plain.path);
        Some(Resolved::one(State::Unchecked, unmapped))
    }

    fn first_existing(&self, readings: &[Reading]) -> Option<Reading> {
        let mut readings = readings.iter();
        readings
            .find(|reading| self.tree.exists(&reading.path))
            .cloned()
    }

    /// A route is exact only if no front matter has a say in it.
    fn as_sure_as_it_is(&self, reading: Reading, path: &str) -> Reading {
        let Spelling::Link(LinkSpelling::Route(route)) = &reading.spelling else {
            return reading;
        };
        // A link to a folder with a README works on GitHub too, and must go on working there.
        let plain = on_github(self.tree, &self.file.path, path);
        if paths::stem(&reading.path) == "README" && paths::parent(&reading.path) == plain.path {
            return plain;
        }
        let declares = |page: &str| routes::declares_route(self.snapshot, route.system, page);
        if declares(&reading.path) || (!path.starts_with('/') && declares(&self.file.path)) {
            return inexact(path, &self.file.path, reading.path);
        }
        reading
    }

    /// What a site shows for a link although none of its readings exists.
    fn served_anyway(&self, site: &Site, path: &str, readings: &[Reading]) -> Option<Reading> {
        if let Some(reading) = site.by_ending(self.tree, path) {
            return Some(reading);
        }
        let plain = on_github(self.tree, &self.file.path, path);
        let found = match self.tree.presence(&plain.path) {
            Presence::File => return Some(plain),
            Presence::Folder if !path.starts_with('/') => plain.path,
            _ => {
                let likely = readings.iter().filter(|reading| !is_rare_page(reading));
                let mut missing = likely.map(|reading| &reading.path);
                let stand_in = missing.find_map(|path| site.stand_in(self.tree, path));
                stand_in.or_else(|| self.page_beside(path))?
            }
        };
        Some(inexact(path, &self.file.path, found))
    }

    /// A theme or a plugin may resolve a relative route from the page's file, and not from its URL.
    fn page_beside(&self, path: &str) -> Option<String> {
        if path.starts_with('/') || sites::names_a_file(path) {
            return None;
        }
        let readings = outside_sites(self.tree, &self.file.path, path);
        Some(self.first_existing(&readings)?.path)
    }

    /// Whether a missing target may be there for the reader, where we cannot look.
    fn is_out_of_sight(&self, reading: &Reading, path: &str) -> bool {
        let target = &reading.path;
        let is_alias = path.starts_with(['~', '@'])
            && !matches!(reading.spelling, Spelling::Link(LinkSpelling::Under(_)));
        let leaves_project = paths::leaves_root(target) && self.snapshot.layer == Layer::Project;
        // An ignore rule such as `*.ipynb` says nothing about a page that was only guessed at.
        let is_guess = is_rare_page(reading);
        is_alias
            || path.contains('*')
            || leaves_project
            || is_line_of_a_file(self.tree, target)
            || self.tree.presence(target) == Presence::Unknown
            || (!is_guess
                && self.tree.is_ignored(target)
                && linked_task(self.tree, target).is_none())
    }

    /// A reading for a link that was written for another reader than the one we assume.
    fn read_otherwise(&self, link: &Link, path: &str) -> Option<Reading> {
        if self.snapshot.layer.is_store() {
            return None;
        }
        if path.starts_with('/') {
            return self.in_unknown_site(path);
        }
        let twins = self
            .twins
            .get_or_init(|| elsewhere::twins(self.snapshot, self.file));
        if let Some(reading) = self.read_from(twins, link, path) {
            return Some(reading);
        }

        let from_root = self.existing_from(paths::ROOT, path);
        let by_name = by_name(self.tree, path);
        let name = paths::name(path.trim_end_matches('/'));
        let is_somewhere = self.tree.ending_with(name).next().is_some();
        // A link that once led somewhere as it stands has rotted, whatever else it could mean.
        if !(is_somewhere || by_name.is_some()) || self.was_ever_there(link, is_relative) {
            return None;
        }
        let is_prompt = Genre::of(self.file, self.snapshot.layer) == Genre::Prompt;
        // `./` says that the path starts at the page.
        if (is_prompt || sites::is_read_by_agents(&self.file.path)) && !path.starts_with("./") {
            let mut folders = paths::ancestors(self.file.folder());
            if let Some(reading) = folders.find_map(|folder| self.existing_from(folder, path)) {
                return Some(reading);
            }
        }
        let includers = elsewhere::includers(self.snapshot, &self.file.path);
        self.read_from(includers, link, path)
            .or_else(|| from_root.filter(|_| self.has_habit(Habit::FromRoot)))
            .or_else(|| by_name.filter(|_| self.has_habit(Habit::ByName)))
    }

    /// Where a link leads when the document is shown at one of these paths.
    fn read_from(&self, places: &[String], link: &Link, path: &str) -> Option<Reading> {
        places.iter().find_map(|place| {
            let reading = self.first_existing(&readings(self.snapshot, place, link))?;
            let from_there = self.existing_from(paths::parent(place), path);
            Some(from_there.unwrap_or_else(|| inexact(path, &self.file.path, reading.path)))
        })
    }

    fn existing_from(&self, folder: &str, path: &str) -> Option<Reading> {
        let reading = in_site::under(&Mount::new(folder, ""), path)?;
        let is_there = !paths::leaves_root(&reading.path) && self.tree.exists(&reading.path);
        is_there.then_some(reading)
    }

    /// A site that is built elsewhere has its top at some folder above the page.
    fn in_unknown_site(&self, path: &str) -> Option<Reading> {
        let is_file = sites::names_a_file(path);
        let is_lost = is_file && self.snapshot.was_ever_committed(&paths::normalise(path));
        if is_lost || site_of(self.snapshot, &self.file.path).is_some() {
            return None;
        }
        let found = paths::ancestors(self.file.folder())
            .flat_map(|top| sites::served_from(top, path))
            .find(|target| self.tree.exists(target))?;
        Some(inexact(path, &self.file.path, found))
    }

    fn has_habit(&self, habit: Habit) -> bool {
        habit.is_kept_by(self.snapshot, self.file, |file| {
            let mut tally = Tally::new();
            for link in file
                .doc
                .links
                .iter()
                .filter(|link| !forms::needs_proof(link))
            {
                let Some(url) = link.local().filter(|url| !url.path.is_empty()) else {
                    continue;
                };
                let readings = readings(self.snapshot, &file.path, link);
                if url.path.starts_with('/') || self.first_existing(&readings).is_some() {
                    continue;
                }
                let other = match habit {
                    Habit::ByName => by_name(self.tree, &url.path),
                    Habit::FromRoot | Habit::Slugs(_) => self.existing_from(paths::ROOT, &url.path),
                };
                tally.insert(url.path, other.is_some());
            }
            tally
        })
    }

    /// A route may be made in many ways, so it fails only if its page was there and has gone.
    fn fails_in(&self, site: &Site, link: &Link, path: &str, readings: &[Reading]) -> bool {
        if site.surely_fails(self.tree, &self.file.path, link, path) {
            return true;
        }
        if sites::names_a_file(path) {
            let is_miscased = |reading: &Reading| self.tree.in_other_case(&reading.path).is_some();
            return readings.iter().any(is_miscased) || self.was_ever_there(link, |_| true);
        }
        let may_be_label = site.system.has(Trait::SharedLabels) && !path.contains('/');
        if may_be_label
            || readings.is_empty()
            || !site.maps_routes
            || !self.was_ever_there(link, |_| true)
        {
            return false;
        }
        let route = match &readings[0].spelling {
            Spelling::Link(LinkSpelling::Route(route)) => route.named_by(path, &self.file.path),
            _ => None,
        };
        route.is_none_or(|route| !site.may_still_serve(self.snapshot, &route))
    }

    /// Whether git has seen a path that the link meant, under any of the document's names.
    fn was_ever_there(&self, link: &Link, counts: impl Fn(&Reading) -> bool) -> bool {
        self.names()
            .iter()
            .flat_map(|name| readings(self.snapshot, name, link))
            .any(|reading| counts(&reading) && self.snapshot.was_ever_committed(&reading.path))
    }

    fn names(&self) -> &[String] {
        self.names.get_or_init(|| {
            let mut names = vec![self.file.path.clone()];
            match Authorship::of(self.snapshot, &self.file.path) {
                Ok(authorship) => names.extend(authorship.iter().flat_map(Authorship::names)),
                Err(error) => self.snapshot.note_history_gap(&error),
            }
            names.dedup();
            names
        })
    }
}

/// Whether a reading is a route's page in some other format than markdown.
fn is_rare_page(reading: &Reading) -> bool {
    matches!(reading.spelling, Spelling::Link(LinkSpelling::Route(_)))
        && !paths::is_markdown(&reading.path)
}

fn is_relative(reading: &Reading) -> bool {
    reading.spelling == Spelling::Link(LinkSpelling::Relative)
}

/// The page that a link with no ending names from anywhere, as in a wiki.
fn by_name(tree: &Tree, path: &str) -> Option<Reading> {
    if sites::names_a_file(path) {
        return None;
    }
    by_ending(tree, paths::ROOT, path).filter(|reading| paths::is_markdown(&reading.path))
}

/// Whether the target is an existing file with a line number, such as `src/main.rs:12`.
fn is_line_of_a_file(tree: &Tree, target: &str) -> bool {
    let Some((file, line)) = target.rsplit_once(':') else {
        return false;
    };
    line.starts_with(|c: char| c.is_ascii_digit()) && tree.exists(file)
}
