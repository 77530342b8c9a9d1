//! A tool's parameters, and its arguments as real clients send them: empty, added to, or all as strings.

use serde_json::{Map, Value, json};

use crate::base::error::{Result, refuse};
use crate::config::unknown;

pub struct Parameter {
    pub name: &'static str,
    kind: Kind,
    description: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    RequiredText,
    OptionalText,
    Flag,
    Number,
    RequiredObject,
}

/// A string that every call must give.
pub const fn required(name: &'static str, description: &'static str) -> Parameter {
    Parameter::new(name, Kind::RequiredText, description)
}

/// A string that a call may leave out, or leave empty.
pub const fn optional(name: &'static str, description: &'static str) -> Parameter {
    Parameter::new(name, Kind::OptionalText, description)
}

/// An object that every call must give.
pub const fn object(name: &'static str, description: &'static str) -> Parameter {
    Parameter::new(name, Kind::RequiredObject, description)
}

/// A boolean, which is false when left out.
pub const fn flag(name: &'static str, description: &'static str) -> Parameter {
    Parameter::new(name, Kind::Flag, description)
}

/// A whole number, which is 0 when left out.
pub const fn number(name: &'static str, description: &'static str) -> Parameter {
    Parameter::new(name, Kind::Number, description)
}

impl Parameter {
    const fn new(name: &'static str, kind: Kind, description: &'static str) -> Self {
        Self {
            name,
            kind,
            description,
        }
    }

    pub fn is_required(&self) -> bool {
        matches!(self.kind, Kind::RequiredText | Kind::RequiredObject)
    }

    pub fn schema(&self) -> Value {
        let json_type = match self.kind {
            Kind::RequiredText | Kind::OptionalText => "string",
            Kind::Flag => "boolean",
            Kind::Number => "integer",
            Kind::RequiredObject => "object",
        };
        json!({"type": json_type, "description": self.description})
    }

    /// The argument in the parameter's type. `None` if it stands for no argument.
    fn read(&self, argument: &Value) -> Result<Option<Value>> {
        let text = match argument {
            Value::String(text) => text.clone(),
            other => other.to_string(),
        };
        let word = text.trim().to_lowercase();
        if argument.is_null() || (!self.is_required() && matches!(word.as_str(), "" | "null")) {
            return Ok(None);
        }
        let name = self.name;
        Ok(Some(match self.kind {
            Kind::Flag if matches!(word.as_str(), "true" | "1" | "yes") => true.into(),
            Kind::Flag if matches!(word.as_str(), "false" | "0" | "no") => false.into(),
            Kind::Flag => refuse!("{name} must be true or false"),
            Kind::Number => match word.trim_end_matches(".0").parse::<u64>() {
                Ok(number) => number.into(),
                Err(_) => refuse!("{name} must be a whole number"),
            },
            Kind::RequiredObject => match serde_json::from_str(&text) {
                Ok(Value::Object(fields)) => fields.into(),
                _ => refuse!("{name} must be an object"),
            },
            // Models often give an ID as a number.
            _ if argument.is_string() || argument.is_number() => text.into(),
            _ => refuse!("{name} must be a string"),
        }))
    }
}

/// Arguments that have their parameters' types.
pub struct Arguments(Map<String, Value>);

impl Arguments {
    /// An argument that no parameter has is passed over, unless it looks like a slip of the pen.
    pub fn read(parameters: &[Parameter], given: &Value) -> Result<Self> {
        let given = if given == "" {
            None
        } else {
            object("arguments", "").read(given)?
        }
        .unwrap_or_default();
        let mut arguments = Map::new();
        for (name, value) in given.as_object().into_iter().flatten() {
            let distance =
                |known: &Parameter| strsim::osa_distance(&letters(name), &letters(known.name));
            let Some(nearest) = parameters.iter().min_by_key(|known| distance(known)) else {
                continue;
            };
            match distance(nearest) {
                0 => arguments.extend(
                    nearest
                        .read(value)?
                        .map(|value| (nearest.name.to_owned(), value)),
                ),
                1 if given.get(nearest.name).is_none()
                    && matches!(nearest.read(value), Ok(Some(_))) =>
                {
                    refuse!("{}", unknown("parameter", name, &[nearest.name]))
                }
                _ => log::info!("the argument \"{name}\" is passed over"),
            }
        }
        for parameter in parameters {
            if parameter.is_required() && !arguments.contains_key(parameter.name) {
                refuse!("{} is required", parameter.name);
            }
        }
        Ok(Self(arguments))
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.0.get(name)?.as_str()
    }

    pub fn object(&self, name: &str) -> Option<&Map<String, Value>> {
        self.0.get(name)?.as_object()
    }

    pub fn flag(&self, name: &str) -> bool {
        self.0.get(name) == Some(&Value::Bool(true))
    }

    pub fn offset(&self) -> usize {
        let offset = self.0.get("offset").and_then(Value::as_u64).unwrap_or(0);
        // Adding a page's length to it must not overflow.
        offset.min(u32::MAX.into()) as usize
    }
}

/// `dryRun` and `dry-run` mean `dry_run`.
fn letters(name: &str) -> String {
    name.replace(['_', '-'], "").to_lowercase()
}
