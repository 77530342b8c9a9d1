//! The tool table. These names and their parameters are released: add to them, and never change one.

use serde::Serialize;
use serde_json::{Map, Value, json};

use crate::base::error::{Result, refusal, refuse};
use crate::base::text::Text;
use crate::change::Front;
use crate::classify;
use crate::drift::{self, Options, Scope};
use crate::edit::{Addition, Content};
use crate::store::search::{self, Reach};
use crate::store::{Located, Workspace};
use crate::workflow::fix::{Wanted, check_and_fix};
use crate::workflow::items::{self, Address};
use crate::workflow::json::{Domains, Versioned};

const MAX_HITS: usize = 200;
const MAX_READ_BYTES: usize = 256 << 10;

#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Reads,
    Writes,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Required,
    Optional,
    Flag,
}

/// A name, a kind, and a description.
type Parameter = (&'static str, Kind, &'static str);

pub struct Spec {
    pub name: &'static str,
    pub description: &'static str,
    pub access: Access,
    parameters: &'static [Parameter],
    run: fn(&Call) -> Result<String>,
}

const DOMAIN: Parameter = (
    "domain",
    Kind::Optional,
    "Another domain than the active one; needs `task`",
);
const TASK: Parameter = ("task", Kind::Optional, "Another task than the active one");
const REF: Parameter = (
    "ref",
    Kind::Required,
    "An ID in the task, such as 3 or 01-02, or a path in the task or the project",
);
const PATH: Parameter = (
    "path",
    Kind::Optional,
    "Only this folder or file of the project",
);
const HINTS: Parameter = (
    "hints",
    Kind::Flag,
    "Include hints, which are advice and guesses",
);

pub static ALL: [Spec; 8] = [
    Spec {
        name: "status",
        description: "The active domain and task, the task's folder, and the domain's git branch and remote.",
        access: Access::Reads,
        parameters: &[],
        run: |call| Ok(call.workspace.status()?.json().to_string()),
    },
    Spec {
        name: "list",
        description: "A task's documents with their IDs and descriptions. Start here, and read only what you need.",
        access: Access::Reads,
        parameters: &[
            ("ref", Kind::Optional, "One folder, by ID or path"),
            ("tasks", Kind::Flag, "List every domain and task instead"),
            DOMAIN,
            TASK,
        ],
        run: list,
    },
    Spec {
        name: "read",
        description: "The text of one document, or of a folder's index. Files that may hold a secret are refused.",
        access: Access::Reads,
        parameters: &[REF, DOMAIN, TASK],
        run: read,
    },
    Spec {
        name: "search",
        description: "Finds exact text in the task, and gives each line with its path. A capital letter makes case matter.",
        access: Access::Reads,
        parameters: &[
            ("query", Kind::Required, "The words to find; not a pattern"),
            ("all", Kind::Flag, "Search every task in the store"),
            ("project", Kind::Flag, "Search the project instead"),
            DOMAIN,
            TASK,
        ],
        run: search,
    },
    Spec {
        name: "check",
        description: "Reports drift in the project and its linked tasks: stale index rows, broken links, dead paths and commands.",
        access: Access::Reads,
        parameters: &[PATH, HINTS],
        run: |call| {
            let report = drift::check(call.workspace, &call.scope()?, &Options::default())?;
            Ok(json!(drift::report::json(&report, call.flag("hints"))).to_string())
        },
    },
    Spec {
        name: "add_document",
        description: "Adds a markdown document to the task, with the next ID and a row in its index. The user can undo it.",
        access: Access::Writes,
        parameters: &[
            ("title", Kind::Required, "Gives the file its name"),
            (
                "body",
                Kind::Optional,
                "The whole markdown text, heading included",
            ),
            (
                "description",
                Kind::Optional,
                "One line for the index, on what the document holds",
            ),
            ("folder", Kind::Optional, "By ID or path; docs/ by default"),
            DOMAIN,
            TASK,
        ],
        run: add_document,
    },
    Spec {
        name: "describe",
        description: "Sets the description in an item's index row, or with no `ref` the task's own. The user can undo it.",
        access: Access::Writes,
        parameters: &[
            ("description", Kind::Required, "One line"),
            (REF.0, Kind::Optional, REF.2),
            DOMAIN,
            TASK,
        ],
        run: describe,
    },
    Spec {
        name: "fix",
        description: "Applies the fixes for drift that the files or git prove. It only edits lines, and the user can undo it.",
        access: Access::Writes,
        parameters: &[
            PATH,
            HINTS,
            ("dry_run", Kind::Flag, "Only say what would be fixed"),
        ],
        run: fix,
    },
];

impl Spec {
    pub fn schema(&self) -> Map<String, Value> {
        let property = |(name, kind, description): &Parameter| {
            (
                name.to_string(),
                json!({"type": if *kind == Kind::Flag { "boolean" } else { "string" }, "description": description}),
            )
        };
        let required: Vec<&str> = self
            .parameters
            .iter()
            .filter(|(_, kind, _)| *kind == Kind::Required)
            .map(|(name, ..)| *name)
            .collect();
        let properties: Map<_, _> = self.parameters.iter().map(property).collect();
        let parts = [
            ("type", json!("object")),
            ("properties", json!(properties)),
            ("required", json!(required)),
            ("additionalProperties", json!(false)),
        ];
        parts
            .into_iter()
            .map(|(key, value)| (key.to_owned(), value))
            .collect()
    }

