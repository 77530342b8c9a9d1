//! The command table. Keys, the hint bar, help, the palette and `docs/keys.md` are all made from it.
//!
//! Each group of the table is also an enum of its own, such as [`GitCommand`]. `actions::run` hands
//! it to the `run` function that owns the group, which matches it without a wildcard. So a row
//! without an action does not compile.

/// Where a command applies. When several groups in effect bind a key, the first one gets it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Group {
    Tasks,
    Preview,
    Items,
    Drift,
    Git,
    Records,
    Agents,
    Recent,
    Moving,
    Global,
    Editor,
}

impl Group {
    /// Its heading in help and in `docs/keys.md`.
    pub fn title(self) -> &'static str {
        match self {
            Self::Tasks => "Tasks and domains",
            Self::Preview => "In the preview",
            Self::Items => "Documents",
            Self::Drift => "Drift",
            Self::Git => "Git",
            Self::Records => "Records",
            Self::Agents => "Agents",
            Self::Recent => "Recent",
            Self::Moving => "Moving about",
            Self::Global => "Everywhere",
            Self::Editor => "In the editor",
        }
    }
}

/// A row of the table.
pub struct Spec {
    pub command: Command,
    pub group: Group,
    /// Its name in the settings.
    pub name: &'static str,
    /// Its default keys, with spaces between them.
    pub keys: &'static str,
    /// A word or two for the hint bar.
    pub label: &'static str,
    /// A sentence for help, the palette and `docs/keys.md`.
    pub help: &'static str,
}

/// Makes [`Command`], an enum for each group, and [`TABLE`].
macro_rules! commands {
    ($(
        $group:ident($group_enum:ident) {
            $($command:ident $name:literal $keys:literal $label:literal $help:literal;)*
        }
    )*) => {
        /// Any command. Keys, hints and buttons name one of these.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Command { $($($command,)*)* }

        $(
            /// The commands of one group.
            #[derive(Clone, Copy)]
            pub enum $group_enum { $($command,)* }

            impl From<$group_enum> for Command {
                fn from(command: $group_enum) -> Self {
                    match command { $($group_enum::$command => Self::$command,)* }
                }
            }
        )*

        /// A command as a member of its group.
        pub enum Grouped { $($group($group_enum),)* }

        impl Command {
            pub fn grouped(self) -> Grouped {
                match self {
                    $($(Self::$command => Grouped::$group($group_enum::$command),)*)*
                }
            }

            pub const fn spec(self) -> &'static Spec {
                match self {
                    $($(Self::$command => &Spec {
                        command: Self::$command,
                        group: Group::$group,
                        name: $name,
                        keys: $keys,
                        label: $label,
                        help: $help,
                    },)*)*
                }
            }
        }

        /// Every command, in the order written.
        pub static TABLE: &[&Spec] = &[$($(Command::$command.spec(),)*)*];
    };
}

