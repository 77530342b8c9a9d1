//! What the project calls itself.

use super::checked::CheckedFile;
use crate::base::paths;

/// The names of its root packages, its folder, its remote and its README's title, each as [`letters_of`] gives it.
pub fn all(checked: &CheckedFile) -> Vec<String> {
    let snapshot = checked.snapshot;
    let packages = checked.codebase.packages_in(paths::ROOT);
    let mut names: Vec<String> = packages
        .map(|package| letters_of(paths::name(&package.name)))
        .collect();
    if let Some(folder) = snapshot.tree.root.file_name() {
        names.push(letters_of(&folder.to_string_lossy()));
    }
    if let Some(remote) = snapshot.repo().and_then(|repo| repo.head().remote) {
        names.push(letters_of(repository_name(&remote)));
    }
    if let Some(readme) = snapshot.readme(paths::ROOT)
        && let Ok(readme) = snapshot.file(&readme)
        && let Some(title) = readme.doc.headings.first()
    {
        names.push(letters_of(&title.text));
    }
    names
}

pub fn repository_name(address: &str) -> &str {
    paths::name(address.trim_end_matches('/')).trim_end_matches(".git")
}

pub fn letters_of(name: &str) -> String {
    let letters = name.chars().filter(|c| c.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}
