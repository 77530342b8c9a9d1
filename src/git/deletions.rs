//! Looks up the files that commits have deleted.

use std::collections::HashMap;

use super::History;
use crate::base::paths;

#[derive(Default)]
pub(super) struct Deletions {
    /// Every file that a commit has deleted, sorted.
    files: Vec<String>,
    /// Positions in `files`, by the commit's position.
    by_commit: HashMap<u32, Vec<usize>>,
    /// Each such file and each folder above one, by the hash of its last name.
    by_name: HashMap<u64, Vec<Prefix>>,
}

/// The first bytes of one of the deleted files' paths.
struct Prefix {
    file: usize,
    length: usize,
}

impl Deletions {
    fn of(history: &History) -> Self {
        let mut all = Self::default();
        for (path, touches) in history.files_under(paths::ROOT) {
            let file = all.files.len();
            let mut is_deleted = false;
            for touch in touches.iter().filter(|touch| touch.is_deletion()) {
                all.by_commit.entry(touch.commit).or_default().push(file);
                is_deleted = true;
            }
            if is_deleted {
                all.add(path);
            }
        }
        all
    }

    fn add(&mut self, path: &str) {
        let file = self.files.len();
        let previous = self.files.last().map_or("", String::as_str);
        // The paths come sorted, so a folder that is known already holds the previous file.
        let new =
            paths::ancestors(path).take_while(|above| paths::within(previous, above).is_none());
        for above in new {
            let length = above.len();
            let namesakes = self.by_name.entry(name_hash(above)).or_default();
            namesakes.push(Prefix { file, length });
        }
        self.files.push(path.to_owned());
    }
}

fn name_hash(path: &str) -> u64 {
    xxhash_rust::xxh3::xxh3_64(paths::name(path).as_bytes())
}

impl History {
    fn deletions(&self) -> &Deletions {
        self.deletions.get_or_init(|| Deletions::of(self))
    }

    /// The files that the commit at this position deleted.
    pub(super) fn deleted_by(&self, position: u32) -> impl Iterator<Item = &str> {
        let deletions = self.deletions();
        let files = deletions.by_commit.get(&position).into_iter().flatten();
        files.map(|file| deletions.files[*file].as_str())
    }

    /// Every file that a commit has deleted. A later one may have put it back.
    pub fn deleted_files(&self) -> &[String] {
        &self.deletions().files
    }

    /// The deleted files, and the folders that held one, whose last names are `tail`.
    pub fn deleted_ending_with<'a>(&'a self, tail: &'a str) -> impl Iterator<Item = &'a str> {
        let deletions = self.deletions();
        let namesakes = deletions
            .by_name
            .get(&name_hash(tail))
            .into_iter()
            .flatten();
        namesakes
            .map(|prefix| &deletions.files[prefix.file][..prefix.length])
            .filter(move |path| paths::ends_with_names(path, tail))
    }
}
