//! Helpers for the manifests that are XML.

use roxmltree::{Document, Node};

use super::package::Dependency;

pub fn parse_xml(text: &str) -> Result<Document<'_>, String> {
    Document::parse(text).map_err(|error| error.to_string())
}

pub fn child_text<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    let child = node
        .children()
        .find(|child| child.tag_name().name() == name)?;
    Some(child.text()?.trim())
}

/// A version that is a variable is left out.
pub fn dependency(name: &str, version: Option<&str>) -> Dependency {
    Dependency {
        name: name.to_owned(),
        version: version
            .filter(|it| !it.contains('$'))
            .unwrap_or_default()
            .to_owned(),
    }
}
