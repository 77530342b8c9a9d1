//! Filling the templates in `assets/templates/`.

use minijinja::syntax::SyntaxConfig;
use minijinja::value::Serde;
use minijinja::{AutoEscape, Environment};
use serde_json::{Map, Value};

use crate::base::error::{Result, refusal};
use crate::markdown::slug;

/// Fills a template. `facts` is called only for the names that the template uses.
/// Its values must already be escaped.
pub fn fill(template: &str, facts: impl Fn(&str) -> Value) -> Result<String> {
    render(template, facts).map_err(|error| refusal!("a built-in template is faulty: {error}"))
}

/// Like [`fill`], but collapses the runs of blank lines that omitted parts leave behind.
pub fn fill_markdown(template: &str, facts: impl Fn(&str) -> Value) -> Result<String> {
    let text = fill(template, facts)?;
    let blocks: Vec<&str> = text
        .split("\n\n")
        .map(|block| block.trim_matches('\n'))
        .filter(|block| !block.is_empty())
        .collect();
    Ok(blocks.join("\n\n") + "\n")
}

fn render(source: &str, facts: impl Fn(&str) -> Value) -> Result<String, minijinja::Error> {
    let syntax = SyntaxConfig::builder()
        .trim_blocks(true)
        .lstrip_blocks(true)
        .keep_trailing_newline(true)
        .build()?;
    let mut environment = Environment::new();
    environment.set_syntax(syntax);
    environment.set_auto_escape_callback(|_| AutoEscape::None);
    environment.add_filter("under", under);
    environment.add_filter("anchor", anchor);

    let template = environment.template_from_str(source)?;
    let mut values = Map::new();
    for name in template.undeclared_variables(false) {
        let value = facts(&name);
        if !value.is_null() {
            values.insert(name, value);
        }
    }
    template.render(Serde(values))
}

/// A template filter that puts `body` under `heading`. If `body` is empty, the heading is left out too.
fn under(body: &str, heading: &str) -> String {
    if body.is_empty() {
        return String::new();
    }
    format!("{heading}\n\n{body}")
}

fn anchor(heading: &str) -> String {
    format!("#{}", slug(heading))
}
