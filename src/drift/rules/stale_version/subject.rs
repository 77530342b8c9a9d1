//! What a stated version is the version of, and which files decide it.

use super::statements::{Statement, last_word};
use crate::base::paths;
use crate::classify::stack::{self, subject_key};
use crate::codebase::profile::{Declaration, Declared, Requirement};
use crate::drift::checked::CheckedFile;

/// With more packages than this under a document, none of them speaks for it.
const MAX_DECIDING_FILES: usize = 12;

pub struct Subject {
    pub kind: Kind,
    /// As a message calls it.
    pub name: String,
    /// What decides the version now. It is never empty.
    pub declarations: Vec<Declaration>,
}

#[derive(Hash)]
pub enum Kind {
    /// A language, a tool or a dependency, by its key.
    Needed(String),
    /// The project itself.
    Own,
}

impl Subject {
    /// `None` if nothing here decides the version, or if a package under the document has it.
    pub fn of(checked: &CheckedFile, statement: &Statement) -> Option<Self> {
        if statement.name.is_empty() {
            return Self::own(checked, statement);
        }
        let all = checked.codebase.declarations();
        let earlier = last_word(statement.before.strip_suffix(' ').unwrap_or_default());
        let earlier = earlier.trim_start_matches(['-', '.']);
        let two_words = format!("{earlier} {}", statement.name);
        let names = [two_words.trim_start(), statement.name];
        let Some(name) = names.into_iter().find(|name| all.has(&subject_key(name))) else {
            return Self::own(checked, statement);
        };

        let key = subject_key(name);
        let below = all.below(checked.folder(), &key);
        let mut deciding = all.above(checked.folder(), &key);
        // The line may be about one of the packages below, unless the folder has a floor of its own.
        let is_ruled_out = deciding
            .iter()
            .any(|one| super::is_under_floor(statement, one));
        if !is_ruled_out
            && below
                .iter()
                .any(|one| one.requirement.names(&statement.version))
        {
            return None;
        }
        if deciding.is_empty() && below.len() <= MAX_DECIDING_FILES {
            deciding = below;
        }
        (!deciding.is_empty()).then(|| Self {
            kind: Kind::Needed(key),
            name: name.to_owned(),
            declarations: deciding.into_iter().cloned().collect(),
        })
    }

    /// For a label such as "Current version: 1.2.3".
    fn own(checked: &CheckedFile, statement: &Statement) -> Option<Self> {
        if statement.version.parts() != 3 || !checked.genre.is_current() {
            return None;
        }
        let says_version = statement.between.to_lowercase().contains("version");
        let is_first_word = !statement.before.contains(char::is_alphabetic);
        let is_current = stack::means_current(statement.name);
        let is_label = says_version && is_first_word && statement.between.contains([':', '|']);
        if !is_label && !(is_current && (says_version || is_first_word)) {
            return None;
        }
        let (path, declared) = checked
            .codebase
            .declarations()
            .versioned_package(checked.folder())?;
        // A page further down may have a version of its own.
        let is_beside = paths::parent(path) == checked.folder();
        let is_named = is_current || !statement.name.is_empty();
        (is_beside || is_named).then_some(Self {
            kind: Kind::Own,
            name: "version".to_owned(),
            declarations: vec![Declaration {
                path: path.clone(),
                requirement: declared.own_version.clone()?,
            }],
        })
    }

    pub fn is_language(&self) -> bool {
        matches!(&self.kind, Kind::Needed(key) if stack::is_language(key))
    }

    pub fn files(&self) -> Vec<String> {
        let mut files: Vec<String> = self
            .declarations
            .iter()
            .map(|one| one.path.clone())
            .collect();
        files.sort();
        files.dedup();
        files
    }

    pub fn requirements_in(&self, declared: Declared) -> Vec<Requirement> {
        match &self.kind {
            Kind::Needed(key) => declared.requirements_of(key),
            Kind::Own => declared.own_version.into_iter().collect(),
        }
    }
}
