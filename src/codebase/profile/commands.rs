//! How to install, run, build and test a folder: its own scripts and targets, or else its tool's usual command.

use super::Package;
use crate::base::paths;
use crate::codebase::{Codebase, Runner};

/// A list of commands is for the common jobs. The manifest has the rest.
const MAX_OTHERS: usize = 12;
const NEVER_TYPED: [&str; 7] = [
    "default",
    "install",
    "prepare",
    "prepack",
    "prepublishOnly",
    "preinstall",
    "postinstall",
];
const LOCKS: [(&str, &str); 4] = [
    ("pnpm-lock.yaml", "pnpm"),
    ("yarn.lock", "yarn"),
    ("bun.lock", "bun"),
    ("bun.lockb", "bun"),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Job {
    Install,
    Run,
    Build,
    Test,
    Lint,
    Format,
}

impl Job {
    const ALL: [Self; 6] = [
        Self::Install,
        Self::Run,
        Self::Build,
        Self::Test,
        Self::Lint,
        Self::Format,
    ];

    /// What a script or a target for it is called.
    fn names(self) -> &'static [&'static str] {
        match self {
            Self::Install => &["install", "setup"],
            Self::Run => &["dev", "start", "run", "serve"],
            Self::Build => &["build"],
            Self::Test => &["test"],
            Self::Lint => &["lint", "typecheck"],
            Self::Format => &["format", "fmt"],
        }
    }
}

#[derive(Debug)]
pub struct Command {
    pub line: String,
    pub job: Option<Job>,
    /// What its manifest says about it.
    pub comment: String,
}

impl Command {
    fn name(&self) -> &str {
        self.line.rsplit(' ').next().unwrap_or_default()
    }
}

impl Codebase {
    /// The common jobs in their order, and then some of the folder's other scripts and targets.
    pub fn commands(&self, folder: &str) -> Vec<Command> {
        let mut others = self.defined_commands(folder);
        let names: Vec<String> = others
            .iter()
            .map(|command| command.name().to_owned())
            .collect();
        let is_hook = |name: &str| {
            let mut hooked = ["pre", "post"]
                .iter()
                .filter_map(|when| name.strip_prefix(when));
            NEVER_TYPED.contains(&name)
                || hooked.any(|main| names.iter().any(|other| other == main))
        };
        others.retain(|command| command.job.is_none() && !is_hook(command.name()));
        others.truncate(MAX_OTHERS);
        let for_job = |job| {
            self.commands_for(folder, job)
                .into_iter()
                .map(move |line| Command {
                    line,
                    job: Some(job),
                    comment: String::new(),
                })
        };
        Job::ALL
            .into_iter()
            .flat_map(for_job)
            .chain(others)
            .collect()
    }

    pub fn commands_for(&self, folder: &str, job: Job) -> Vec<String> {
        let defined = self
            .defined_commands(folder)
            .into_iter()
            .filter(|command| command.job == Some(job));
        let own: Vec<String> = defined.map(|command| command.line).collect();
        let sound = self
            .packages_in(folder)
            .filter(|package| package.fault.is_none());
        let mut usual: Vec<String> = sound
            .filter_map(|package| self.usual_command(package, job))
            .collect();
        usual.dedup();
        match job {
            // A target of that name may install the program, and not what it needs.
            Job::Install => [usual, own].concat(),
            _ if own.is_empty() => usual,
            _ => own,
        }
    }

    /// Each script, target and recipe of a folder.
    pub fn defined_commands(&self, folder: &str) -> Vec<Command> {
        let runners = [
            (Runner::Make, "make".to_owned()),
            (Runner::Just, "just".to_owned()),
            (
                Runner::Package,
                format!("{} run", self.package_manager(folder)),
            ),
        ];
        // Anything else is a file that make builds, or could not be typed as it is.
        let is_plain = |name: &String| {
            name.starts_with(char::is_alphabetic)
                && name
                    .chars()
                    .all(|c| c.is_alphanumeric() || ":-_".contains(c))
        };
        let mut commands: Vec<Command> = vec![];
        for (runner, program) in runners {
            let Some(text) = self
                .manifest(folder, runner)
                .and_then(|path| self.snapshot.text(&path).ok())
            else {
                continue;
            };
            for name in runner.stated(&text.content).0.into_iter().filter(is_plain) {
                // What `npm init` writes only fails.
                if name == "test" && text.content.contains("Error: no test specified") {
                    continue;
                }
                let is_for_it = |job: &Job| {
                    job.names().contains(&name.as_str())
                        && (runner, &*name) != (Runner::Package, "install")
                };
                let (line, job) = (
                    format!("{program} {name}"),
                    Job::ALL.into_iter().find(is_for_it),
                );
                if commands.iter().all(|known| known.line != line) {
                    commands.push(Command {
                        line,
                        job,
                        comment: comment_on(&text.content, &name).unwrap_or_default().into(),
                    });
                }
            }
        }
        commands
    }

