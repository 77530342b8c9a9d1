//! JSON as settings files write it.

use jsonc_parser::ParseOptions;
use serde_json::Value;

/// Allows comments and trailing commas. The error says where the text is malformed.
pub fn json_with_comments(text: &str) -> Result<Value, String> {
    jsonc_parser::parse_to_serde_value(text, &ParseOptions::default())
        .map_err(|error| error.to_string())
}
