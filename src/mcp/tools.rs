//! The tool table. Clients depend on these names and parameters: add new ones, but never change one.

use super::arguments::{Parameter, flag, number, object, optional, required};
use super::spec::{Effect, ToolSpec};
use super::{reading, writing};

const DOMAIN: Parameter = optional("domain", "Another domain than the active one; needs `task`");
const TASK: Parameter = optional("task", "Another task than the active one");
const REF_DESCRIPTION: &str =
    "An ID in the task, such as 3 or 01-02, or a path in the task or the project";
const PATH: Parameter = optional("path", "Only this folder or file of the project");
const HINTS: Parameter = flag("hints", "Include hints, which are advice and guesses");
const OFFSET: Parameter = number("offset", "Where to go on, as an answer that was cut says");
const DRY_RUN: Parameter = flag("dry_run", "Only say what would change");

pub static ALL: [ToolSpec; 13] = [
    ToolSpec {
        name: "status",
        description: "The active domain and task, the task's folder, and the domain's git branch and remote.",
        effect: Effect::None,
        parameters: &[],
        run: reading::status,
    },
    ToolSpec {
        name: "list",
        description: "A task's documents with their IDs and descriptions. Start here, and read only what you need.",
        effect: Effect::None,
        parameters: &[
            optional("ref", "One folder, by ID or path"),
            flag("tasks", "List every domain and task instead"),
            DOMAIN,
            TASK,
            OFFSET,
        ],
        run: reading::list,
    },
    ToolSpec {
        name: "read",
        description: "The text of one document, or of a folder's index. Files that may hold a secret are refused.",
        effect: Effect::None,
        parameters: &[required("ref", REF_DESCRIPTION), DOMAIN, TASK, OFFSET],
        run: reading::read,
    },
    ToolSpec {
        name: "search",
        description: "Finds exact text in the task, and gives each line with its path. A capital letter makes case matter.",
        effect: Effect::None,
        parameters: &[
            required("query", "The words to find; not a pattern"),
            flag("all", "Search every task in the store"),
            flag("project", "Search the project instead"),
            DOMAIN,
            TASK,
            OFFSET,
        ],
        run: reading::search,
    },
    ToolSpec {
        name: "check",
        description: "Reports drift in the project and its linked tasks: stale index rows, broken links, dead paths, commands and names. Each finding has its reason.",
        effect: Effect::None,
        parameters: &[PATH, HINTS, OFFSET],
        run: reading::check,
    },
    ToolSpec {
        name: "refs",
        description: "The lines of documents that refer to a path or a name. Ask before you rename or remove one, to learn what will go stale.",
        effect: Effect::None,
        parameters: &[
            required(
                "target",
                "A file or folder, even one that is gone; or a function, type, flag or variable",
            ),
            OFFSET,
        ],
        run: reading::refs,
    },
    ToolSpec {
        name: "gaps",
        description: "The documents that lack words, such as descriptions in an index, and a brief for the first. Answer it with `fill_gaps`, and ask again until none is left.",
        effect: Effect::None,
        parameters: &[optional(
            "path",
            "Only this folder or document, in the project or a task",
        )],
        run: reading::gaps,
    },
    ToolSpec {
        name: "add_document",
        description: "Adds a markdown document to the task, with the next ID and a row in its index. The user can undo it.",
        effect: Effect::Adds,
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
        run: writing::add_document,
    },
    ToolSpec {
        name: "describe",
        description: "Sets the description in an item's index row, or with no `ref` the task's own. The user can undo it.",
        effect: Effect::Rewrites,
        parameters: &[
            required("description", "One line"),
            optional("ref", REF_DESCRIPTION),
            DOMAIN,
            TASK,
        ],
        run: writing::describe,
    },
    ToolSpec {
        name: "fix",
        description: "Applies the fixes for drift that the files or git prove. It only edits lines, and the user can undo it.",
        effect: Effect::Rewrites,
        parameters: &[
            PATH,
            HINTS,
            optional(
                "accept",
                "The `target` of findings whose `offer` is right, such as a function's old name. That fix is made too",
            ),
            DRY_RUN,
        ],
        run: writing::fix,
    },
    ToolSpec {
        name: "fill_gaps",
        description: "Writes the words that a brief from `gaps` asks for, and says which it refused. The user can undo it.",
        effect: Effect::Rewrites,
        parameters: &[
            required("document", "As `gaps` gave it"),
            object("cells", "The object that ends the brief, filled in"),
        ],
        run: writing::fill_gaps,
    },
    ToolSpec {
        name: "move",
        description: "Renames, moves or reorders an item of the task or the project. Index rows and references follow, nothing is overwritten, and the user can undo it.",
        effect: Effect::Moves,
        parameters: &[
            required("ref", REF_DESCRIPTION),
            optional("to", "A new name or path, or a folder to move into"),
            optional(
                "before",
                "In place of `to`: the numbered item to stand in front of",
            ),
            DOMAIN,
            TASK,
            DRY_RUN,
        ],
        run: writing::move_item,
    },
    ToolSpec {
        name: "index",
        description: "Creates indexes, or makes their rows match the files. What a person wrote stays, and the user can undo it.",
        effect: Effect::Rewrites,
        parameters: &[
            optional(
                "ref",
                "A folder, by ID or path; \".\" is the project. By default the task, or else the project",
            ),
            optional(
                "dialect",
                "For a project with no indexes yet: claude, agents, structure, summary or module",
            ),
            DOMAIN,
            TASK,
            DRY_RUN,
        ],
        run: writing::index,
    },
];
