//! What a command's words, and the sentences near it, are taken for.

use super::placeholders;
use crate::base::text::pattern;

/// The commands that pnpm, Yarn and Bun all have, or that one has and no script is named for.
const SHARED_BUILT_INS: &str = "add audit bin cache config create dedupe dlx exec help i import \
    info init install link list login logout ls outdated pack patch prune publish rebuild remove \
    rm t uninstall unlink up update upgrade version why";
const PNPM_BUILT_INS: &str =
    "ci clean deploy docs doctor env fetch licenses root server setup store";
const YARN_BUILT_INS: &str =
    "check constraints env explain global licenses node npm plugin set stage tag workspaces";
const BUN_BUILT_INS: &str = "build check compile fmt lint pm repl test x";

/// Names that scripts often have, and installed programs do not.
const USUAL_SCRIPTS: [&str; 6] = ["build", "dev", "lint", "start", "test", "typecheck"];

/// Words that stand for any script, as in `make target`, or that go on a sentence.
const STAND_INS: &str = "a an cmd command goal it name recipe script script-name sure \
    target target-name task task-name the this works x";

/// Words that run the rest of their command.
const WRAPPERS: &str = "! corepack do else env exec nohup sudo then time {";

/// Slash commands that agents have built in, and that so outlive a project's file of that name.
const AGENT_COMMANDS: &str = "agents clear compact config context debug doctor help hooks init loop mcp \
    memory model plan resume review security-review simplify skills status";

pub fn is_agents_own_command(name: &str) -> bool {
    is_listed(AGENT_COMMANDS, name)
}

fn is_listed(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// Whether a package manager takes a word without `run` for a command of its own.
pub fn is_built_in(program: &str, word: &str) -> bool {
    let own = match program {
        "pnpm" => PNPM_BUILT_INS,
        "yarn" => YARN_BUILT_INS,
        _ => BUN_BUILT_INS,
    };
    is_listed(SHARED_BUILT_INS, word) || is_listed(own, word)
}

pub fn is_usual_script(name: &str) -> bool {
    USUAL_SCRIPTS.contains(&name)
}

/// Whether a word can be the name of one script.
pub fn is_script_name(word: &str) -> bool {
    pattern!(r"^[\p{L}_](?:[\w:./-]*[\p{L}\d])?$").is_match(word)
        && !placeholders::is_placeholder(word)
}

/// Whether a name may be a file, a variable, an example or a word of a sentence.
pub fn may_stand_for_another(name: &str) -> bool {
    name.contains(['.', '/'])
        || !name.contains(|c: char| c.is_ascii_lowercase())
        || is_listed(STAND_INS, name)
        || name.split(':').any(placeholders::is_example)
}

pub fn is_wrapper(word: &str) -> bool {
    is_listed(WRAPPERS, word)
}

/// Whether a command makes a new project, in which the next commands are run.
pub fn starts_a_project(words: &[&str]) -> bool {
    let mut plain = words.iter().copied().filter(|word| !word.starts_with('-'));
    let (program, first, second) = (plain.next(), plain.next(), plain.next());
    let scaffolds = |package: &str| package.contains("create-") || package.contains("degit");
    match (program, first) {
        (Some("npm" | "pnpm" | "yarn" | "bun"), Some("create" | "init")) => true,
        (Some("npx" | "bunx" | "pnpx"), Some(package)) => {
            scaffolds(package) || matches!(second, Some("init" | "create" | "new"))
        }
        (Some("pnpm" | "yarn"), Some("dlx")) => second.is_some_and(scaffolds),
        _ => matches!(
            (program, first),
            (Some("cookiecutter" | "copier"), _) | (Some("git"), Some("init"))
        ),
    }
}

/// Whether a command writes the Makefile that the next commands use.
pub fn configures_a_build(words: &[&str]) -> bool {
    let program = words.first().and_then(|word| word.rsplit('/').next());
    program.is_some_and(|program| is_listed("autogen.sh cmake configure qmake", program))
}

/// Whether a tool makes this manifest from a file of that name, as CMake makes a Makefile.
pub fn is_generated_from(manifest: &str, name: &str) -> bool {
    manifest.eq_ignore_ascii_case("makefile")
        && is_listed(
            "CMakeLists.txt Makefile.PL Makefile.am Makefile.in configure configure.ac",
            name,
        )
}

/// The project that words send the reader to, as "in the Sea Charts repository" and "in your app" do.
/// It is empty if they do not name it.
pub fn project_spoken_of(text: &str) -> Option<&str> {
    let named = pattern!(
        r"(?i-u)\b(?:in|from|inside|within|of) (?:the |a )?((?:(?u:[^\s,:])+ ){1,3}?)(?:repo|repository|project|checkout)\b"
    );
    let readers = pattern!(
        r"(?i-u)\b(?:your|generated|scaffolded|consuming|downstream) (?:(?u:\S)+ ){0,2}(?:app|application|project|site|repo|repository|package\.json|makefile|justfile)"
    );
    if readers.is_match(text) {
        return Some("");
    }
    let names = named.captures_iter(text).filter_map(|parts| parts.get(1));
    names.map(|name| name.as_str().trim()).find(|name| {
        let last = name.rsplit(' ').next().unwrap_or_default().to_lowercase();
        !is_listed("the this our root main entire whole local cloned", &last)
    })
}

/// The folder that words send the reader to, as "from the charts directory" does.
pub fn folder_spoken_of(text: &str) -> Option<&str> {
    let named = pattern!(r"(?i-u)\b(?:in|from|inside) the `?([\w.-]+)/?`? (?:directory|folder)\b");
    let name = named.captures(text)?.get(1)?.as_str();
    let is_here = is_listed(
        "root project repo repository main same current top-level",
        &name.to_lowercase(),
    );
    (!is_here).then_some(name)
}

/// Whether the words around a command forbid it, deny it, or leave open whether there is one.
pub fn is_hedged(before: &str, after: &str) -> bool {
    let denies =
        pattern!(r"(?i-u)(?:\b(?:no|not|never|avoid|like|add|without)|n't)\b(?u:[^.;,])*$");
    let doubts = pattern!(
        r"(?i-u)^(?u:[^.;])*\b(?:equivalent|or similar|whichever|etc|(?:if|when|where|once) (?:\w+ ){0,3}(?:available|applicable|defined|configured|exists?|added)|not (?:\w+ )?(?:exist|defined|available|implemented|configured))\b"
    );
    denies.is_match(before) || doubts.is_match(after)
}

/// Whether the words that introduce a block say that it shows what not to do.
pub fn introduces_a_mistake(text: &str) -> bool {
    let label = pattern!(r"(?im-u)^[#*> \t]*(?:wrong|incorrect|bad|avoid|never|don't|do not)\b");
    text.contains(['❌', '🚫', '✗']) || label.is_match(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn another_project_is_told_from_this_one() {
        assert_eq!(
            project_spoken_of("In the Sea Charts repository, run"),
            Some("Sea Charts")
        );
        assert_eq!(project_spoken_of("Then, in your Vue app:"), Some(""));
        assert_eq!(project_spoken_of("From the repository root:"), None);
        assert_eq!(project_spoken_of("In the root of this project:"), None);
        assert_eq!(project_spoken_of("Test your changes:"), None);
    }

    #[test]
    fn a_hedge_must_be_in_the_commands_own_clause() {
        assert!(is_hedged("Never run ", "."));
        assert!(is_hedged("Run ", " if it is available."));
        assert!(!is_hedged("If it is not built, run ", "."));
        assert!(!is_hedged("Run ", ". Add tests where applicable."));
    }
}