    pub fn call(&self, workspace: &Workspace, mut arguments: Map<String, Value>) -> Result<String> {
        arguments.retain(|_, value| !value.is_null());
        for (name, value) in &mut arguments {
            let names: Vec<&str> = self.parameters.iter().map(|(name, ..)| *name).collect();
            match (
                self.parameters.iter().find(|(own, ..)| own == name),
                &*value,
            ) {
                (None, _) => refuse!("{}", crate::config::unknown("parameter", name, &names)),
                (Some((_, Kind::Flag, _)), Value::Bool(_)) => {}
                (Some((_, Kind::Flag, _)), _) => refuse!("{name} must be true or false"),
                (_, Value::String(_)) => {}
                // Models often give an ID as a number.
                (_, Value::Number(number)) => *value = number.to_string().into(),
                _ => refuse!("{name} must be a string"),
            }
        }
        if let Some((name, ..)) = self
            .parameters
            .iter()
            .find(|(name, kind, _)| *kind == Kind::Required && !arguments.contains_key(*name))
        {
            refuse!("{name} is required");
        }
        (self.run)(&Call {
            workspace,
            arguments,
        })
    }
}

/// Arguments that fit their tool's parameters.
struct Call<'a> {
    workspace: &'a Workspace,
    arguments: Map<String, Value>,
}

impl Call<'_> {
    fn text(&self, name: &str) -> Option<&str> {
        self.arguments.get(name)?.as_str()
    }

    fn flag(&self, name: &str) -> bool {
        self.arguments.get(name) == Some(&Value::Bool(true))
    }

    /// What a parameter names, or without it the task's root.
    fn located(&self, name: &str) -> Result<Located> {
        let reference = self.text(name);
        // Also before looking, so that an error does not tell what exists elsewhere.
        reference
            .iter()
            .try_for_each(|path| self.workspace.confine(&self.workspace.cwd.join(path)))?;
        let located =
            self.workspace
                .resolve_or_root(reference, self.text("domain"), self.text("task"))?;
        self.workspace
            .confine(&located.absolute())
            .map(|()| located)
    }

    fn scope(&self) -> Result<Scope> {
        let Some(path) = self.text("path") else {
            return Ok(Scope::Workspace(vec![]));
        };
        self.workspace.confine(&self.workspace.cwd.join(path))?;
        self.workspace
            .locate_existing(path.as_ref())
            .map(Scope::Path)
    }
}

fn list(call: &Call) -> Result<String> {
    if call.flag("tasks") {
        let domains = call.workspace.summaries(call.text("domain"))?;
        return Ok(answer(Domains { domains: &domains }));
    }
    let located = call.located("ref")?;
    // Its index may be a link.
    call.workspace
        .document_at(&located)
        .iter()
        .try_for_each(|index| call.workspace.confine(index))?;
    Ok(call.workspace.outline(located)?.json().to_string())
}

fn read(call: &Call) -> Result<String> {
    let path = call.workspace.document_at(&call.located("ref")?)?;
    call.workspace.confine(&path)?;
    if [path.clone(), path.canonicalize().unwrap_or_default()]
        .iter()
        .any(|name| classify::is_secret(&name.to_string_lossy()))
    {
        refuse!(
            "{} may hold a secret, so it is not read",
            call.workspace.short_name(&path)
        );
    }
    let mut text = Text::read(&path).map_err(|why| why.at(&path))?.content;
    if text.len() > MAX_READ_BYTES {
        text.truncate(text.floor_char_boundary(MAX_READ_BYTES));
        text += &format!(
            "\n\n(Cut after {}. The whole is in {}.)",
            crate::base::text::size(MAX_READ_BYTES as u64),
            path.display()
        );
    }
    Ok(text)
}

fn search(call: &Call) -> Result<String> {
    let reach = match () {
        _ if call.flag("all") => Reach::Store,
        _ if call.flag("project") => Reach::Place(call.workspace.project()),
        _ => Reach::Place(call.located("ref")?.place),
    };
    let mut found = search::json(&search::all(
        call.workspace,
        &reach,
        &search::pattern(call.text("query").unwrap_or_default())?,
    )?);
    let left_out = found["hits"]
        .as_array_mut()
        .map_or(0, |hits| hits.drain(hits.len().min(MAX_HITS)..).count());
    found["left_out"] = left_out.into();
    Ok(found.to_string())
}

fn add_document(call: &Call) -> Result<String> {
    let owned = |name: &str| call.text(name).map(str::to_owned);
    if call
        .text("body")
        .is_some_and(|body| body.len() as u64 > Text::MAX_BYTES || body.contains('\0'))
    {
        refuse!(
            "the body must be text of at most {}",
            crate::base::text::size(Text::MAX_BYTES)
        );
    }
    let (_, added) = call.workspace.change(Front::Mcp, |workspace| {
        let Located { place, path } = call.located("folder")?;
        let addition = Addition {
            content: Content::Document {
                body: owned("body"),
            },
            title: owned("title").ok_or_else(|| refusal!("title is required"))?,
            folder: call.text("folder").and(Some(path)),
            name: None,
            description: owned("description"),
        };
        items::add(workspace, place, &addition)
    })?;
    Ok(answer(Address::of(call.workspace, &added.at)?))
}

fn describe(call: &Call) -> Result<String> {
    let words = call.text("description").unwrap_or_default();
    let (_, described) = call.workspace.change(Front::Mcp, |workspace| {
        items::describe(workspace, &call.located("ref")?, words)
    })?;
    Ok(answer(described))
}

fn fix(call: &Call) -> Result<String> {
    let wanted = Wanted {
        hints: call.flag("hints"),
        mentioning: None,
    };
    let planner = |workspace: &Workspace| check_and_fix(workspace, &call.scope()?, wanted);
    let (_, fixed) = if call.flag("dry_run") {
        planner(call.workspace)?
    } else {
        call.workspace.change(Front::Mcp, planner)?
    };
    Ok(answer(fixed))
}

/// A tool's result as one line of JSON.
fn answer(result: impl Serialize) -> String {
    json!(Versioned::new(result)).to_string()
}
