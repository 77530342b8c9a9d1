//! Turns each system's admonitions into quotes that open with a heading.

use ratatui::style::Style;

use crate::base::text::{Edit, capitalised, pattern, span_in};
use crate::markdown::Fences;
use crate::tui::theme::Theme;

/// How far MkDocs indents a body.
const BODY_INDENT: usize = 4;
const MAX_DEPTH: usize = 8;
const OPENINGS: [&str; 7] = ["[!", "!!!", "???", "=== \"", ":::", "///", "```{"];

#[derive(Default)]
pub struct Found {
    pub edits: Vec<Edit>,
    /// Where each title's line starts, and its kind.
    pub kinds: Vec<(usize, String)>,
}

/// A callout whose body is being read.
struct Open<'a> {
    indent: usize,
    /// The line that ends it, such as `:::`. Without one it ends where its indentation does.
    closer: Option<&'a str>,
}

struct Opener<'a> {
    kind: &'a str,
    title: &'a str,
    closer: Option<&'a str>,
}

/// `None` for a word that names no kind of callout.
pub fn style(kind: &str, theme: &Theme) -> Option<Style> {
    Some(match kind.to_lowercase().as_str() {
        "note" | "info" | "abstract" | "summary" | "todo" | "seealso" | "admonition"
        | "callout" | "aside" => theme.hint,
        "tip" | "hint" | "success" | "check" | "done" => theme.good,
        "important" | "example" | "question" | "faq" => theme.code,
        "warning" | "warn" | "attention" => theme.warning,
        "caution" | "danger" | "error" | "failure" | "bug" => theme.error,
        _ => return None,
    })
}

/// `is_code` tells whether GitHub takes an offset for code.
pub fn find(text: &str, is_code: impl Fn(usize) -> bool) -> Found {
    let mut found = Found::default();
    if !OPENINGS.iter().any(|opening| text.contains(opening)) {
        return found;
    }
    let last_closer = pattern!(r"(?m)^[ \t]*(?::{3,}|/{3,}|`{3,})[ \t\r]*$")
        .find_iter(text)
        .last();
    let mut open: Vec<Open> = vec![];
    let mut fences = Fences::default();
    for line in text.lines() {
        let start = span_in(text, line).start;
        let depth = open.len();
        let (mut prefix, rest) = enter(&mut open, line);
        if open.len() < depth {
            // The blank line ends the quote.
            prefix = format!("{prefix}\n{prefix}");
            fences = Fences::default();
        }
        let words = rest.trim();
        let indent = rest.len() - rest.trim_start_matches([' ', '\t']).len();
        let is_text = !fences.is_open()
            && (!open.is_empty() || indent < BODY_INDENT || !is_code(start + line.len() - 1));
        let may_close = last_closer.is_some_and(|closer| closer.start() > start);

        if is_text && let Some(closed) = open.iter().rposition(|it| it.closer == Some(words)) {
            open.truncate(closed);
            found
                .edits
                .push(Edit::replace(span_in(text, line), margin(&open)));
        } else if is_text
            && open.len() < MAX_DEPTH
            && let Some(opener) = Opener::of(words).filter(|it| it.closer.is_none() || may_close)
        {
            let title = title_line(opener.kind, opener.title);
            let new = format!("{prefix}\n{}{}> {title}", margin(&open), " ".repeat(indent));
            found.edits.push(Edit::replace(span_in(text, line), new));
            found.kinds.push((start, opener.kind.to_owned()));
            open.push(Open {
                indent,
                closer: opener.closer,
            });
        } else if is_text
            && let Some(parts) =
                pattern!(r"^([ \t>]*> ?)\[!([\w-]+)\][+-]?(?: +(.*))?$").captures(rest.trim_end())
        {
            let title = title_line(&parts[2], parts.get(3).map_or("", |it| it.as_str()));
            found.edits.push(Edit::replace(
                span_in(text, line),
                format!("{prefix}{}{title}", &parts[1]),
            ));
            found.kinds.push((start, parts[2].to_owned()));
        } else {
            fences.read(rest);
            if depth > 0 {
                found
                    .edits
                    .push(Edit::replace(start..span_in(text, rest).start, prefix));
            }
        }
    }
    found
}

/// Closes the callouts that a line is outside of. Returns the quote marks of the others, and the
/// line without their indentation.
fn enter<'a>(open: &mut Vec<Open>, line: &'a str) -> (String, &'a str) {
    let mut rest = line;
    for depth in 0..open.len() {
        let is_indented = open[depth].closer.is_none();
        let wanted = open[depth].indent + if is_indented { BODY_INDENT } else { 0 };
        let (columns, inside) = without_indent(rest, wanted);
        // Many write the body with less than the whole indentation.
        if is_indented && columns <= open[depth].indent && !rest.trim().is_empty() {
            open.truncate(depth);
            break;
        }
        rest = inside;
    }
    (margin(open), rest)
}

fn margin(open: &[Open]) -> String {
    open.iter().map(|it| " ".repeat(it.indent) + "> ").collect()
}

/// Takes up to `most` columns of indentation off a line, and says how many.
fn without_indent(mut line: &str, most: usize) -> (usize, &str) {
    let mut columns = 0;
    while columns < most && line.starts_with([' ', '\t']) {
        columns += if line.starts_with('\t') {
            BODY_INDENT
        } else {
            1
        };
        line = &line[1..];
    }
    (columns, line)
}

fn title_line(kind: &str, title: &str) -> String {
    match title.trim() {
        "" => format!("###### {}", capitalised(&kind.to_lowercase())),
        title => format!("###### {title}"),
    }
}

impl<'a> Opener<'a> {
    fn of(line: &'a str) -> Option<Self> {
        if !line.starts_with(['!', '?', '=', ':', '/', '`']) {
            return None;
        }
        let forms = [
            // MkDocs, and its tabs.
            pattern!(
                r#"^(?:!!!|\?\?\?\+?) *(?<kind>[\w-]+)(?: +"(?<title>.*)"| [\w -]*"(?<other>.*)"| +(?<bare>[^"]*))?$"#
            ),
            pattern!(r#"^===[+!]? +"(?<title>.+)"$"#),
            // Docusaurus, VitePress, Starlight and MyST.
            pattern!(
                r"^(?<closer>:{3,}) *\{?(?<kind>[a-zA-Z][\w-]*)\}?(?:\[(?<title>.*)\]| +(?<bare>[^{]*))?(?:\{.*\})?$"
            ),
            // PyMdown's blocks.
            pattern!(r"^(?<closer>/{3,}) *(?<kind>[a-z][\w-]*)(?: *\| *(?<title>.*))?$"),
            pattern!(
                r"^(?<closer>`{3,})\{(?<kind>note|tip|hint|important|warning|caution|danger|seealso|admonition)\} *(?<title>.*)$"
            ),
        ];
        let parts = forms.iter().find_map(|form| form.captures(line))?;
        let part = |name| parts.name(name).map(|found| found.as_str());
        Some(Self {
            kind: part("kind").unwrap_or("tab"),
            title: part("title")
                .or(part("other"))
                .or(part("bare"))
                .unwrap_or_default(),
            closer: part("closer"),
        })
    }
}
