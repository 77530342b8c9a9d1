//! Parsing one source file in its language. Nothing here knows of any other file.

use super::facts::Trouble;
use super::facts::{Facts, Import};
use super::lang;
use super::lang::language::Language;
use super::syntax::{Expr, Syntax};

/// A name in one of these fields of its parent is being defined.
const DEFINING_FIELDS: [&str; 5] = ["name", "left", "alias", "key", "pattern"];
/// A node whose kind has one of these may define names in ways that the syntax does not show.
const OPAQUE_KINDS: [&str; 8] = [
    "import",
    "export_clause",
    "use_",
    "macro",
    "_pattern",
    "pattern_list",
    "string",
    "shorthand",
];

/// `None` for a language that we do not parse, and for a file that is not worth parsing.
pub(super) fn parse<'a>(path: &str, source: &'a str) -> Option<Syntax<'a>> {
    let language = lang::of(path)?;
    if Trouble::of(path, source).is_some() {
        return None;
    }
    let parts = language.code_in.map(|find| find(source));
    Syntax::parse(&(language.grammar)(path), source, parts)
}

pub(super) fn read_facts(path: &str, source: &str) -> Facts {
    let mut facts = Facts {
        lines: source.lines().count(),
        ..Facts::default()
    };
    let (Some(language), Some(syntax)) = (lang::of(path), parse(path, source)) else {
        facts.trouble = Trouble::of(path, source);
        return facts;
    };
    facts.symbols = (language.symbols)(&syntax);
    facts.imports = imports(language, &syntax);
    if syntax.has_errors() {
        facts.trouble = Some(Trouble::Malformed);
    }
    facts
}

/// In the file's order.
fn imports(language: &Language, syntax: &Syntax) -> Vec<Import> {
    let keywords = language
        .import_keywords
        .iter()
        .flat_map(|word| syntax.occurrences(word));
    let mut statements: Vec<Expr> = keywords.filter_map(Expr::parent).collect();
    statements.sort_by_key(|statement| statement.start());
    statements.into_iter().flat_map(language.imports).collect()
}

/// Whether a file defines or imports a name, at any depth. Uses and comments do not count.
/// `None` if the file is not parsed, or has syntax errors.
pub fn declares(path: &str, source: &str, name: &str) -> Option<bool> {
    let syntax = parse(path, source)?;
    if syntax.has_errors() {
        return None;
    }
    Some(
        syntax
            .occurrences(name)
            .any(|word| is_defined_here(word) || is_in_opaque_node(word)),
    )
}

fn is_defined_here(word: Expr) -> bool {
    let Some(parent) = word.parent() else {
        return false;
    };
    let is_step_of_path = parent.kind().starts_with("scoped_");
    let is_named = DEFINING_FIELDS
        .iter()
        .any(|field| parent.field(field) == Some(word));
    // As in `self.word = 1`.
    let assignment_target = parent
        .parent()
        .and_then(|assignment| assignment.field("left"));
    let is_assigned_member = assignment_target == Some(parent);
    (is_named && !is_step_of_path) || is_assigned_member
}

