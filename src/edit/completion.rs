//! The paths, documents and headings that could finish a link that is being typed.

use std::cmp::Reverse;

use nucleo_matcher::pattern::{AtomKind, CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Config, Matcher, Utf32Str};

use crate::base::paths;
use crate::base::text::{Text, pattern};
use crate::classify::secrets;
use crate::markdown::{LocalUrl, escape};
use crate::snapshot::{File, Snapshot};

const MAX_OFFERS: usize = 50;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Opener {
    /// `](`
    Link,
    /// `[[`
    Wiki,
    /// `@`
    Import,
}

/// A link up to the cursor.
#[derive(Clone, Debug, PartialEq)]
pub struct Started {
    pub opener: Opener,
    /// What follows the opener.
    pub typed: String,
}

pub struct Offer {
    /// To put in the place of what was typed.
    pub text: String,
    /// A heading's words.
    pub detail: String,
}

impl Opener {
    pub fn closer(self) -> &'static str {
        match self {
            Self::Link => ")",
            Self::Wiki => "]]",
            Self::Import => "",
        }
    }
}

impl Started {
    /// `before` is a line up to the cursor.
    pub fn in_line(before: &str) -> Option<Self> {
        let is_in_code = before.matches('`').count() % 2 == 1;
        if is_in_code {
            return None;
        }
        let forms = [
            (Opener::Link, pattern!(r"\]\(([^\s():]*)$")),
            (
                Opener::Wiki,
                pattern!(r"(?:^|[^\w)\\])\[\[((?:[^\s\[\]|][^\[\]|]*)?)$"),
            ),
            (Opener::Import, pattern!(r"(?:^|\s)@(\S*)$")),
        ];
        forms.into_iter().find_map(|(opener, form)| {
            let typed = form.captures(before)?[1].to_owned();
            Some(Self { opener, typed })
        })
    }

    /// The best first. `document` is the path of the one being edited, and `content` its text.
    pub fn offers(&self, snapshot: &Snapshot, document: &str, content: &str) -> Vec<Offer> {
        let (all, query) = match self.typed.split_once('#') {
            Some((page, query)) if self.opener != Opener::Import => {
                (self.headings(snapshot, document, content, page), query)
            }
            _ => (self.files(snapshot, document), self.typed.as_str()),
        };
        if all.iter().any(|offer| offer.text == self.typed) {
            return vec![];
        }
        best_matches(all, query.trim_start_matches("./"))
    }

    /// The nearest first, and of those the documents.
    fn files(&self, snapshot: &Snapshot, document: &str) -> Vec<Offer> {
        let folder = paths::parent(document);
        let mut files = snapshot.tree.files(|_| true);
        files.retain(|path| path != document && !secrets::is_secret(path));
        if self.opener == Opener::Wiki {
            files.retain(|path| paths::is_markdown(path));
        }
        files.sort_by_cached_key(|path| {
            let steps = paths::relative(folder, path).matches('/').count();
            (path.starts_with('.'), steps, !paths::is_markdown(path))
        });

        let spell = |path: &String| match self.opener {
            Opener::Link if self.typed.starts_with('/') => escape::destination(&format!("/{path}")),
            Opener::Link => escape::destination(&paths::styled_like(
                &self.typed,
                &paths::relative(folder, path),
            )),
            Opener::Import => paths::relative(folder, path),
            Opener::Wiki => wiki_name(snapshot, path).to_owned(),
        };
        let offer = |path| Offer {
            text: spell(path),
            detail: String::new(),
        };
        files.iter().map(offer).collect()
    }

    fn headings(
        &self,
        snapshot: &Snapshot,
        document: &str,
        content: &str,
        page: &str,
    ) -> Vec<Offer> {
        let file = match page {
            "" => Some(File::parse(document, Text::new(content)).into()),
            _ => self
                .page_named(snapshot, document, page)
                .and_then(|path| snapshot.file(&path).ok()),
        };
        let Some(file) = file else {
            return vec![];
        };
        let mut offers = vec![];
        for heading in &file.doc.headings {
            let anchor = file
                .anchors()
                .iter()
                .rfind(|it| it.offset == heading.range.start);
            let (fragment, detail) = match (self.opener, anchor) {
                (Opener::Link, Some(anchor)) => (&anchor.name, heading.text.clone()),
                _ => (&heading.text, String::new()),
            };
            offers.push(Offer {
                text: format!("{page}#{fragment}"),
                detail,
            });
        }
        offers
    }

    fn page_named(&self, snapshot: &Snapshot, document: &str, page: &str) -> Option<String> {
        if self.opener == Opener::Wiki {
            return snapshot.tree.ending_with(&format!("{page}.md")).next();
        }
        let path = LocalUrl::parse(page)?.path;
        Some(match path.strip_prefix('/') {
            Some(from_root) => from_root.to_owned(),
            None => paths::join(paths::parent(document), &path),
        })
    }
}

/// A note's name, or its whole path if another has that name.
fn wiki_name<'a>(snapshot: &Snapshot, path: &'a str) -> &'a str {
    let name = paths::name(path);
    let is_unique = snapshot.tree.ending_with(name).nth(1).is_none();
    let written = if is_unique { name } else { path };
    written.strip_suffix(".md").unwrap_or(written)
}

fn best_matches(all: Vec<Offer>, query: &str) -> Vec<Offer> {
    let query = Pattern::new(
        query,
        CaseMatching::Ignore,
        Normalization::Smart,
        AtomKind::Fuzzy,
    );
    let mut matcher = Matcher::new(Config::DEFAULT.match_paths());
    let mut scratch = vec![];
    let mut scored = vec![];
    for offer in all {
        let words = offer
            .text
            .split_once('#')
            .map_or(offer.text.as_str(), |(_, it)| it);
        if let Some(score) = query.score(Utf32Str::new(words, &mut scratch), &mut matcher) {
            scored.push((score, offer));
        }
    }
    scored.sort_by_key(|(score, _)| Reverse(*score));
    scored
        .into_iter()
        .take(MAX_OFFERS)
        .map(|(_, offer)| offer)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_some_code_and_a_shell_test_start_no_link() {
        assert_eq!(Started::in_line("see [a](../b#c").unwrap().typed, "../b#c");
        assert_eq!(Started::in_line("[[my no").unwrap().opener, Opener::Wiki);
        for line in [
            "me@exa",
            "[a](https://",
            "`a @b",
            "if [[ -f",
            "rows[[",
            "[a](b) ",
        ] {
            assert_eq!(Started::in_line(line), None, "{line}");
        }
    }
}
