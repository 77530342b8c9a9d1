//! The routes of a Rails `config/routes.rb`, read line by line.

use super::definition::Framework;
use super::route::{ListedRoutes, Route, RouteFile, join_url};
use crate::base::text::{pattern, singular};

pub static FRAMEWORK: Framework = Framework {
    route_file: Some(RouteFile {
        path_ending: "config/routes.rb",
        read,
    }),
    ..Framework::server("Rails", &["rails"])
};

const QUOTES: [char; 2] = ['\'', '"'];

/// One of the routes that `resources` makes.
struct Action {
    name: &'static str,
    method: &'static str,
    target: Target,
    /// The last segment of its path, such as "edit". Empty if it has none.
    ending: &'static str,
}

enum Target {
    Collection,
    Member,
}

const fn action(
    name: &'static str,
    method: &'static str,
    target: Target,
    ending: &'static str,
) -> Action {
    Action {
        name,
        method,
        target,
        ending,
    }
}

const ACTIONS: [Action; 8] = [
    action("index", "GET", Target::Collection, ""),
    action("create", "POST", Target::Collection, ""),
    action("new", "GET", Target::Collection, "new"),
    action("show", "GET", Target::Member, ""),
    action("edit", "GET", Target::Member, "edit"),
    action("update", "PATCH", Target::Member, ""),
    action("update", "PUT", Target::Member, ""),
    action("destroy", "DELETE", Target::Member, ""),
];

/// The path prefixes and the controller that apply inside a `do … end` block.
#[derive(Clone, Default)]
struct Block {
    path: String,
    /// The address of one item of the enclosing resource, such as `/users/:id`.
    member: String,
    /// The address of the enclosing resource's collection, such as `/users`.
    collection: String,
    controller: String,
}

struct Reader<'a> {
    file: &'a str,
    found: ListedRoutes,
}

fn read(file: &str, source: &str) -> ListedRoutes {
    let mut reader = Reader {
        file,
        found: ListedRoutes::default(),
    };
    let mut open_blocks: Vec<Block> = vec![];
    for text in statements(source).lines() {
        let line = Line { text };
        let outer = open_blocks.last().cloned().unwrap_or_default();
        let inner = reader.read_line(line, outer);
        if line.keyword() == "end" {
            open_blocks.pop();
        }
        if line.opens_block() {
            open_blocks.push(inner);
        }
    }
    reader.found
}

/// The code without its comments, with each statement on one line.
fn statements(source: &str) -> String {
    let mut lines = vec![];
    for line in source.lines() {
        let code = line.split(" # ").next().unwrap_or_default().trim();
        if !code.starts_with('#') {
            lines.push(code);
        }
    }
    lines.join("\n").replace(",\n", ", ")
}

impl Reader<'_> {
    /// Adds the routes of a line, and returns the block that the line would open.
    fn read_line(&mut self, line: Line, mut block: Block) -> Block {
        match line.keyword() {
            "namespace" | "scope" => {
                let step = line.option_word("path").unwrap_or(line.first_name());
                block.path = join_url(&block.path, step);
            }
            "member" => block.path = block.member.clone(),
            "collection" => block.path = block.collection.clone(),
            "resources" | "resource" => {
                let start = block.path.clone();
                for name in line.names() {
                    block = resource_block(line, &start, name);
                    self.add_actions(line, &block);
                }
            }
            "root" => self.add_single(line, &block, "get", ""),
            "match" => self.add_single(line, &block, "any", line.first_name()),
            verb @ ("get" | "post" | "put" | "patch" | "delete") => {
                self.add_single(line, &block, verb, line.first_name());
            }
            keyword @ ("devise_for" | "mount" | "draw" | "concerns") => {
                self.found
                    .doubts
                    .push(format!("the routes of {keyword} are left out"));
            }
            _ => {}
        }
        block
    }

    fn add_actions(&mut self, line: Line, resource: &Block) {
        for action in ACTIONS.iter().filter(|action| line.has_action(action)) {
            let start = match action.target {
                Target::Collection => &resource.collection,
                Target::Member => &resource.member,
            };
            let handler = format!("{}#{}", resource.controller, action.name);
            self.add(action.method, join_url(start, action.ending), handler);
        }
    }

    fn add_single(&mut self, line: Line, block: &Block, method: &str, path: &str) {
        let start = match line.option_word("on") {
            Some("member") => &block.member,
            Some("collection") => &block.collection,
            _ => &block.path,
        };
        let handler = match line.stated_handler() {
            Some(handler) => handler.to_owned(),
            None if block.controller.is_empty() => String::new(),
            None => format!("{}#{}", block.controller, line.first_name()),
        };
        self.add(method, join_url(start, path), handler);
    }

    fn add(&mut self, method: &str, path: String, handler: String) {
        self.found.routes.push(Route {
            path,
            method: method.to_uppercase(),
            file: self.file.to_owned(),
            handler,
            doc: String::new(),
        });
    }
}

