//! Submodules: listing them, and adding one.

use super::Repo;

#[derive(Clone, Debug)]
pub struct Submodule {
    pub name: String,
    pub path: String,
}

impl Repo {
    /// As `.gitmodules` lists them.
    pub fn submodules(&self) -> Vec<Submodule> {
        let file = self.root.join(".gitmodules");
        let mut found = vec![];
        let Some(config) = file.is_file().then(|| git2::Config::open(&file).ok()).flatten() else {
            return found;
        };
        let Ok(entries) = config.entries(Some(r"^submodule\..*\.path$")) else { return found };
        let _ = entries.for_each(|entry| {
            let name =
                entry.name().ok().and_then(|key| key.strip_prefix("submodule.")?.strip_suffix(".path"));
            found.extend(
                name.zip(entry.value().ok())
                    .map(|(name, path)| Submodule { name: name.into(), path: path.into() }),
            );
        });
        found
    }
}
