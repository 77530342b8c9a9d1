//! Feature groups: the screens, routes, tables, services and tests that share a topic, such as "user".

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::model::{Features, Screen, Table};
use crate::base::paths;
use crate::base::text::singular;
use crate::classify::code::{is_api_prefix, is_kind_word};
use crate::classify::folders;
use crate::codebase::framework::route::Route;

/// How many parent folders are checked when a file's own name matches no group.
const MAX_PARENT_FOLDERS: usize = 2;

#[derive(Default)]
pub struct FeatureGroup<'a> {
    pub name: String,
    pub screens: Vec<&'a Screen>,
    pub routes: Vec<&'a Route>,
    pub tables: Vec<&'a Table>,
    pub services: Vec<&'a String>,
    pub tests: Vec<&'a String>,
}

/// The sort key of a group. Having screens, routes and tables ranks above having many of one kind.
#[derive(Eq, Ord, PartialEq, PartialOrd)]
struct GroupSize {
    kinds: usize,
    items: usize,
}

#[derive(Default)]
struct Groups<'a> {
    by_name: BTreeMap<String, FeatureGroup<'a>>,
}

impl Features {
    /// The feature groups, largest first. Every screen, route and table is in one.
    pub fn groups(&self) -> Vec<FeatureGroup<'_>> {
        let mut groups = Groups::default();
        for route in &self.routes {
            groups
                .get_or_create(topic_of_url(&route.path))
                .routes
                .push(route);
        }
        for screen in &self.screens {
            let name = match self.url_of(screen) {
                Some(url) => topic_of_url(url),
                None => groups
                    .name_for(&screen.file)
                    .unwrap_or_else(|| topic(&screen.name)),
            };
            groups.get_or_create(name).screens.push(screen);
        }
        for table in &self.tables {
            let name = groups
                .name_for(&table.name)
                .unwrap_or_else(|| topic(&table.name));
            groups.get_or_create(name).tables.push(table);
        }

        // Services and tests join an existing group, but never create one.
        for path in self.services.iter().chain(&self.tests) {
            match groups.name_for(path) {
                Some(name) if folders::is_test(path) => groups.get_or_create(name).tests.push(path),
                Some(name) => groups.get_or_create(name).services.push(path),
                None => {}
            }
        }

        let mut groups: Vec<FeatureGroup> = groups.by_name.into_values().collect();
        groups.sort_by_key(|group| Reverse(group.size()));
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
    fn size(&self) -> GroupSize {
        let sizes = [self.screens.len(), self.routes.len(), self.tables.len()];
        GroupSize {
            kinds: sizes.iter().filter(|size| **size > 0).count(),
            items: sizes.iter().sum(),
        }
    }
}

impl<'a> Groups<'a> {
    fn get_or_create(&mut self, name: String) -> &mut FeatureGroup<'a> {
        let entry = self.by_name.entry(name);
        entry.or_insert_with_key(|name| FeatureGroup {
            name: name.clone(),
            ..FeatureGroup::default()
        })
    }

    /// The existing group that matches a file's name, or else the name of one of its nearest folders.
    fn name_for(&self, path: &str) -> Option<String> {
        if let Some(name) = self.group_by_prefix(paths::stem(path)) {
            return Some(name);
        }
        let mut folders = paths::parent(path).rsplit('/').take(MAX_PARENT_FOLDERS);
        folders.find_map(|folder| self.group_by_prefix(folder))
    }

    /// The longest group name that `name` starts with: `UserProfileCard` tries "user profile", then "user".
    fn group_by_prefix(&self, name: &str) -> Option<String> {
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

/// The topic of the first segment that is neither a parameter nor an API prefix: `/api/v1/users` gives "user".
fn topic_of_url(url: &str) -> String {
    let mut steps = url.split('/');
    match steps.find(|step| step.starts_with(char::is_alphabetic) && !is_api_prefix(step)) {
        Some(step) => topic(step),
        None => "root".to_owned(),
    }
}
