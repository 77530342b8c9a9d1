//! The targets of a Makefile, as GNU make reads them.

use super::call::{Call, Options, Otherwise};
use super::files::Files;
use super::format::{Format, Runner, ScriptFormat};
use super::make_variables::{Variables, find_outside_references, words};
use super::scripts::{ANY, Scripts, matches};
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::pattern;

pub static FORMAT: Format = Format {
    file_names: &["GNUmakefile", "makefile"],
    package: None,
    scripts: Some(ScriptFormat {
        noun: "target",
        program: |_| "make".to_owned(),
        read,
        hooks: &[],
        is_unlisted: |_, _| false,
        runner: Runner {
            programs: &["make", "gmake"],
            calls: |program, arguments| OPTIONS.calls(program, arguments),
            searches_upward: false,
            otherwise,
            ..Runner::DEFAULT
        },
    }),
};

const OPTIONS: Options = Options {
    folder: &["-C", "--directory"],
    file: &["-f", "--file", "--makefile"],
    harmless: &[
        "-j", "--jobs", "-s", "--silent", "-k", "-B", "-n", "-e", "-i",
    ],
    takes_one_name: false,
};

/// The extensions of the files from which a built-in rule makes a program.
const BUILT_IN_SOURCES: [&str; 14] = [
    "c", "cc", "cpp", "C", "o", "s", "S", "f", "F", "p", "r", "y", "l", "sh",
];

struct Reader<'a> {
    files: &'a Files<'a>,
    /// Included paths start here, whichever file names them.
    folder: &'a str,
    variables: Variables,
    rules: Vec<Rule>,
    /// Outside a rule, a tab is only an indent.
    is_in_rule: bool,
    scripts: Scripts,
}

struct Rule {
    targets: String,
    prerequisites: String,
    recipe: String,
    is_in_manifest: bool,
}

fn read(files: &Files, path: &str) -> Result<Scripts> {
    let mut reader = Reader {
        files,
        folder: paths::parent(path),
        variables: Variables::default(),
        rules: vec![],
        is_in_rule: false,
        scripts: Scripts::default(),
    };
    reader.read_file(path)?;
    for rule in &reader.rules {
        add_targets(&mut reader.scripts, rule, &reader.variables);
    }
    Ok(reader.scripts)
}

impl Reader<'_> {
    fn read_file(&mut self, path: &str) -> Result<()> {
        let Some(text) = self.scripts.open(self.files, path)? else {
            return Ok(());
        };
        let text = pattern!(r"\\\r?\n").replace_all(&text, " ");
        let mut open_defines = 0_usize;
        for line in text.lines() {
            if pattern!(r"^ *((override|export) +)*define\s").is_match(line) {
                open_defines += 1;
            } else if open_defines > 0 {
                open_defines -= usize::from(line.trim_start().starts_with("endef"));
            } else if let Some(rule) = self.rules.last_mut()
                && self.is_in_rule
                && line.starts_with('\t')
            {
                rule.recipe.push_str(line);
            } else {
                let before_comment = line.split('#').next().unwrap_or_default();
                self.read_line(before_comment.trim(), path)?;
            }
        }
        self.is_in_rule = false;
        Ok(())
    }

    fn read_line(&mut self, line: &str, path: &str) -> Result<()> {
        if pattern!(r"^(ifn?eq|ifn?def|else|endif|vpath|$)([\s(]|$)").is_match(line) {
            return Ok(());
        }
        self.is_in_rule = false;
        if self.variables.assign(line) {
            return Ok(());
        }
        if let Some(directive) = pattern!(r"^[-s]?include\s").find(line) {
            return self.include(&line[directive.end()..]);
        }
        let Some(colon) = find_outside_references(line, ':') else {
            let only_prints = pattern!(r"^\$[({](info|warning|error|shell)\s").is_match(line);
            if line.starts_with('$') && !only_prints {
                self.scripts.allow_any_name();
            }
            return Ok(());
        };

        let prerequisites = line[colon..].trim_start_matches(':').trim();
        let before_recipe = prerequisites.split(';').next().unwrap_or_default();
        let sets_a_variable = find_outside_references(before_recipe, '=').is_some();
        if !sets_a_variable {
            self.is_in_rule = true;
            self.rules.push(Rule {
                targets: line[..colon].trim_end_matches('&').to_owned(),
                prerequisites: prerequisites.to_owned(),
                recipe: String::new(),
                is_in_manifest: self.scripts.is_manifest(path),
            });
        }
        Ok(())
    }

    fn include(&mut self, list: &str) -> Result<()> {
        for written in self.variables.expand(list) {
            if holds_no_targets(&written) {
                continue;
            }
            if written.contains(ANY) || written.starts_with(['/', '~']) {
                self.scripts.allow_any_name();
                continue;
            }
            let path = paths::join(self.folder, &written);
            if !paths::name(&path).contains('*') {
                self.read_file(&path)?;
                continue;
            }

            let folder = paths::parent(&path);
            let pattern = paths::name(&path).replace('*', ANY);
            let mut names = self.files.names(folder)?;
            names.retain(|name| matches(&pattern, name));
            if names.is_empty() {
                self.scripts.allow_any_name();
            }
            for name in names {
                self.read_file(&paths::join(folder, &name))?;
            }
        }
        Ok(())
    }
}

/// Whether an included file is one of variables, or a compiler's list of headers.
fn holds_no_targets(path: &str) -> bool {
    paths::name(path).starts_with(".env") || path.ends_with(".env") || path.ends_with(".d")
}

fn add_targets(scripts: &mut Scripts, rule: &Rule, variables: &Variables) {
    let body = format!("{} {}", rule.prerequisites, rule.recipe);
    for word in words(&rule.targets) {
        let is_spelled_out = rule.is_in_manifest && !word.contains('$');
        for target in variables.expand(word) {
            match target.trim_start_matches("./") {
                ".PHONY" => scripts
                    .mentioned
                    .extend(variables.expand(&rule.prerequisites)),
                ".DEFAULT" => scripts.allow_any_name(),
                // `%: %.in` needs a file, which `otherwise` looks for.
                ANY if word == ANY && rule.prerequisites.starts_with("%.") => {}
                name => scripts.add(&name.replace("\\:", ":"), &body, is_spelled_out),
            }
        }
    }
}

/// make builds a program from a source of its name, and has nothing to do for a file that exists.
fn otherwise(files: &Files, folder: &str, scripts: &Scripts, call: &Call) -> Result<Otherwise> {
    let path = paths::join(folder, call.name);
    let mut namesakes = files.names(paths::parent(&path))?;
    namesakes.retain(|name| paths::stem(name) == paths::stem(&path));
    let is_source = |name: &String| paths::has_extension(name, &BUILT_IN_SOURCES);
    if namesakes.iter().any(is_source) {
        return Ok(Otherwise::Runs);
    }
    if !namesakes.is_empty() || scripts.mentions(call.name) {
        return Ok(Otherwise::Unclear);
    }
    Ok(Otherwise::Fails)
}
