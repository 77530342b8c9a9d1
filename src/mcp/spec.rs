//! What a tool is, and what its handler gets. A call reaches only the project and the store.

use std::path::Path;

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::arguments::{Arguments, Parameter};
use super::paging;
use super::project::Found;
use crate::base::error::{Result, refuse};
use crate::change::{Front, Plan};
use crate::drift::Scope;
use crate::store::{Located, Workspace};
use crate::workflow::json::Versioned;

/// The definition of one tool.
pub struct ToolSpec {
    pub name: &'static str,
    pub description: &'static str,
    pub effect: Effect,
    pub parameters: &'static [Parameter],
    /// The handler, which returns the text of the response.
    pub run: fn(&Call) -> Result<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Effect {
    None,
    /// It only adds, and adds again when it is called again.
    Adds,
    /// It may overwrite or remove text, and a second call changes nothing.
    Rewrites,
    /// It may overwrite text, and a second call may act on the item that took the first one's ID.
    Moves,
}

/// Whether a tool writes files, or whether a server allows tools that do.
#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Reads,
    Writes,
}

impl ToolSpec {
    pub fn access(&self) -> Access {
        if self.effect == Effect::None {
            Access::Reads
        } else {
            Access::Writes
        }
    }

    /// As `tools/list` gives it.
    pub fn listing(&self) -> Value {
        let properties: Map<String, Value> = self
            .parameters
            .iter()
            .map(|it| (it.name.to_owned(), it.schema()))
            .collect();
        let required: Vec<&str> = self
            .parameters
            .iter()
            .filter(|it| it.is_required())
            .map(|it| it.name)
            .collect();
        json!({
            "name": self.name,
            "description": self.description,
            "inputSchema": {"type": "object", "properties": properties, "required": required},
            "annotations": {
                "readOnlyHint": self.effect == Effect::None,
                "destructiveHint": matches!(self.effect, Effect::Rewrites | Effect::Moves),
                "idempotentHint": matches!(self.effect, Effect::None | Effect::Rewrites),
                "openWorldHint": false,
            },
        })
    }

    pub fn call(&self, found: Found, given: &Value) -> Result<String> {
        let arguments = Arguments::read(self.parameters, given)?;
        let names_a_task = arguments.text("domain").is_some() && arguments.text("task").is_some();
        let workspace = match found {
            Found::Project(workspace) => workspace,
            Found::OnlyStore(workspace)
                if names_a_task || arguments.flag("tasks") || arguments.flag("all") =>
            {
                workspace
            }
            Found::OnlyStore(_) => refuse!(
                "the server was started outside any project, and the client names none. Give `domain` and `task` \
                 to work on a task, or start the server as `ctx-tui -C PROJECT mcp`"
            ),
        };
        (self.run)(&Call {
            workspace,
            arguments,
        })
    }
}

pub struct Call {
    pub workspace: Workspace,
    pub arguments: Arguments,
}

impl Call {
    /// Resolves an ID or a path. `None` means the task's root.
    pub fn locate(&self, reference: Option<&str>) -> Result<Located> {
        // Also check before resolving, so that errors do not reveal which outside paths exist.
        if let Some(path) = reference {
            self.confine(path)?;
        }
        let located = self.workspace.resolve_or_root(
            reference,
            self.arguments.text("domain"),
            self.arguments.text("task"),
        )?;
        self.workspace.confine(&located.absolute())?;
        Ok(located)
    }

    pub fn confine(&self, path: &str) -> Result<()> {
        self.workspace.confine(&self.workspace.cwd.join(path))
    }

    pub fn existing(&self, path: &str) -> Result<Located> {
        self.confine(path)?;
        self.workspace.locate_existing(Path::new(path))
    }

    /// The `path` argument, or else the whole workspace.
    pub fn scope(&self) -> Result<Scope> {
        let Some(path) = self.arguments.text("path") else {
            return Ok(Scope::Workspace(vec![]));
        };
        Ok(Scope::Path(self.existing(path)?))
    }

    /// Makes the change, or under `dry_run` only plans it.
    pub fn change<T>(
        &self,
        planner: impl FnOnce(&Workspace) -> Result<(Plan, T)>,
    ) -> Result<(Plan, T)> {
        if self.arguments.flag("dry_run") {
            return self.workspace.plan(planner);
        }
        self.workspace.change(Front::Mcp, planner)
    }

    /// The answer as one line of JSON, with the page of its list `key` that `offset` asks for.
    pub fn page(&self, answer: Value, key: &str) -> String {
        paging::of_list(answer, key, self.arguments.offset()).to_string()
    }
}

pub fn versioned(result: impl Serialize) -> Value {
    json!(Versioned::new(result))
}