fn is_in_opaque_node(word: Expr) -> bool {
    let mut kinds = word.and_ancestors().map(Expr::kind);
    kinds.any(|kind| OPAQUE_KINDS.iter().any(|part| kind.contains(part)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn symbols(path: &str, source: &str) -> String {
        let mut shown = vec![];
        for symbol in read_facts(path, source).symbols {
            shown.push(format!("{}:{}", symbol.name, symbol.doc));
        }
        shown.join(" ")
    }

    fn imports(path: &str, source: &str) -> String {
        let mut shown = vec![];
        for import in read_facts(path, source).imports {
            let mut words = vec![import.source];
            for imported in import.names {
                words.push(format!("{}={}", imported.name, imported.local));
            }
            if import.deferred {
                words.push("later".to_owned());
            }
            shown.push(words.join(" "));
        }
        shown.join("; ")
    }

    #[test]
    fn public_symbols_come_with_their_doc_comments() {
        for (path, source, expected) in [
            (
                "a.rs",
                "/// Tide\n/// level.\n///\n/// More.\n#[derive(Debug)]\npub struct A;\nfn b() {}\npub const C: u8 = 1;\npub(super) fn d() {}",
                "A:Tide level. C:",
            ),
            (
                "a.py",
                "@cached\ndef a():\n    \"\"\"Reads.\"\"\"\nclass _B: pass\nLIMIT = 3\nlog = 1\n",
                "a:Reads. LIMIT:",
            ),
            (
                "a.py",
                "__all__ = ['b']\ndef a(): pass\ndef b(): pass\n",
                "b:",
            ),
            (
                "a.ts",
                "/** Adds.\n * @param x */\nexport const a = 1, b = 2;\nexport type C = 1;\nconst d = 1;\nexport { d as e };\nexport default class F {}",
                "a:Adds. b:Adds. C: e: F:",
            ),
            (
                "a.js",
                "function a() {}\nmodule.exports = { a, b: 1 };\nexports.c = 2;",
                "a: b: c:",
            ),
            (
                "a.go",
                "package a\n// Run runs.\nfunc Run() {}\nfunc stop() {}\ntype (\n A int\n b int\n)\nconst C = 1",
                "Run:Run runs. A: C:",
            ),
            (
                "A.java",
                "package a;\n/** A gauge. */\n@Entity\npublic record A() {}\nenum B {}",
                "A:A gauge.",
            ),
        ] {
            assert_eq!(symbols(path, source), expected, "{source}");
        }
    }

    #[test]
    fn imports_keep_their_local_names_and_whether_they_wait() {
        for (path, source, expected) in [
            (
                "a.rs",
                "use crate::a::{self, b::C as D};\nfn f() { crate::e::g() }\nmod tests { use super::*; }",
                "crate::a; crate::a::b::C; crate::e::g",
            ),
            (
                "a.py",
                "import a.b as c\nfrom ..d import e, f as g\nif TYPE_CHECKING:\n    import h\n",
                "a.b =c; ..d e=e f=g; h =h later",
            ),
            (
                "a.tsx",
                "import a, { b as c } from './a';\nimport type { T } from 't';\nconst d = require('d');\nexport * from './e';\nimport('./f')",
                "./a default=a b=c; t T=T later; d =d; ./e; ./f later",
            ),
            (
                "a.go",
                "package a\nimport (\n\"x.org/m/b\"\nc \"fmt\"\n)",
                "x.org/m/b =b; fmt =c",
            ),
            (
                "A.java",
                "import a.b.C;\nimport static a.D.e;\nimport a.f.*;",
                "a.b.C; a.D.e; a.f",
            ),
        ] {
            assert_eq!(imports(path, source), expected, "{source}");
        }
    }

    #[test]
    fn a_file_in_trouble_says_which_and_keeps_what_parsed() {
        let generated = read_facts("a.go", "// Code generated by x. DO NOT EDIT.\npackage a");
        assert_eq!(generated.trouble, Some(Trouble::Generated));

        let minified = read_facts("a.js", &"a();".repeat(500));
        assert_eq!(minified.trouble, Some(Trouble::Minified));

        let broken = read_facts("a.py", "def fine(): pass\ndef (((\n");
        assert_eq!(broken.trouble, Some(Trouble::Malformed));
        assert_eq!(broken.symbols[0].name, "fine");
    }

    #[test]
    fn a_name_in_a_comment_or_a_call_is_not_declared() {
        let source = "// old was here\nuse a::Kept;\nstruct S { field: u8 }\nimpl S { fn method() { b::called(); } }\n";
        let declared =
            ["old", "Kept", "field", "method", "called"].map(|name| declares("a.rs", source, name));
        assert_eq!(declared, [false, true, true, true, false].map(Some));
    }
}
