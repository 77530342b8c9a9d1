//! The tool table. Clients depend on these names and parameters: add new ones, but never change one.

use super::handlers;
use super::spec::{Access, Parameter, ToolSpec, flag, object, optional, required};

const DOMAIN: Parameter = optional("domain", "Another domain than the active one; needs `task`");
const TASK: Parameter = optional("task", "Another task than the active one");
const REF_DESCRIPTION: &str =
    "An ID in the task, such as 3 or 01-02, or a path in the task or the project";
const PATH: Parameter = optional("path", "Only this folder or file of the project");
const HINTS: Parameter = flag("hints", "Include hints, which are advice and guesses");

pub static ALL: [ToolSpec; 11] = [
    ToolSpec {
        name: "status",
        description: "The active domain and task, the task's folder, and the domain's git branch and remote.",
        access: Access::Reads,
        parameters: &[],
        run: handlers::status,
    },
    ToolSpec {
        name: "list",
        description: "A task's documents with their IDs and descriptions. Start here, and read only what you need.",
        access: Access::Reads,
        parameters: &[
            optional("ref", "One folder, by ID or path"),
            flag("tasks", "List every domain and task instead"),
            DOMAIN,
            TASK,
        ],
        run: handlers::list,
    },
    ToolSpec {
        name: "read",
        description: "The text of one document, or of a folder's index. Files that may hold a secret are refused.",
        access: Access::Reads,
        parameters: &[required("ref", REF_DESCRIPTION), DOMAIN, TASK],
        run: handlers::read,
    },
    ToolSpec {
        name: "search",
        description: "Finds exact text in the task, and gives each line with its path. A capital letter makes case matter.",
        access: Access::Reads,
        parameters: &[
            required("query", "The words to find; not a pattern"),
            flag("all", "Search every task in the store"),
            flag("project", "Search the project instead"),
            DOMAIN,
            TASK,
        ],
        run: handlers::search,
    },
    ToolSpec {
        name: "check",
        description: "Reports drift in the project and its linked tasks: stale index rows, broken links, dead paths, commands and names. Each finding has its reason.",
        access: Access::Reads,
        parameters: &[PATH, HINTS],
        run: handlers::check,
    },
    ToolSpec {
        name: "refs",
        description: "The lines of documents that refer to a path or a name. Ask before you rename or remove one, to learn what will go stale.",
        access: Access::Reads,
        parameters: &[required(
            "target",
            "A file or folder, even one that is gone; or a function, type, flag or variable",
        )],
        run: handlers::refs,
    },
    ToolSpec {
        name: "gaps",
        description: "The documents that lack words, such as descriptions in an index, and a brief for the first. Answer it with `fill_gaps`, and ask again until none is left.",
        access: Access::Reads,
        parameters: &[optional(
            "path",
            "Only this folder or document, in the project or a task",
        )],
        run: handlers::gaps,
    },
    ToolSpec {
        name: "add_document",
        description: "Adds a markdown document to the task, with the next ID and a row in its index. The user can undo it.",
        access: Access::Writes,
        parameters: &[
            required("title", "Gives the file its name"),
            optional("body", "The whole markdown text, heading included"),
            optional(
                "description",
                "One line for the index, on what the document holds",
            ),
            optional("folder", "By ID or path; docs/ by default"),
            DOMAIN,
            TASK,
        ],
        run: handlers::add_document,
    },
    ToolSpec {
        name: "describe",
        description: "Sets the description in an item's index row, or with no `ref` the task's own. The user can undo it.",
        access: Access::Writes,
        parameters: &[
            required("description", "One line"),
            optional("ref", REF_DESCRIPTION),
            DOMAIN,
            TASK,
        ],
        run: handlers::describe,
    },
    ToolSpec {
        name: "fix",
        description: "Applies the fixes for drift that the files or git prove. It only edits lines, and the user can undo it.",
        access: Access::Writes,
        parameters: &[PATH, HINTS, flag("dry_run", "Only say what would be fixed")],
        run: handlers::fix,
    },
    ToolSpec {
        name: "fill_gaps",
        description: "Writes the words that a brief from `gaps` asks for, and says which it refused. The user can undo it.",
        access: Access::Writes,
        parameters: &[
            required("document", "As `gaps` gave it"),
            object("cells", "The object that ends the brief, filled in"),
        ],
        run: handlers::fill_gaps,
    },
];
