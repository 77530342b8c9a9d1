//! The form in which an agent is asked for several pieces of text at once: a JSON object to fill in.

use anstream::adapter::strip_str;
use serde_json::{Deserializer, Map, Value};

use crate::base::error::{Result, refuse};
use crate::classify::secrets::without_quoted_credentials;

pub type Cells = Map<String, Value>;

/// The fenced object that ends a brief.
pub fn to_fill<'a>(keys: impl IntoIterator<Item = &'a str>) -> String {
    let empty: Cells = keys
        .into_iter()
        .map(|key| (key.to_owned(), "".into()))
        .collect();
    format!("```json\n{:#}\n```", Value::Object(empty))
}

/// The last object in an answer that has any of the keys. Agents like to put words or a fence around it.
pub fn filled(answer: &str, is_key: impl Fn(&str) -> bool) -> Result<Cells> {
    let answer = strip_str(answer).to_string();
    for (start, _) in answer.rmatch_indices('{') {
        if let Some(Ok(cells)) = Deserializer::from_str(&answer[start..])
            .into_iter::<Cells>()
            .next()
            && cells.keys().any(|key| is_key(key))
        {
            return Ok(cells);
        }
    }
    refuse!("the agent's answer has no JSON object with the keys that it was given")
}

/// Keeps material from telling a password, closing its own tag, or opening the fence that holds the keys.
pub fn as_material(text: &str) -> String {
    without_quoted_credentials(text)
        .replace("```json", "``` json")
        .replace("</material", "<\\/material")
}
