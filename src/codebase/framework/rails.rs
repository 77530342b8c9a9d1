//! The routes of a Rails `config/routes.rb`, read line by line.

use crate::base::text::{pattern, singular};
use crate::codebase::features::{Features, Route, join_url};

/// What `resources` makes: the action, its method, whether it is of one member, and the end of its path.
const ACTIONS: [(&str, &str, bool, &str); 8] = [
    ("index", "GET", false, ""),
    ("create", "POST", false, ""),
    ("new", "GET", false, "new"),
    ("show", "GET", true, ""),
    ("edit", "GET", true, "edit"),
    ("update", "PATCH", true, ""),
    ("update", "PUT", true, ""),
    ("destroy", "DELETE", true, ""),
];

/// Where the lines of a block start their paths.
#[derive(Clone, Default)]
struct Scope {
    path: String,
    member: String,
    collection: String,
    controller: String,
}

struct Line<'a>(&'a str);

impl Line<'_> {
    /// The symbols and strings before the first option.
    fn names(&self) -> Vec<&str> {
        let arguments = self
            .0
            .split_once([' ', '('])
            .map_or("", |(_, rest)| rest)
            .split(',')
            .map(str::trim);
        arguments
            .take_while(|one| {
                one.starts_with([':', '\'', '"']) && !one.contains("=>")
                    || one.starts_with(['\'', '"'])
            })
            .filter_map(|one| one[1..].split(['\'', '"', ' ', ')']).next())
            .collect()
    }

    /// The words of an option's value.
    fn option(&self, name: &str) -> Option<Vec<String>> {
        let is_it = |key: &regex::Match| key.as_str().trim_matches([':', '=', '>', ' ']) == name;
        let key = pattern!(r"\b\w+:|:\w+\s*=>")
            .find_iter(self.0)
            .find(is_it)?;
        let value = pattern!(r"^\s*(?:%[iw])?(\[[^\]]*\]|\([^)]*\)|[^,\s]+)")
            .captures(&self.0[key.end()..])?;
        let value = value.get(1)?.as_str();
        Some(
            value
                .split([',', ' '])
                .map(|word| {
                    word.trim_start_matches(['[', '(', ':'])
                        .trim_matches(['\'', '"', ']', ')'])
                        .to_owned()
                })
                .collect(),
        )
    }

    fn word(&self, name: &str) -> Option<String> {
        self.option(name)?.into_iter().next()
    }
}

pub fn add(file: &str, source: &str, features: &mut Features) {
    let mut scopes = vec![Scope::default()];
    let code: Vec<&str> = source
        .lines()
        .map(|line| line.split(" # ").next().unwrap_or_default().trim())
        .filter(|line| !line.starts_with('#'))
        .collect();
    for text in code.join("\n").replace(",\n", ", ").lines() {
        let (line, outer) = (Line(text), scopes.last().cloned().unwrap_or_default());
        let (verb, names) = (
            text.split([' ', '(']).next().unwrap_or_default(),
            line.names(),
        );
        let mut route = |method: &str, path: String, handler: String| {
            features.routes.push(Route {
                path,
                method: method.to_uppercase(),
                file: file.into(),
                handler,
                doc: String::new(),
            })
        };
        let first = names.first().copied().unwrap_or_default();
        let mut inner = outer.clone();
        match verb {
            "end" => _ = scopes.pop(),
            "namespace" | "scope" => {
                inner.path = join_url(&outer.path, &line.word("path").unwrap_or(first.into()))
            }
            "member" => inner.path = outer.member,
            "collection" => inner.path = outer.collection,
            "resources" | "resource" => {
                for name in &names {
                    inner = resource(&line, &outer.path, name, verb == "resources");
                    let (only, except) = (line.option("only"), line.option("except"));
                    let is_made = |action: &str| {
                        let has = |actions: &Vec<String>| actions.iter().any(|own| own == action);
                        only.as_ref().is_none_or(has)
                            && !except.as_ref().is_some_and(has)
                            && (verb == "resources" || action != "index")
                    };
                    for (action, method, of_member, ending) in
                        ACTIONS.into_iter().filter(|(action, ..)| is_made(action))
                    {
                        route(
                            method,
                            join_url(
                                if of_member {
                                    &inner.member
                                } else {
                                    &inner.collection
                                },
                                ending,
                            ),
                            format!("{}#{action}", inner.controller),
                        );
                    }
                }
            }
            "get" | "post" | "put" | "patch" | "delete" | "match" | "root" => {
                let start = match line.word("on").as_deref() {
                    Some("member") => &outer.member,
                    Some("collection") => &outer.collection,
                    _ => &outer.path,
                };
                let stated = text
                    .split(['\'', '"'])
                    .find(|part| part.contains('#') && !part.contains('{'))
                    .map(str::to_owned);
                let handler = stated
                    .or((!outer.controller.is_empty())
                        .then(|| format!("{}#{first}", outer.controller)));
                let (method, path) = match verb {
                    "root" => ("get", ""),
                    "match" => ("any", first),
                    _ => (verb, first),
                };
                route(method, join_url(start, path), handler.unwrap_or_default());
            }
            "devise_for" | "mount" | "draw" | "concerns" => features
                .doubts
                .push((file.into(), format!("the routes of {verb} are left out"))),
            _ => {}
        }
        if text.ends_with(" do")
            || text.contains(" do |")
            || ["if", "unless", "case"].contains(&verb)
        {
            scopes.push(inner);
        }
    }
}

fn resource(line: &Line, start: &str, name: &str, is_plural: bool) -> Scope {
    let (collection, key) = (
        join_url(start, &line.word("path").unwrap_or(name.into())),
        line.word("param").unwrap_or("id".into()),
    );
    let below = |step: String| {
        if is_plural {
            join_url(&collection, &step)
        } else {
            collection.clone()
        }
    };
    Scope {
        path: below(format!(":{}_{key}", singular(name))),
        member: below(format!(":{key}")),
        controller: line
            .word("controller")
            .unwrap_or(if name.ends_with('s') || is_plural {
                name.into()
            } else {
                format!("{name}s")
            }),
        collection,
    }
}
