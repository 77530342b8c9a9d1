//! Takes the JavaScript out of an MDX page, and leaves its tags for the reader of HTML.

use crate::base::text::{Edit, Span, line_around, pattern, span_in};
use crate::markdown::{Document, Fences, holding};

/// Goes before a tag's name. The parser then takes no tag for the start of a block of HTML, in
/// which it would read no markdown.
pub const TAG_PREFIX: &str = "jsx-";
/// Follows that for a component, whose name may be that of an element in another letter case.
pub const COMPONENT_PREFIX: &str = "component-";

/// Docusaurus reads a `.md` page as MDX too.
pub fn imports_components(source: &str) -> bool {
    let mut fences = Fences::default();
    source.contains("import ")
        && source.lines().any(|line| {
            fences.read(line);
            !fences.is_open()
                && pattern!(r#"^import .+ from ['"]@(?:theme|site|docusaurus)/"#).is_match(line)
        })
}

pub fn edits(doc: &Document) -> Vec<Edit> {
    let source = doc.source();
    let mut edits = without_indentation(doc);
    for span in &doc.html {
        let part = doc.slice(span);
        let is_alone = stands_alone(source, span);
        let text = match simple_tag(part) {
            Some(tag) if is_alone => format!("\n{tag}\n"),
            Some(tag) => tag,
            // Within a sentence, an expression stands for some of its words.
            None if !is_alone && pattern!(r"^\{\w[\w.]*\}$").is_match(part) => continue,
            None if pattern!(r#"^\{["'] ["']\}$"#).is_match(part) => " ".to_owned(),
            None => String::new(),
        };
        edits.push(Edit::replace(span.clone(), text));
    }
    edits
}

fn stands_alone(source: &str, span: &Span) -> bool {
    let before = &source[line_around(source, span.start).start..span.start];
    let after = source[span.end..].lines().next().unwrap_or_default();
    before.trim().is_empty() && after.trim().is_empty()
}

/// The tag on one line, with only the attributes that have a plain value.
fn simple_tag(part: &str) -> Option<String> {
    let parts = pattern!(r"^<(/?)([A-Za-z][\w.-]*)").captures(part)?;
    let name = parts[2].replace(['.', '_'], "-");
    let component = if name.starts_with(char::is_uppercase) {
        COMPONENT_PREFIX
    } else {
        ""
    };
    let mut tag = format!("<{}{TAG_PREFIX}{component}{name}", &parts[1]);
    for attribute in pattern!(r#"\s[a-zA-Z][a-zA-Z-]*=(?:"[^"\n]*"|'[^'\n]*')"#).find_iter(part) {
        tag += &format!(" {}", attribute.as_str().trim_start());
    }
    Some(tag + if part.ends_with("/>") { "/>" } else { ">" })
}

/// MDX has no indented code. What follows a tag sets the margin for the lines after it.
fn without_indentation(doc: &Document) -> Vec<Edit> {
    let source = doc.source();
    let mut edits = vec![];
    let mut margin = 0;
    for line in source.lines().filter(|line| !line.trim().is_empty()) {
        let start = span_in(source, line).start;
        let indent = line.len() - line.trim_start_matches([' ', '\t']).len();
        let part = holding(&doc.html, start + indent, |span| span);
        if part.is_some_and(|span| span.start < start) {
            continue;
        }
        let is_tag = part.is_some_and(|span| stands_alone(source, span));
        margin = if is_tag {
            usize::MAX
        } else {
            margin.min(indent)
        };
        edits.push(Edit::replace(start..start + margin.min(indent), ""));
    }
    edits.retain(|edit| !edit.range.is_empty());
    edits
}
