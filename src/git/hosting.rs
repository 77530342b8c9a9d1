//! Where a repository is published, as far as its own files say.

use super::Repo;

/// What a main branch is called where no remote says.
const USUAL_MAIN_BRANCHES: [&str; 2] = ["main", "master"];

impl Repo {
    /// The URL of each remote.
    pub fn remote_urls(&self) -> Vec<String> {
        let read = || -> Result<Vec<String>, git2::Error> {
            let config = git2::Config::open(&self.common_dir().join("config"))?;
            let mut urls = vec![];
            config
                .entries(Some(r"^remote\..*\.url$"))?
                .for_each(|entry| {
                    urls.push(String::from_utf8_lossy(entry.value_bytes()).into_owned());
                })?;
            Ok(urls)
        };
        read()
            .inspect_err(|error| log::warn!("the remotes are not read: {error}"))
            .unwrap_or_default()
    }

    /// The names by which a web address reaches the main branch.
    pub fn main_branch_names(&self) -> Vec<String> {
        let mut names = vec!["HEAD".to_owned()];
        let repository = git2::Repository::open(&self.root)
            .inspect_err(|error| log::info!("the main branch is guessed: {error}"))
            .ok();
        let on_origin = |branch: &str| {
            let name = format!("refs/remotes/origin/{branch}");
            repository.as_ref()?.find_reference(&name).ok()
        };
        let default = on_origin("HEAD").and_then(|head| {
            let target = String::from_utf8_lossy(head.symbolic_target_bytes()?);
            Some(target.strip_prefix("refs/remotes/origin/")?.to_owned())
        });
        // A host sends a renamed branch's addresses on. A branch that is still there has other files.
        for usual in USUAL_MAIN_BRANCHES {
            if default.is_none() || on_origin(usual).is_none() {
                names.push(usual.to_owned());
            }
        }
        names.extend(default);
        names
    }
}
