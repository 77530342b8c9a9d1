//! The dependencies that a manifest once had, and that none has now.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use aho_corasick::{AhoCorasick, MatchKind};

use super::declarations::{Declarations, is_part_of_product};
use crate::base::error::{Result, refusal};
use crate::base::paths;
use crate::base::text::{Span, Text};
use crate::classify::stack::{is_ordinary_word, short_name, subject_key};
use crate::codebase::Codebase;
use crate::codebase::manifest::declared::Declared;
use crate::git::{History, Touch};
use crate::snapshot::Snapshot;

/// About how many old versions are read of a manifest at the root, and of all the others together.
/// Reading every one takes seconds, and adds only dependencies that were soon dropped again.
const VERSIONS_AT_ROOT: usize = 24;
const VERSIONS_ELSEWHERE: usize = 64;
/// The most manifests that are followed. The shallowest come first.
const MAX_MANIFESTS: usize = 40;

pub struct Departures {
    all: Vec<Departure>,
    /// Its patterns are the short names of `all`, in order.
    finder: AhoCorasick,
}

pub struct Departure {
    pub name: String,
    /// The manifests that had it.
    pub manifests: Vec<String>,
}

struct OldManifest<'a> {
    repo_path: &'a str,
    path: String,
    touches: &'a [Touch],
}

impl Codebase {
    /// `None` if nothing has left, or if the history is not whole.
    pub fn departures(&self) -> Option<&Departures> {
        let find = || {
            Departures::find(self).unwrap_or_else(|error| {
                self.snapshot.note_history_gap(&error);
                None
            })
        };
        self.caches.departures.get_or_init(find).as_ref()
    }
}

impl Departures {
    fn find(codebase: &Codebase) -> Result<Option<Self>> {
        let snapshot = &codebase.snapshot;
        let now = codebase.declarations();
        if now.files.is_empty() {
            return Ok(None);
        }
        let history = snapshot.history();
        let Some(history) = history.filter(|all| !all.is_shallow() && !all.is_partial()) else {
            return Ok(None);
        };
        let present = present_keys(now);
        let mut all = vec![];
        for (name, mut manifests) in former_dependencies(snapshot, history)? {
            manifests.retain(|path| !now.unreadable.contains(path));
            let is_present = present.contains(&subject_key(&name))
                || (name.starts_with('@') && present.contains(&subject_key(paths::name(&name))));
            if !is_present && !manifests.is_empty() && !is_ordinary_word(short_name(&name)) {
                all.push(Departure { name, manifests });
            }
        }
        if all.is_empty() {
            return Ok(None);
        }
        let finder = AhoCorasick::builder()
            .ascii_case_insensitive(true)
            .match_kind(MatchKind::LeftmostLongest)
            .build(all.iter().map(|gone| short_name(&gone.name)))
            .map_err(|error| refusal!("old dependencies cannot be searched for: {error}"))?;
        Ok(Some(Self { all, finder }))
    }

    /// Each place where a text has one of the names, in any case, and perhaps inside a word.
    pub fn in_text<'a>(&'a self, text: &'a str) -> impl Iterator<Item = (Span, &'a Departure)> {
        let found = self.finder.find_iter(text);
        found.map(|hit| (hit.range(), &self.all[hit.pattern().as_usize()]))
    }
}

/// The keys of what the project has or is. `@kiln/glaze` stands for `kiln` and `glaze` too.
fn present_keys(now: &Declarations) -> HashSet<String> {
    let mut keys = HashSet::new();
    for (_, declared) in &now.files {
        let needs = declared.tools.iter().chain(&declared.dependencies);
        for name in needs.map(|need| &need.name).chain([&declared.name]) {
            keys.insert(subject_key(name));
            if name.starts_with('@') && !name.starts_with("@types/") {
                keys.extend(name.split('/').map(subject_key));
            }
        }
    }
    keys
}

/// Each name that old manifests had, with their paths.
fn former_dependencies(
    snapshot: &Snapshot,
    history: &History,
) -> Result<BTreeMap<String, Vec<String>>> {
    let manifests = old_manifests(snapshot, history);
    let mut former: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for manifest in &manifests {
        let wanted = if manifest.path.contains('/') {
            (VERSIONS_ELSEWHERE / manifests.len()).clamp(1, VERSIONS_AT_ROOT)
        } else {
            VERSIONS_AT_ROOT
        };
        let commits = sample(history, manifest.touches, wanted);
        let question = ("dependencies", manifest.repo_path, &commits);
        for name in
            history.remember(question, || names_in(history, manifest.repo_path, &commits))?
        {
            former.entry(name).or_default().push(manifest.path.clone());
        }
    }
    Ok(former)
}

fn old_manifests<'a>(snapshot: &Snapshot, history: &'a History) -> Vec<OldManifest<'a>> {
    let mut manifests = vec![];
    for (repo_path, touches) in history.files_under(&snapshot.repo_path(paths::ROOT)) {
        if !Declared::is_read_from(repo_path) {
            continue;
        }
        let path = snapshot.path_from_repo(repo_path);
        // A package that has left took its dependencies along, and may use them still.
        if is_part_of_product(&path) && snapshot.tree.was_entered(paths::parent(&path)) {
            manifests.push(OldManifest {
                repo_path,
                path,
                touches,
            });
        }
    }
    manifests.sort_by_key(|manifest| manifest.path.matches('/').count());
    manifests.truncate(MAX_MANIFESTS);
    manifests
}

/// The IDs of evenly spread commits that wrote a file, and of the last two.
fn sample<'a>(history: &'a History, touches: &[Touch], wanted: usize) -> Vec<&'a str> {
    let writes: Vec<&Touch> = touches
        .iter()
        .filter(|touch| !touch.is_deletion())
        .collect();
    // A power of two keeps the same commits in the sample as the history grows.
    let stride = writes.len().div_ceil(wanted).next_power_of_two();
    let mut commits = vec![];
    for (at, touch) in writes.iter().enumerate() {
        if at % stride == 0 || at + 2 >= writes.len() {
            commits.push(history.commit(**touch).id.as_str());
        }
    }
    commits
}

fn names_in(history: &History, path: &str, commits: &[&str]) -> Result<BTreeSet<String>> {
    let mut names = BTreeSet::new();
    for commit in commits {
        if let Some(bytes) = history.objects.file(commit, path)?
            && let Ok(text) = Text::decode(&bytes)
            && let Some(declared) = Declared::read(path, &text.content)
        {
            names.extend(declared.dependencies.into_iter().map(|need| need.name));
        }
    }
    names.retain(|name| !short_name(name).is_empty());
    Ok(names)
}