fn resource_block(line: Line, start: &str, name: &str) -> Block {
    let collection = join_url(start, line.option_word("path").unwrap_or(name));
    let controller = match line.option_word("controller") {
        Some(controller) => controller.to_owned(),
        None if line.is_plural() || name.ends_with('s') => name.to_owned(),
        None => format!("{name}s"),
    };
    if !line.is_plural() {
        return Block {
            path: collection.clone(),
            member: collection.clone(),
            collection,
            controller,
        };
    }
    let key = line.option_word("param").unwrap_or("id");
    Block {
        path: join_url(&collection, &format!(":{}_{key}", singular(name))),
        member: join_url(&collection, &format!(":{key}")),
        collection,
        controller,
    }
}

/// One statement, such as `resources :users, only: [:show] do`.
#[derive(Clone, Copy)]
struct Line<'a> {
    text: &'a str,
}

impl<'a> Line<'a> {
    fn keyword(self) -> &'a str {
        self.text.split([' ', '(']).next().unwrap_or_default()
    }

    /// Whether it makes a resource with many items, each with its own key.
    fn is_plural(self) -> bool {
        self.keyword() == "resources"
    }

    fn opens_block(self) -> bool {
        self.text.ends_with(" do")
            || self.text.contains(" do |")
            || matches!(self.keyword(), "if" | "unless" | "case")
    }

    /// The symbols and strings before the first option.
    fn names(self) -> Vec<&'a str> {
        let Some((_, arguments)) = self.text.split_once([' ', '(']) else {
            return vec![];
        };
        arguments
            .split(',')
            .map(str::trim)
            .map_while(name_in)
            .collect()
    }

    fn first_name(self) -> &'a str {
        self.names().first().copied().unwrap_or_default()
    }

    /// The words of an option's value.
    fn option(self, name: &str) -> Option<Vec<&'a str>> {
        // Matches both `only:` and `:only =>`.
        let mut keys = pattern!(r"\b\w+:|:\w+\s*=>").find_iter(self.text);
        let key = keys.find(|key| key.as_str().trim_matches([':', '=', '>', ' ']) == name)?;
        let after_key = &self.text[key.end()..];
        // The value is a list such as `[:a, :b]` or `%i(a b)`, or else one word.
        let found =
            pattern!(r"^\s*(?:%[iw])?(\[[^\]]*\]|\([^)]*\)|[^,\s]+)").captures(after_key)?;
        let value = found.get(1)?.as_str();
        Some(value.split([',', ' ']).map(without_punctuation).collect())
    }

    fn option_word(self, name: &str) -> Option<&'a str> {
        self.option(name)?.first().copied()
    }

    /// A string such as `"users#show"`.
    fn stated_handler(self) -> Option<&'a str> {
        self.text
            .split(QUOTES)
            .find(|part| part.contains('#') && !part.contains('{'))
    }

    /// Whether the resource of this line has an action.
    fn has_action(self, action: &Action) -> bool {
        if action.name == "index" && !self.is_plural() {
            return false;
        }
        let is_wanted = self
            .option("only")
            .is_none_or(|only| only.contains(&action.name));
        let is_excepted = self
            .option("except")
            .is_some_and(|except| except.contains(&action.name));
        is_wanted && !is_excepted
    }
}

/// The name in a symbol or a string. `None` for an option.
fn name_in(argument: &str) -> Option<&str> {
    let is_symbol = argument.starts_with(':') && !argument.contains("=>");
    if !is_symbol && !argument.starts_with(QUOTES) {
        return None;
    }
    argument[1..].split(['\'', '"', ' ', ')']).next()
}

fn without_punctuation(word: &str) -> &str {
    word.trim_start_matches(['[', '(', ':'])
        .trim_matches(['\'', '"', ']', ')'])
}
