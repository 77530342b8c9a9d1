//! What a new item holds: a document, a folder, a copy or a clone.

use std::path::Path;

use super::copied_secrets::CopiedSecrets;
use crate::base::disk_paths::DiskPath;
use crate::base::error::{At, Result, refuse};
use crate::base::paths;
use crate::change::Prepared;
use crate::classify::addresses::without_logins;
use crate::git::{self, Repo, Terminal};

/// Content, and the title that its source suggests.
pub struct TitledContent {
    pub content: Content,
    pub title: String,
}

#[derive(Clone)]
pub enum Content {
    /// Without a body it holds just its title.
    Document {
        body: Option<String>,
    },
    Folder,
    /// A copy of a file or folder from elsewhere.
    Copy {
        staged: Prepared,
        secrets: CopiedSecrets,
    },
    /// A clone, to become a submodule.
    Repo {
        clone: Prepared,
        /// Without a login, since it goes into `.gitmodules`.
        url: String,
    },
}

impl Content {
    /// Copies a file or folder to a temporary place. Its name becomes the title.
    pub fn copy_of(source: &Path) -> Result<TitledContent> {
        let real = source.canonical().at("find", source)?;
        if let Some(repo) = git::repos_in(&real)?.first() {
            refuse!(
                "{} is a git repository, so a clone would get an empty folder in place of its copy; \
                 add it with `ctx add repo`, or copy its files without .git",
                repo.root.display()
            );
        }
        let title = real.file_name().unwrap_or_default().to_string_lossy();
        Ok(TitledContent {
            content: Self::Copy {
                staged: Prepared::copy_of(source)?,
                secrets: CopiedSecrets::of(source, &real)?,
            },
            title: title.into_owned(),
        })
    }

    /// Clones a repository before any lock is taken, because cloning may be slow. Its name becomes the title.
    pub fn clone_of(url: &str, cwd: &Path) -> Result<TitledContent> {
        let title = git::name_from_url(url)?.to_owned();
        // Make a local path absolute: git resolves a relative URL in .gitmodules against the domain's remote.
        let url = match cwd.join(url).canonical() {
            Ok(local) => local.to_string_lossy().into_owned(),
            Err(_) => url.to_owned(),
        };

        let clone = Prepared::new()?;
        git::clone(&url, cwd, &clone.path(), Terminal::Interactive)?;
        let url = without_logins(&url);
        let head = Repo::at(&clone.path()).and_then(|repo| repo.head_id());
        if head.is_none() {
            refuse!("{url} has no commit yet, and a submodule needs one");
        }
        Ok(TitledContent {
            content: Self::Repo { clone, url },
            title,
        })
    }

    /// The extension of the new item's name, with its dot. Empty when it has none.
    pub fn extension(&self, title: &str) -> String {
        match self {
            Self::Document { .. } => ".md".into(),
            Self::Copy { staged, .. } if staged.path().is_file() => dotted_extension(title),
            _ => String::new(),
        }
    }

    pub(super) fn is_folder(&self) -> bool {
        match self {
            Self::Document { .. } => false,
            Self::Copy { staged, .. } => staged.path().is_dir(),
            Self::Folder | Self::Repo { .. } => true,
        }
    }
}

/// An archive keeps both parts of an extension such as `.tar.gz`.
fn dotted_extension(name: &str) -> String {
    if let Some(start) = name.rfind(".tar.") {
        return name[start..].to_owned();
    }
    match paths::extension(name) {
        Some(extension) => format!(".{extension}"),
        None => String::new(),
    }
}