// A row is: the variant, its name in the settings, its keys, its label in the hint bar, its help.
commands! {
    Tasks(TaskCommand) {
        Activate      "activate"       "space"      "activate"   "Make the task being shown active";
        New           "new"            "n"          "new"        "Create a task; in the Domains pane, a domain";
        Import        "import"         "i"          "import"     "Link the task into this project";
        Drop          "drop"           "x"          "drop"       "Remove the link to the task or the domain";
        CloneDomain   "clone-domain"   "O"          "clone"      "Clone a domain from a git URL";
        Finish        "finish"         "X"          "finish"     "Mark the task as finished, or reopen it";
        DescribeTask  "describe-task"  "T"          "describe task" "Edit the task's own description";
    }
    Items(ItemCommand) {
        AddDoc        "add-doc"        "a"          "add doc"    "Add a numbered document and edit it";
        AddFolder     "add-folder"     "A"          "add folder" "Add a numbered folder";
        AddFile       "add-file"       "+"          "add file"   "Copy a file in, numbered and indexed";
        AddRepo       "add-repo"       "S"          "add repo"   "Add a repository as a numbered submodule";
        Rename        "rename"         "r"          "rename"     "Rename the item, task or domain; links and rows follow";
        MarkItem      "mark-item"      "v"          "mark"       "Mark the item, to move or delete all marked";
        Move          "move"           "m"          "move"       "Move the item to another folder or task";
        MoveUp        "move-up"        "K"          "up"         "Move the item up one place";
        MoveDown      "move-down"      "J"          "reorder"    "Move the item down one place";
        Renumber      "renumber"       "R"          "renumber"   "Renumber the folder; in the Tasks pane, the whole task";
        UpdateIndex   "update-index"   "="          "update index" "Create the indexes from here down, or make them match the disk";
        RebuildIndex  "rebuild-index"  ""           "rebuild index" "Write those indexes anew from the files' own words";
        Backlinks     "backlinks"      "b"          "links here" "List what links to the item";
        ShowFindings  "findings"       "!"          "findings"   "Show the drift in the item or the folder on the Drift screen";
        FileHistory   "file-history"   "H"          "history"    "Show the item's commits on the Git screen";
        Describe      "describe"       "s"          "describe"   "Edit the description of the item, or of the task";
        Delete        "delete"         "d delete"   "delete"     "Move the item, task or domain to the trash";
        EditIndex     "edit-index"     "I"          "edit index" "Edit the folder's index file";
        Outline       "outline"        "o"          "outline"    "Jump to a heading of the previewed document";
        Copy          "copy"           "y"          "copy ref"   "Copy a reference to paste into a prompt";
    }
    Preview(PreviewCommand) {
        NextLink      "next-link"      "]"          "link"       "Select the next link, path, name or box; enter follows it";
        PreviousLink  "previous-link"  "["          "link"       "Select the previous one";
        Tick          "tick"           "t"          "tick"       "Tick the selected box, or select the first in sight";
        ShowSource    "source"         "V"          "source"     "Show the page's source, or draw it again";
        ScrollRight   "scroll-right"   "> shift-right" "sideways" "Scroll wide diagrams to the right";
        ScrollLeft    "scroll-left"    "< shift-left"  "sideways" "Scroll them to the left";
        FindInPage    "find-in-page"   "/"          "find"       "Find text in the page";
        NextMatch     "next-match"     "n"          "next"       "Go to the next match";
        PreviousMatch "previous-match" "N"          "previous"   "Go to the previous match";
    }
    Drift(DriftCommand) {
        Mark          "mark"           "space"      "mark"       "Mark the finding or the group, to fix, ignore or delete all marked";
        MarkAlike     "mark-alike"     "m"          "mark alike" "Mark every listed finding of the same rule";
        MarkAll       "mark-all"       "a"          "mark all"   "Mark every listed finding, or none";
        DeleteLine    "delete-line"    "d delete"   "delete line" "Delete the dead row, bullet or line of a tree";
        FoldAll       "fold-all"       "o"          "fold"       "Fold every group, or unfold them";
        NextFix       "next-fix"       "]"          "other fix"  "Show the next candidate fix";
        PreviousFix   "previous-fix"   "["          "other fix"  "Show the previous candidate fix";
        Ignore        "ignore"         "i"          "ignore"     "Silence the finding with a comment on its line";
        Regroup       "group"          "v"          "group"      "Group by file, rule or causing commit";
        Filter        "filter"         "/"          "filter"     "Show only findings with some text";
        ToggleHints   "hints"          "."          "hints"      "Show or hide hints";
        ShowAffected  "affected"       "r"          "affected"   "Show the documents that your uncommitted changes affect, or all drift again";
        Explain       "explain"        "x"          "explain"    "Explain the finding's rule";
    }
    Git(GitCommand) {
        Stage         "stage"          "space s"    "stage"      "Stage or unstage the file; in the diff, the hunk";
        StageAll      "stage-all"      "a"          "stage all"  "Stage everything, or unstage it";
        NextHunk      "next-hunk"      "]"          "next hunk"  "Go to the next hunk";
        PreviousHunk  "previous-hunk"  "["          "hunk"       "Go to the previous hunk";
        Discard       "discard"        "d delete"   "discard"    "Discard the file's changes, or the hunk; undo brings them back";
        History       "history"        "H"          "history"    "Show only the selected file's commits";
        Pull          "pull"           "p"          "pull"       "Pull";
        Push          "push"           "P"          "push"       "Push";
        AddRemote     "add-remote"     "R"          "add remote" "Give the repository its first remote";
        OtherRepo     "other-repo"     "t"          "switch"     "Switch between the domain and the project";
    }
    Records(RecordsCommand) {
        AddRecord     "add-record"     "a n"        "add"        "Add a record";
        SetStatus     "set-status"     "s"          "status"     "Change the record's status";
        Supersede     "supersede"      "S"          "supersede"  "Add a record that replaces this one";
        NextStatus    "next-status"    "v"          "by status"  "Show only the records of each status in turn";
        FilterRecords "filter-records" "/"          "filter"     "Show only records with some text in their title";
    }
    Agents(AgentsCommand) {
        StartFolder   "start-folder"   "/"          "folder"     "Choose any folder for the agents to start in";
    }
    Recent(RecentCommand) {
        SeeAll        "see-all"        "a"          "all seen"   "Count every document as seen";
    }
    Moving(MovingCommand) {
        Down          "down"           "j down"     "down"       "Down";
        Up            "up"             "k up"       "up"         "Up";
        PageDown      "page-down"      "pagedown ctrl-d" "page down" "A page down";
        PageUp        "page-up"        "pageup ctrl-u"   "page up"   "A page up";
        Top           "top"            "g home"     "top"        "To the top";
        Bottom        "bottom"         "G end"      "bottom"     "To the bottom";
        NextPane      "next-pane"      "tab"        "pane"       "Next pane";
        PreviousPane  "previous-pane"  "backtab"    "pane"       "Previous pane";
        StepIn        "step-in"        "l right"    "in"         "Enter the folder or the group, or else go to the next pane";
        StepOut       "step-out"       "h left"     "out"        "Leave the folder or the group, or else go to the previous pane";
        Open          "open"           "enter"      "open"       "Open, or follow the selected link";
        Back          "back"           "esc backspace"   "back"  "Go back";
        Zoom          "zoom"           "z"          "zoom"       "Give the pane the whole screen, or stop";
    }
    Global(GlobalCommand) {
        ShowContext   "context"        "1"          "context"    "The Context screen";
        ShowProject   "project"        "2"          "project"    "The Project screen";
        ShowDrift     "drift"          "3"          "drift"      "The Drift screen";
        ShowGit       "git"            "4"          "git"        "The Git screen";
        ShowRecords   "records"        "5"          "records"    "The Records screen";
        ShowAgents    "agents"         "6"          "agents"     "The Agents screen";
        ShowRecent    "recent"         "7"          "recent"     "The Recent screen: what changed while you were away";
        Follow        "follow"         "W"          "follow"     "Follow the newest change as an agent writes, or stop";
        Edit          "edit"           "e"          "edit"       "Edit here, at the current line";
        EditOutside   "edit-outside"   "E"          "$EDITOR"    "Edit in $VISUAL or $EDITOR";
        Fix           "fix"            "f"          "fix"        "Fix the selected finding, row or folder; on Git, resolve an index conflict";
        FixAll        "fix-all"        "F"          "fix all"    "Review and apply all automatic fixes";
        Draft         "draft"          "w"          "draft"      "Ask your agent to word the selected row or finding, or copy a brief";
        DraftAll      "draft-all"      "ctrl-w"     "draft all"  "Ask your agent for every missing word in the folder, the task or the project";
        Commit        "commit"         "c"          "commit"     "Commit the task, or the project";
        CommitInSteps "commit-steps"   "C"          "in steps"   "Commit as a series that retraces the work";
        Record        "record"         "L"          "record"     "Record a decision, learning or blocker, citing the last commit";
        Map           "map"            ""           "map"        "Write the project's feature map";
        Scaffold      "scaffold"       ""           "scaffold"   "Create a README, CLAUDE.md or other document that the project lacks";
        Refresh       "refresh"        ""           "refresh"    "Show the documents that a branch or a range affects";
        ReviewReadme  "audit-readme"   ""           "audit"      "Give each section of the README as current, outdated, missing or obsolete";
        Changelog     "changelog"      ""           "changelog"  "Propose changelog entries from the commits since the last tag";
        Handover      "handover"       ""           "handover"   "Write the document for a client, from the audit reports as they are";
        Restore       "restore"        ""           "restore"    "Offer back text that a crash left unsaved in the editor";
        Undo          "undo"           "u"          "undo"       "Undo the last change";
        Redo          "redo"           "U ctrl-r"   "redo"       "Redo it";
        Changes       "changes"        "Z"          "changes"    "List the changes with their diffs, and undo any one";
        Jump          "jump"           "ctrl-p"     "jump"       "Jump to any domain, task or document";
        Search        "search"         "/ ctrl-f"   "search"     "Search the text of the task, the project or the store";
        Palette       "palette"        ":"          "commands"   "Run any command by name";
        ToggleMouse   "mouse"          "M"          "mouse"      "Release the mouse to select text, or take it back";
        Demo          "demo"           "D"          "demo"       "Look around the demo";
        Help          "help"           "? f1"       "help"       "Show the keys";
        Suspend       "suspend"        "ctrl-z"     "suspend"    "Suspend to the shell";
        Quit          "quit"           "q ctrl-c"   "quit"       "Quit";
    }
    Editor(EditorCommand) {
        Save          "save"           "ctrl-s"     "save"       "Save";
        Leave         "leave"          "esc ctrl-q" "leave"      "Leave, asking about unsaved text";
        Find          "find"           "ctrl-f"     "find"       "Find; enter goes to the next match, up to the previous";
        Replace       "replace"        "ctrl-r"     "replace"    "Replace some text, one match at a time or all at once";
        TickLine      "tick-line"      "ctrl-t"     "tick"       "Tick the line's box, or give it one";
        LivePreview   "live-preview"   "ctrl-p"     "preview"    "Show or hide the live preview";
        EditorHelp    "editor-help"    "f1"         "help"       "Show the keys";
    }
}

/// The keys of every text field and what they do. They cannot be rebound.
pub const TEXT_KEYS: [(&str, &str); 6] = [
    ("ctrl-z, ctrl-y", "Undo, redo"),
    ("shift-arrows", "Select; ctrl-a selects all"),
    ("ctrl-c, ctrl-x, ctrl-v", "Copy, cut, paste"),
    ("ctrl-left, ctrl-right", "By word"),
    ("ctrl-home, ctrl-end", "To the start, the end"),
    (
        "ctrl-w, ctrl-u, ctrl-k",
        "Delete a word, to the line's start, to its end",
    ),
];
