//! The branch, its upstream, and how far apart they are.

use super::Repo;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Head {
    /// `None` when HEAD is detached.
    pub branch: Option<String>,
    /// The URL of the remote that the branch tracks.
    pub remote: Option<String>,
}

impl Repo {
    /// Reads just two files, since opening the repository would take a third of `ctx status`.
    pub fn head(&self) -> Head {
        let stored = std::fs::read_to_string(self.git_dir().join("HEAD")).unwrap_or_default();
        let reference = match stored.trim_end().strip_prefix("ref: ") {
            // With a reftable, the file is only a stand-in.
            Some("refs/heads/.invalid") => self.line(["symbolic-ref", "--quiet", "HEAD"]),
            reference => reference.map(str::to_owned),
        };
        let config = git2::Config::open(&self.common_dir().join("config")).ok();
        let setting = |key: String| match &config {
            Some(config) => config.get_string(&key).ok(),
            None => self.line(["config", "--get", &key]),
        };
        let branch =
            reference.map(|name| name.strip_prefix("refs/heads/").unwrap_or(&name).to_owned());
        let remote = branch
            .as_ref()
            .and_then(|branch| setting(format!("branch.{branch}.remote")));
        Head {
            remote: remote.and_then(|name| setting(format!("remote.{name}.url"))),
            branch,
        }
    }

    /// `None` before the first commit.
    pub fn head_id(&self) -> Option<String> {
        match self.library() {
            Some(repo) => repo.refname_to_id("HEAD").ok().map(|id| id.to_string()),
            None => self.line(["rev-parse", "--verify", "--quiet", "HEAD"]),
        }
    }

    /// Commits ahead of and behind the upstream, as of the last fetch.
    pub fn divergence(&self) -> Option<(usize, usize)> {
        let counts = self.line(["rev-list", "--left-right", "--count", "HEAD...@{upstream}"])?;
        let (ahead, behind) = counts.split_once('\t')?;
        Some((ahead.parse().ok()?, behind.parse().ok()?))
    }

    /// "main ↑1 ↓2".
    pub fn standing(&self) -> String {
        let head = self.head();
        let (ahead, behind) = head
            .remote
            .and_then(|_| self.divergence())
            .unwrap_or_default();
        let distances = [("↑", ahead), ("↓", behind)]
            .into_iter()
            .filter(|(_, commits)| *commits > 0);
        distances.fold(
            head.branch.unwrap_or("detached".into()),
            |line, (arrow, commits)| format!("{line} {arrow}{commits}"),
        )
    }

    /// How many commits that touch `path` are on no remote.
    pub fn unpushed(&self, path: &str) -> usize {
        let path = super::program::literal(path);
        let count = self.line([
            "rev-list",
            "--count",
            "--branches",
            "--not",
            "--remotes",
            "--",
            &path,
        ]);
        count
            .and_then(|count| count.parse().ok())
            .unwrap_or_default()
    }
}
