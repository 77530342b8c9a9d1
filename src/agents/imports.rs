//! Each agent's syntax for `@path` imports, and the imports that it skips without a word.

use crate::base::text::Span;
use crate::markdown::Document;

/// How many spaces are looked past for the rest of a file's name.
const MAX_SPACES: usize = 5;
const AFTER_A_PATH: [char; 5] = ['.', ',', ';', ':', ')'];

#[derive(Clone, Copy, PartialEq)]
pub enum ImportSyntax {
    Claude,
    Gemini,
}

/// An import of a file that exists.
pub struct Import {
    /// Without the `@`.
    pub span: Span,
    /// The path that its author meant.
    pub path: String,
    pub skipped: Option<Skip>,
}

/// Why an agent does not follow an import.
#[derive(Clone, Copy, PartialEq)]
pub enum Skip {
    Space,
    Punctuation(char),
    Fragment,
    FirstCharacter(char),
}

impl Skip {
    pub fn reason(self) -> String {
        match self {
            Self::Space => "a space ends an import's path".into(),
            Self::Punctuation(mark) => {
                format!("the \"{mark}\" after it is taken for part of the path")
            }
            Self::Fragment => "the \"#\" and what follows are taken for part of the path".into(),
            Self::FirstCharacter(first) => format!("an import cannot start with \"{first}\""),
        }
    }
}

impl ImportSyntax {
    /// `is_file` says whether a path, as the document writes it, leads to a file.
    pub fn imports_in(self, doc: &Document, is_file: &mut dyn FnMut(&str) -> bool) -> Vec<Import> {
        let mut imports = vec![];
        for span in doc.at_mentions() {
            let path = doc.slice(&span).split('#').next().unwrap_or_default();
            if is_file(path) {
                let skipped = self.skip_of(doc, &span);
                imports.push(Import {
                    span,
                    path: path.to_owned(),
                    skipped,
                });
            } else {
                imports.extend(with_spaces(doc, span.start, is_file));
            }
        }
        imports
    }

    /// Whether we know of a skip only from one user's report, and not from the agent's source or its docs.
    pub fn rests_on_one_report(self, skip: Skip) -> bool {
        self == Self::Claude && matches!(skip, Skip::Punctuation(_))
    }

    fn skip_of(self, doc: &Document, span: &Span) -> Option<Skip> {
        let written = doc.slice(span);
        let next = doc.source()[span.end..]
            .chars()
            .next()
            .filter(|next| !next.is_whitespace());
        if self == Self::Claude {
            return next
                .filter(|next| matches!(next, ':' | ',') && !written.contains('#'))
                .map(Skip::Punctuation);
        }
        let first = written.chars().next()?;
        if !first.is_ascii_alphabetic() && !matches!(first, '.' | '/') {
            return Some(Skip::FirstCharacter(first));
        }
        if written.contains('#') {
            return Some(Skip::Fragment);
        }
        next.map(Skip::Punctuation)
    }
}

/// The import that starts at `start`, if several words together name a file.
fn with_spaces(
    doc: &Document,
    start: usize,
    is_file: &mut dyn FnMut(&str) -> bool,
) -> Option<Import> {
    let line = doc.source()[start..].lines().next()?;
    let ends = line
        .match_indices(' ')
        .map(|(end, _)| end)
        .chain([line.len()]);
    let mut paths = ends
        .skip(1)
        .take(MAX_SPACES)
        .map(|end| line[..end].trim_end_matches(AFTER_A_PATH));
    let path = paths.find(|path| path.contains('.') && is_file(path))?;
    Some(Import {
        span: start..start + path.len(),
        path: path.to_owned(),
        skipped: Some(Skip::Space),
    })
}
