//! Feature groups: the screens, routes, tables, services and tests that go by the same word.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::model::{Features, Screen, Table};
use crate::base::paths;
use crate::base::text::singular;
use crate::classify::code::{is_api_prefix, is_kind_word};
use crate::classify::folders;
use crate::codebase::framework::route::Route;

/// A file may take its group from one of this many folders above it.
const TELLING_FOLDERS: usize = 2;

#[derive(Default)]
pub struct FeatureGroup<'a> {
    pub name: String,
    pub screens: Vec<&'a Screen>,
    pub routes: Vec<&'a Route>,
    pub tables: Vec<&'a Table>,
    pub services: Vec<&'a String>,
    pub tests: Vec<&'a String>,
}

/// How much a group holds. Having screens, routes and tables counts for more than having many of one.
#[derive(Eq, Ord, PartialEq, PartialOrd)]
struct Fullness {
    kinds: usize,
    items: usize,
}

#[derive(Default)]
struct Groups<'a> {
    by_name: BTreeMap<String, FeatureGroup<'a>>,
}

impl Features {
    /// The feature groups, the fullest first. Every screen, route and table is in one.
    pub fn groups(&self) -> Vec<FeatureGroup<'_>> {
        let mut groups = Groups::default();
        for route in &self.routes {
            groups.named(topic_of_url(&route.path)).routes.push(route);
        }
        for screen in &self.screens {
            let name = match self.url_of(screen) {
                Some(url) => topic_of_url(url),
                None => groups
                    .name_for(&screen.file)
                    .unwrap_or_else(|| topic(&screen.name)),
            };
            groups.named(name).screens.push(screen);
        }
        for table in &self.tables {
            let name = groups
                .name_for(&table.name)
                .unwrap_or_else(|| topic(&table.name));
            groups.named(name).tables.push(table);
        }

        // Services and tests join a group, but start none.
        for path in self.services.iter().chain(&self.tests) {
            match groups.name_for(path) {
                Some(name) if folders::is_test(path) => groups.named(name).tests.push(path),
                Some(name) => groups.named(name).services.push(path),
                None => {}
            }
        }

        let mut groups: Vec<FeatureGroup> = groups.by_name.into_values().collect();
        groups.sort_by_key(|group| Reverse(group.fullness()));
        groups
    }

    fn url_of(&self, screen: &Screen) -> Option<&str> {
        let address = self
            .navigation
            .iter()
            .find(|address| address.shows == screen.file)?;
        Some(&address.url)
    }
}

impl FeatureGroup<'_> {
    fn fullness(&self) -> Fullness {
        let sizes = [self.screens.len(), self.routes.len(), self.tables.len()];
        Fullness {
            kinds: sizes.iter().filter(|size| **size > 0).count(),
            items: sizes.iter().sum(),
        }
    }
}

impl<'a> Groups<'a> {
    /// Starts the group if there is none of that name.
    fn named(&mut self, name: String) -> &mut FeatureGroup<'a> {
        let entry = self.by_name.entry(name);
        entry.or_insert_with_key(|name| FeatureGroup {
            name: name.clone(),
            ..FeatureGroup::default()
        })
    }

    /// The group that a file's name starts with, or else the name of a folder close above it.
    fn name_for(&self, path: &str) -> Option<String> {
        if let Some(name) = self.longest_start_of(paths::stem(path)) {
            return Some(name);
        }
        let mut folders = paths::parent(path).rsplit('/').take(TELLING_FOLDERS);
        folders.find_map(|folder| self.longest_start_of(folder))
    }

    /// The longest run of a name's first words that is a group.
    fn longest_start_of(&self, name: &str) -> Option<String> {
        let topic = topic(name);
        if self.by_name.contains_key(&topic) {
            return Some(topic);
        }
        let mut starts = topic
            .rmatch_indices(' ')
            .map(|(end, _)| singular(&topic[..end]));
        starts.find(|start| self.by_name.contains_key(start))
    }
}

/// `FlowRunsPage` and `flow_runs` both give "flow run".
fn topic(name: &str) -> String {
    let spaced = split_camel_case(name).to_lowercase();
    let mut words: Vec<&str> = spaced
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    if !words.iter().all(|word| is_kind_word(word)) {
        words.retain(|word| !is_kind_word(word));
    }
    singular(&words.join(" "))
}

fn split_camel_case(name: &str) -> String {
    let mut spaced = String::new();
    for c in name.chars() {
        if c.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(c);
    }
    spaced
}

/// From the first step that is no parameter and no prefix such as a version.
fn topic_of_url(url: &str) -> String {
    let mut steps = url.split('/');
    match steps.find(|step| step.starts_with(char::is_alphabetic) && !is_api_prefix(step)) {
        Some(step) => topic(step),
        None => "root".to_owned(),
    }
}