    fn has_here_or_above(&self, folder: &str, name: &str) -> bool {
        paths::ancestors(folder)
            .any(|above| self.snapshot.tree.node(&paths::join(above, name)).is_some())
    }

    fn package_manager(&self, folder: &str) -> &'static str {
        let is_named = |manager: &str| {
            self.packages_of(folder)
                .any(|package| package.manager.starts_with(manager))
        };
        let in_use = LOCKS
            .iter()
            .find(|(lock, manager)| self.has_here_or_above(folder, lock) || is_named(manager));
        in_use.map_or("npm", |(_, manager)| manager)
    }

    fn usual_command(&self, package: &Package, job: Job) -> Option<String> {
        let folder = package.folder();
        let has = |name: &str| {
            self.snapshot
                .tree
                .node(&paths::join(folder, name))
                .is_some()
        };
        let wrapped = |wrapper: &str, program: &str| {
            if has(wrapper) {
                format!("./{wrapper}")
            } else {
                program.into()
            }
        };
        let python = ["uv", "poetry"]
            .into_iter()
            .find(|tool| self.has_here_or_above(folder, &format!("{tool}.lock")));
        let in_python =
            |line: &str| python.map_or(line.to_owned(), |tool| format!("{tool} run {line}"));
        let dart = if package.needs("flutter") {
            "flutter"
        } else {
            "dart"
        };
        let has_one_program = || {
            let manifest = self
                .snapshot
                .own_text(&package.manifest)
                .unwrap_or_default();
            manifest.contains("default-run")
                || (!has("src/bin") && manifest.matches("[[bin]]").count() < 2)
        };
        Some(match (paths::name(&package.manifest), job) {
            ("package.json", Job::Install) => format!("{} install", self.package_manager(folder)),
            ("Cargo.toml", Job::Run) if has("src/main.rs") && has_one_program() => {
                "cargo run".into()
            }
            ("Cargo.toml", Job::Build) => "cargo build".into(),
            ("Cargo.toml", Job::Test) => "cargo test".into(),
            ("go.mod", Job::Run) if has("main.go") => "go run .".into(),
            ("go.mod", Job::Build) => "go build ./...".into(),
            ("go.mod", Job::Test) => "go test ./...".into(),
            ("pom.xml", Job::Build) => wrapped("mvnw", "mvn") + " package",
            ("pom.xml", Job::Test) => wrapped("mvnw", "mvn") + " test",
            ("build.gradle" | "build.gradle.kts", Job::Build | Job::Test) => {
                format!("{} {}", wrapped("gradlew", "gradle"), job.names()[0])
            }
            ("Gemfile", Job::Install) => "bundle install".into(),
            ("Gemfile", Job::Run) if has("bin/rails") => "bin/rails server".into(),
            ("Gemfile", Job::Test) if package.needs("rspec") || package.needs("rspec-rails") => {
                "bundle exec rspec".into()
            }
            ("Gemfile", Job::Test) if has("bin/rails") && has("test") => "bin/rails test".into(),
            ("composer.json", Job::Install) => "composer install".into(),
            ("pubspec.yaml", Job::Install) => format!("{dart} pub get"),
            ("pubspec.yaml", Job::Run) if has("lib/main.dart") => format!("{dart} run"),
            ("pubspec.yaml", Job::Test) if package.needs("flutter") => "flutter test".into(),
            ("requirements.txt", Job::Install) if python.is_none() => {
                "pip install -r requirements.txt".into()
            }
            ("pyproject.toml", Job::Install) if !package.name.is_empty() => match python {
                Some("uv") => "uv sync".into(),
                Some(tool) => format!("{tool} install"),
                None => "pip install -e .".into(),
            },
            (_, Job::Run) if package.needs("django") && has("manage.py") => {
                in_python("python manage.py runserver")
            }
            (_, Job::Test) if package.needs("pytest") => in_python("pytest"),
            (_, Job::Test) if package.needs("django") && has("manage.py") => {
                in_python("python manage.py test")
            }
            (_, Job::Lint) if package.needs("ruff") => in_python("ruff check"),
            _ => return None,
        })
    }
}

/// A target's `## words`, or a comment of one line above it.
fn comment_on<'a>(manifest: &'a str, name: &str) -> Option<&'a str> {
    let lines: Vec<&str> = manifest.lines().collect();
    let at = lines.iter().position(|line| {
        line.strip_prefix(name)
            .is_some_and(|rest| rest.starts_with([':', ' ']))
    })?;
    lines[at]
        .split_once("## ")
        .map(|(_, words)| words.trim())
        .or(Some(super::variables::comment_above(&lines[..at])))
}
