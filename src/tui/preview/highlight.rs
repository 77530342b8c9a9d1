//! Syntax highlighting with syntect, in the theme's own styles so that it suits any background.

use std::sync::LazyLock;

use ratatui::style::Style;
use syntect::easy::ScopeRegionIterator;
use syntect::parsing::{ParseState, Scope, ScopeStack, SyntaxSet};

use super::page::{Layout, Runs};
use crate::base::paths;
use crate::base::text::visible;
use crate::tui::theme::Theme;
use ratatui::text::Span;

/// A longer line is minified or data, and some grammars take seconds over one.
const MAX_LINE_BYTES: usize = 1000;

static SYNTAXES: LazyLock<SyntaxSet> = LazyLock::new(two_face::syntax::extra_newlines);

type Role = fn(&Theme) -> Style;

/// The more particular of two scopes comes first.
static ROLES: LazyLock<Vec<(Scope, Role)>> = LazyLock::new(|| {
    let roles: [(&str, Role); 9] = [
        ("comment", |theme| theme.comment),
        ("keyword.operator", |_| Style::new()),
        (
            "meta.mapping.key entity.name.tag entity.other.attribute-name",
            |theme| theme.function,
        ),
        ("string markup.inserted", |theme| theme.string),
        ("constant variable.language", |theme| theme.constant),
        ("keyword storage", |theme| theme.keyword),
        (
            "entity.name.function support.function variable.function",
            |theme| theme.function,
        ),
        ("entity.name support.type support.class", |theme| {
            theme.r#type
        }),
        ("markup.deleted", |theme| theme.removed),
    ];
    roles
        .into_iter()
        .flat_map(|(scopes, role)| {
            scopes
                .split(' ')
                .filter_map(move |scope| Some((Scope::new(scope).ok()?, role)))
        })
        .collect()
});

/// Some lines of the file at `path`, each as coloured spans.
pub fn colour_code<'a>(
    path: &str,
    lines: impl Iterator<Item = &'a str>,
    theme: &Theme,
) -> Vec<Vec<Span<'static>>> {
    let layout = Layout {
        theme,
        columns: 0,
        highlighted: 0..usize::MAX,
    };
    // Markdown's grammar brings in dozens of others, and colours little in prose.
    let mut highlighter = Highlighter::new(
        paths::extension(path)
            .filter(|_| !paths::is_markdown(path))
            .unwrap_or_default(),
        &layout,
    );
    lines
        .map(|line| {
            highlighter
                .line(line, 0)
                .into_iter()
                .map(|(text, look)| Span::styled(text, look.style))
                .collect()
        })
        .collect()
}

/// Colours the lines of one file or code block, which must be given in order.
pub struct Highlighter<'a> {
    language: String,
    layout: &'a Layout<'a>,
    /// Started at the first line that is to be highlighted. `Some(None)` is an unknown language.
    state: Option<Option<(ParseState, ScopeStack)>>,
}

impl<'a> Highlighter<'a> {
    /// `language` is a fence's tag or a file's extension.
    pub fn new(language: &str, layout: &'a Layout) -> Self {
        Self {
            language: language.to_owned(),
            layout,
            state: None,
        }
    }

    pub fn line(&mut self, line: &str, source_line: usize) -> Runs {
        let wanted = self.layout.highlighted.contains(&source_line)
            && line.len() <= MAX_LINE_BYTES
            && !self.language.is_empty();
        let line = line.replace('\t', "    ");
        wanted
            .then(|| self.colour(&line))
            .flatten()
            .unwrap_or_else(|| vec![(visible(&line).into_owned(), Style::new().into())])
    }

    fn colour(&mut self, line: &str) -> Option<Runs> {
        let start = || {
            let token = if matches!(&*self.language, "shell" | "console") {
                "sh"
            } else {
                &self.language
            };
            SYNTAXES
                .find_syntax_by_token(token)
                .map(|syntax| (ParseState::new(syntax), ScopeStack::new()))
        };
        let (parser, stack) = self.state.get_or_insert_with(start).as_mut()?;
        let line = format!("{line}\n");
        let operations = parser.parse_line(&line, &SYNTAXES).ok()?;
        let mut runs = Runs::new();
        for (text, operation) in ScopeRegionIterator::new(&operations, &line) {
            stack.apply(operation).ok()?;
            let role = ROLES.iter().find(|(scope, _)| {
                stack
                    .as_slice()
                    .iter()
                    .any(|open| scope.is_prefix_of(*open))
            });
            let style = role.map_or(Style::new(), |(_, role)| role(self.layout.theme));
            runs.push((
                visible(text.trim_end_matches('\n')).into_owned(),
                style.into(),
            ));
        }
        Some(runs)
    }
}
