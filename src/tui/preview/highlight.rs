//! Syntax highlighting with syntect, in the theme's own styles so that it suits any background.

use std::ops::Range;
use std::sync::LazyLock;

use ratatui::style::Style;
use ratatui::text::Span;
use syntect::easy::ScopeRegionIterator;
use syntect::parsing::{ParseState, Scope, ScopeStack, SyntaxSet};

use super::page::Layout;
use super::row::Run;
use crate::base::paths;
use crate::base::text::visible;
use crate::tui::theme::Theme;

/// A longer line is minified or data, and some grammars take seconds over one.
const MAX_LINE_BYTES: usize = 1000;
const TAB_AS_SPACES: &str = "    ";
const ALL_LINES: Range<usize> = 0..usize::MAX;
/// The language of text that is not highlighted, such as a code fence without a tag.
pub const NO_LANGUAGE: &str = "";

static SYNTAXES: LazyLock<SyntaxSet> = LazyLock::new(two_face::syntax::extra_newlines);

/// Picks one of the theme's styles.
type PickStyle = fn(&Theme) -> Style;

/// The style for each syntax scope. The first match wins, so more specific scopes come first.
const STYLES_BY_NAME: &[(&str, PickStyle)] = &[
    ("comment", |theme| theme.comment),
    ("keyword.operator", |_| Style::new()),
    ("meta.mapping.key", |theme| theme.function),
    ("entity.name.tag", |theme| theme.function),
    ("entity.other.attribute-name", |theme| theme.function),
    ("string", |theme| theme.string),
    ("markup.inserted", |theme| theme.string),
    ("constant", |theme| theme.constant),
    ("variable.language", |theme| theme.constant),
    ("keyword", |theme| theme.keyword),
    ("storage", |theme| theme.keyword),
    ("entity.name.function", |theme| theme.function),
    ("support.function", |theme| theme.function),
    ("variable.function", |theme| theme.function),
    ("entity.name", |theme| theme.r#type),
    ("support.type", |theme| theme.r#type),
    ("support.class", |theme| theme.r#type),
    ("markup.deleted", |theme| theme.removed),
];

static STYLES: LazyLock<Vec<(Scope, PickStyle)>> = LazyLock::new(|| {
    STYLES_BY_NAME
        .iter()
        .map(|&(name, pick)| (Scope::new(name).expect("a valid scope"), pick))
        .collect()
});

/// Some lines of the file at `path`, each as coloured spans.
pub fn colour_code<'a>(
    path: &str,
    lines: impl Iterator<Item = &'a str>,
    theme: &Theme,
) -> Vec<Vec<Span<'static>>> {
    // Markdown's grammar brings in dozens of others, and colours little in prose.
    let language = if paths::is_markdown(path) {
        NO_LANGUAGE
    } else {
        paths::extension(path).unwrap_or(NO_LANGUAGE)
    };
    let mut highlighter = Highlighter::for_lines(language, theme, ALL_LINES);
    lines
        .zip(1..)
        .map(|(line, source_line)| into_spans(highlighter.line(line, source_line)))
        .collect()
}

fn into_spans(runs: Vec<Run>) -> Vec<Span<'static>> {
    runs.into_iter()
        .map(|run| Span::styled(run.text, run.look.style))
        .collect()
}

/// Colours the lines of one file or code block, which must be given in order.
pub struct Highlighter<'a> {
    theme: &'a Theme,
    /// The source lines to colour. The others stay plain.
    highlighted: Range<usize>,
    state: State,
}

enum State {
    /// Grammars are slow to load, so this waits for the first line that is to be highlighted.
    NotStarted {
        language: String,
    },
    Parsing(LineParser),
    NoGrammar,
}

impl<'a> Highlighter<'a> {
    /// `language` is a fence's tag or a file's extension.
    pub fn new(language: &str, layout: &'a Layout) -> Self {
        Self::for_lines(language, layout.theme, layout.highlighted.clone())
    }

    fn for_lines(language: &str, theme: &'a Theme, highlighted: Range<usize>) -> Self {
        let state = if language == NO_LANGUAGE {
            State::NoGrammar
        } else {
            State::NotStarted {
                language: language.to_owned(),
            }
        };
        Self {
            theme,
            highlighted,
            state,
        }
    }

    /// Colours a line. It stays plain if it is too long, outside the highlighted range, or unparsable.
    pub fn line(&mut self, line: &str, source_line: usize) -> Vec<Run> {
        let is_wanted = self.highlighted.contains(&source_line) && line.len() <= MAX_LINE_BYTES;
        let line = line.replace('\t', TAB_AS_SPACES);
        if is_wanted && let Some(runs) = self.colour(&line) {
            return runs;
        }
        vec![Run::plain(visible(&line))]
    }

    fn colour(&mut self, line: &str) -> Option<Vec<Run>> {
        if let State::NotStarted { language } = &self.state {
            self.state =
                LineParser::for_language(language).map_or(State::NoGrammar, State::Parsing);
        }
        let State::Parsing(parser) = &mut self.state else {
            return None;
        };
        parser.colour(line, self.theme)
    }
}

/// The parser state that syntect carries from one line to the next.
struct LineParser {
    state: ParseState,
    scopes: ScopeStack,
}

impl LineParser {
    fn for_language(language: &str) -> Option<Self> {
        let token = match language {
            "shell" | "console" => "sh",
            other => other,
        };
        let syntax = SYNTAXES.find_syntax_by_token(token)?;
        Some(Self {
            state: ParseState::new(syntax),
            scopes: ScopeStack::new(),
        })
    }

    /// `None` when the grammar fails on the line.
    fn colour(&mut self, line: &str, theme: &Theme) -> Option<Vec<Run>> {
        let line = format!("{line}\n");
        let operations = self.state.parse_line(&line, &SYNTAXES).ok()?;
        let mut runs = vec![];
        for (text, operation) in ScopeRegionIterator::new(&operations, &line) {
            self.scopes.apply(operation).ok()?;
            let text = visible(text.trim_end_matches('\n'));
            runs.push(Run::new(text, self.style(theme)));
        }
        Some(runs)
    }

    /// The style of text inside the open scopes.
    fn style(&self, theme: &Theme) -> Style {
        let open_scopes = self.scopes.as_slice();
        for (scope, pick) in STYLES.iter() {
            if open_scopes.iter().any(|open| scope.is_prefix_of(*open)) {
                return pick(theme);
            }
        }
        Style::new()
    }
}
