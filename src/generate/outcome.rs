//! What becomes of one page: a new file, an updated one, or a reason to leave it alone.

use super::page::Page;
use crate::base::paths;
use crate::base::text::Text;
use crate::codebase::Codebase;
use crate::index::{Dialect, dialect};
use crate::snapshot::Kind;

pub enum Outcome {
    /// With what a person should know. The text may be as it was.
    Written(Text, Vec<String>),
    /// With why, as words that follow the file's name.
    Skipped(String),
}

pub fn settle(codebase: &Codebase, page: &Page, dialect: &Dialect, rebuild: bool) -> Outcome {
    let snapshot = &*codebase.snapshot;
    let skip = |why: &str| Outcome::Skipped(why.to_owned());
    let Some(node) = snapshot.tree.node(&page.path) else {
        return match snapshot.tree.in_other_case(&page.path) {
            Some(other) => skip(&format!(
                "would differ only in letter case from {}",
                paths::name(&other)
            )),
            None => Outcome::Written(Text::new(page.write(codebase)), vec![]),
        };
    };
    let file = match snapshot.file(&page.path) {
        _ if node.link || node.kind != Kind::File => return skip("is a link or a folder"),
        Ok(file) => file,
        Err(why) => return skip(&format!("cannot be read: {why}")),
    };
    // Any instruction file reads as `agents`, and only a Parent tag makes it that dialect's own.
    let is_plain_instructions =
        |other: &Dialect| other.is(&dialect::AGENTS) && dialect::parent_tag(&file.doc).is_none();
    if let Some(other) = file
        .index
        .as_ref()
        .map(|index| index.dialect)
        .filter(|other| !other.is(dialect) && !is_plain_instructions(other))
    {
        return skip(&format!("is an index in the {} dialect", other.name));
    }
    if file.doc.ends_in_an_open_fence() {
        return skip("ends inside a code block that is never closed");
    }
    let (content, notes) = page.merge(codebase, &file, rebuild);
    let text = file.doc.text.with_content(content);
    match text.foreign_character() {
        Some(character) => skip(&format!(
            "is saved as {}, which has no \"{character}\"",
            text.form()
        )),
        None => Outcome::Written(text, notes),
    }
}
