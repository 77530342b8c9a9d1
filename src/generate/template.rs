//! Filling the templates in `assets/templates/`.

use minijinja::syntax::SyntaxConfig;
use minijinja::value::Serde;
use minijinja::{AutoEscape, Environment};
use serde_json::Value;

use crate::base::error::{Result, refusal};

/// `facts` gives the value of each name that the template uses, so that no other is worked out.
/// The values must already be safe where they go.
pub fn fill(template: &str, facts: impl Fn(&str) -> Value) -> Result<String> {
    let filled = || {
        let mut environment = Environment::new();
        environment.set_syntax(
            SyntaxConfig::builder()
                .trim_blocks(true)
                .lstrip_blocks(true)
                .keep_trailing_newline(true)
                .build()?,
        );
        environment.set_auto_escape_callback(|_| AutoEscape::None);
        // A section with no facts is left out, heading and all.
        environment.add_filter("under", |body: &str, heading: &str| {
            if body.is_empty() {
                String::new()
            } else {
                format!("{heading}\n\n{body}")
            }
        });
        environment.add_filter("anchor", |heading: &str| {
            format!("#{}", crate::markdown::slug(heading))
        });
        let template = environment.template_from_str(template)?;
        let names = template.undeclared_variables(false).into_iter();
        let values: serde_json::Map<_, _> = names
            .map(|name| (name.clone(), facts(&name)))
            .filter(|(_, value)| !value.is_null())
            .collect();
        template.render(Serde(values))
    };
    filled().map_err(|error: minijinja::Error| refusal!("a built-in template is faulty: {error}"))
}

/// Like [`fill`], with one blank line wherever a part that was left out would leave several.
pub fn fill_markdown(template: &str, facts: impl Fn(&str) -> Value) -> Result<String> {
    let text = fill(template, facts)?;
    let blocks = text
        .split("\n\n")
        .map(|block| block.trim_matches('\n'))
        .filter(|block| !block.is_empty());
    Ok(blocks.collect::<Vec<_>>().join("\n\n") + "\n")
}
