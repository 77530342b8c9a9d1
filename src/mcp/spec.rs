//! Tool definitions: their parameters, JSON Schema and argument validation.

use serde_json::{Map, Value, json};

use crate::base::error::{Result, refuse};
use crate::config::unknown;
use crate::store::Workspace;

/// The definition of one tool.
pub struct ToolSpec {
    pub name: &'static str,
    pub description: &'static str,
    pub access: Access,
    pub parameters: &'static [Parameter],
    /// The handler, which returns the text of the response.
    pub run: fn(&Call) -> Result<String>,
}

/// Whether a tool writes files, or whether a server allows tools that do.
#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Reads,
    Writes,
}

pub struct Parameter {
    name: &'static str,
    kind: Kind,
    description: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    RequiredText,
    OptionalText,
    Flag,
    RequiredObject,
}

/// A string that every call must give.
pub const fn required(name: &'static str, description: &'static str) -> Parameter {
    Parameter {
        name,
        kind: Kind::RequiredText,
        description,
    }
}

/// A string that a call may leave out.
pub const fn optional(name: &'static str, description: &'static str) -> Parameter {
    Parameter {
        name,
        kind: Kind::OptionalText,
        description,
    }
}

/// An object that every call must give.
pub const fn object(name: &'static str, description: &'static str) -> Parameter {
    Parameter {
        name,
        kind: Kind::RequiredObject,
        description,
    }
}

/// A boolean, which is false when left out.
pub const fn flag(name: &'static str, description: &'static str) -> Parameter {
    Parameter {
        name,
        kind: Kind::Flag,
        description,
    }
}

impl Parameter {
    fn schema(&self) -> Value {
        let json_type = match self.kind {
            Kind::RequiredText | Kind::OptionalText => "string",
            Kind::Flag => "boolean",
            Kind::RequiredObject => "object",
        };
        json!({"type": json_type, "description": self.description})
    }

    /// Checks the argument's type. A number given for a string is converted.
    fn validate(&self, argument: Value) -> Result<Value> {
        match (self.kind, &argument) {
            (Kind::Flag, Value::Bool(_)) => Ok(argument),
            (Kind::Flag, _) => refuse!("{} must be true or false", self.name),
            (Kind::RequiredObject, Value::Object(_)) => Ok(argument),
            (Kind::RequiredObject, _) => refuse!("{} must be an object", self.name),
            (_, Value::String(_)) => Ok(argument),
            // Models often give an ID as a number.
            (_, Value::Number(number)) => Ok(number.to_string().into()),
            _ => refuse!("{} must be a string", self.name),
        }
    }
}

impl ToolSpec {
    /// The JSON Schema of the arguments.
    pub fn schema(&self) -> Map<String, Value> {
        let mut properties = Map::new();
        for parameter in self.parameters {
            properties.insert(parameter.name.into(), parameter.schema());
        }
        let mut schema = Map::new();
        schema.insert("type".into(), "object".into());
        schema.insert("properties".into(), properties.into());
        schema.insert("required".into(), self.required_names().collect());
        schema.insert("additionalProperties".into(), false.into());
        schema
    }

    /// Validates the arguments and runs the tool. A null argument counts as absent.
    pub fn call(&self, workspace: &Workspace, given: Map<String, Value>) -> Result<String> {
        let mut arguments = Map::new();
        for (name, value) in given {
            if !value.is_null() {
                let value = self.parameter(&name)?.validate(value)?;
                arguments.insert(name, value);
            }
        }
        for name in self.required_names() {
            if !arguments.contains_key(name) {
                refuse!("{name} is required");
            }
        }
        (self.run)(&Call {
            workspace,
            arguments,
        })
    }

    fn parameter(&self, name: &str) -> Result<&Parameter> {
        if let Some(parameter) = self.parameters.iter().find(|known| known.name == name) {
            return Ok(parameter);
        }
        let names: Vec<&str> = self.parameters.iter().map(|known| known.name).collect();
        refuse!("{}", unknown("parameter", name, &names))
    }

    fn required_names(&self) -> impl Iterator<Item = &'static str> {
        self.parameters
            .iter()
            .filter(|parameter| matches!(parameter.kind, Kind::RequiredText | Kind::RequiredObject))
            .map(|parameter| parameter.name)
    }
}

/// A tool call with validated arguments.
pub struct Call<'a> {
    pub workspace: &'a Workspace,
    arguments: Map<String, Value>,
}

impl Call<'_> {
    pub fn text(&self, name: &str) -> Option<&str> {
        self.arguments.get(name)?.as_str()
    }

    pub fn object(&self, name: &str) -> Option<&Map<String, Value>> {
        self.arguments.get(name)?.as_object()
    }

    pub fn flag(&self, name: &str) -> bool {
        self.arguments.get(name) == Some(&Value::Bool(true))
    }
}
