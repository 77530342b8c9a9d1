//! Names that are gone from the project, and that a page may mean in another sense.

use crate::base::paths;
use crate::base::text::{identifier_key, line_around};
use crate::classify::code::is_shell_language;
use crate::classify::words::{Joiners, has_word};
use crate::classify::{file_types, folders, wording};
use crate::codebase::manifest_names;
use crate::drift::checked::CheckedFile;
use crate::drift::vanished_names;
use crate::markdown::{Document, holding};
use crate::snapshot::claims::Symbol;
use crate::snapshot::genre::Genre;
use crate::snapshot::links;

/// Whether the page makes the name itself, as a sample's function, variable or file.
pub fn is_the_pages_own(doc: &Document, name: &str) -> bool {
    let is_bound = |sample: &str| {
        let mut uses = sample.match_indices(name);
        uses.any(|(at, _)| {
            let before = sample[..at].trim_end();
            let opens_binding = ["const", "let", "var"]
                .iter()
                .any(|word| before.ends_with(word));
            let after = &sample[at + name.len()..];
            (opens_binding && after.starts_with(" = ")) || is_title(before, after)
        })
    };
    let mut samples = doc.code_blocks.iter().map(|block| doc.slice(&block.range));
    samples.any(is_bound) || vanished_names::is_defined_by_sample(doc, name)
}

/// As in a fence that opens with `title="kiln.py"`.
fn is_title(before: &str, after: &str) -> bool {
    let ending = after.split('"').next().unwrap_or_default();
    before.ends_with("title=\"") && file_types::is_source(&format!("a{ending}"))
}

/// Whether the name is another project's: a package that this one used, or a link to the web.
pub fn is_someone_elses(checked: &CheckedFile, name: &str) -> bool {
    let doc = checked.doc;
    let is_web_link = doc.links.iter().any(|link| {
        link.target().is_none()
            && link.url.starts_with("http")
            && doc.slice(&link.label).trim_matches('`') == name
            && has_word(&link.url, name, Joiners::None)
            && !link.url.contains('#')
    });
    let was_dependency = || {
        let mut found = checked.codebase.departures().into_iter();
        found.any(|all| {
            all.in_text(name)
                .any(|(_, gone)| identifier_key(&gone.name) == identifier_key(name))
        })
    };
    is_web_link || was_dependency() || vanished_names::is_imported_from_dependency(checked, name)
}

/// A table with "old" or "before" over a column tells what to write in place of what is gone.
pub fn is_in_table_of_replacements(doc: &Document, symbol: &Symbol) -> bool {
    let at = symbol.span.start;
    let mut tables = doc.tables.iter();
    let Some(table) = tables.find(|table| (table.header.range.start..table.end()).contains(&at))
    else {
        return false;
    };
    let heading = doc
        .headings_above(at)
        .next()
        .map_or("", |heading| &heading.text);
    wording::is_about_replacing(doc.slice(&table.header.range))
        || wording::is_about_replacing(heading)
}

/// Why the page may be right to use the name all the same. `source` is the file that defined it.
pub fn doubt(checked: &CheckedFile, symbol: &Symbol, source: &str) -> Option<&'static str> {
    let name = checked.doc.slice(&symbol.span);
    let is_setting = name.starts_with("--") || !name.contains(char::is_lowercase);
    let is_in_block = holding(&checked.doc.code_blocks, symbol.span.start, |block| {
        &block.range
    })
    .is_some();
    if checked.is_in_published_manual() {
        Some("A manual may speak of an older release, or of a part that lives elsewhere now")
    } else if folders::is_test(source) && !is_setting && is_in_command(checked.doc, symbol) {
        Some("It was a test, and the line may only show how to run one")
    } else if checked.genre == Genre::Prompt && is_in_block && !is_setting {
        Some("A prompt's sample may be about any project")
    } else if is_of_another_package(checked, source) {
        Some("Another package than this page's defined it, which may be chance")
    } else {
        None
    }
}

fn is_in_command(doc: &Document, symbol: &Symbol) -> bool {
    let at = symbol.span.start;
    if let Some(code) = holding(&doc.code_spans, at, |code| &code.range) {
        return doc.slice(&code.inner).contains(' ');
    }
    let is_drawn = doc.slice(&line_around(doc.source(), at)).contains("── ");
    let block = holding(&doc.code_blocks, at, |block| &block.range);
    block.is_some_and(|block| is_shell_language(&block.language)) && !is_drawn
}

/// Whether the page and the file each lie in a package, and the page was never in the file's.
fn is_of_another_package(checked: &CheckedFile, source: &str) -> bool {
    let package_of = |path: &str| -> Option<String> {
        let mut folders = paths::ancestors(paths::parent(path));
        let folder = folders.find(|folder| {
            manifest_names().any(|name| {
                let manifest = paths::join(folder, name);
                checked.snapshot.was_ever_committed(&manifest)
            })
        })?;
        let is_member = !folder.is_empty() && !folders::is_documentation(folder);
        is_member.then(|| folder.to_owned())
    };
    let (Some(own), Some(other)) = (package_of(&checked.file.path), package_of(source)) else {
        return false;
    };
    let names = checked.authorship().map(|authorship| authorship.names());
    let was_in_other = names
        .iter()
        .flatten()
        .any(|name| paths::within(name, &other).is_some());
    let is_in_site = links::site_of(checked.snapshot, &checked.file.path).is_some();
    !was_in_other && !is_in_site && paths::within(&other, &own).is_none()
}
