//! The code map in docs/architecture.md is true: a module uses only those above it.

use std::fs;
use std::path::Path;

use regex::Regex;

#[test]
fn each_module_uses_only_those_above_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = fs::read_to_string(root.join("docs/architecture.md")).unwrap();
    let names = |pattern: &str, text: &str| -> Vec<String> {
        Regex::new(pattern)
            .unwrap()
            .captures_iter(text)
            .map(|found| found[1].to_owned())
            .collect()
    };
    let layers = names(r"(?m)^\| `(\w+)` \|", &page);
    let library = fs::read_to_string(root.join("src/lib.rs")).unwrap();
    for module in names(r"(?m)^mod (\w+);", &library) {
        assert!(layers.contains(&module), "{module} is not in the code map");
    }
    for (position, layer) in layers.iter().enumerate() {
        let files = [layer.clone(), format!("{layer}.rs")]
            .map(|name| walkdir::WalkDir::new(root.join("src").join(name)));
        for file in files
            .into_iter()
            .flatten()
            .flatten()
            .filter(|entry| entry.file_type().is_file())
        {
            let source = fs::read_to_string(file.path()).unwrap();
            let grouped = names(r"crate::\{([^;]*)\};", &source).join(",");
            let used = [names(r"crate::(\w+)", &source), names(r"(\w+)", &grouped)].concat();
            let below: Vec<_> = used
                .iter()
                .filter(|name| layers[position + 1..].contains(name))
                .collect();
            assert!(below.is_empty(), "{} uses {below:?}", file.path().display());
        }
    }
}

/// Each of these has one door, so that replacing it is a change to one place.
#[test]
fn unix_calls_git2_and_the_text_field_each_stay_in_their_module() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for file in walkdir::WalkDir::new(&source)
        .into_iter()
        .flatten()
        .filter(|entry| entry.file_type().is_file())
    {
        let (name, text) = (
            file.path().strip_prefix(&source).unwrap(),
            fs::read_to_string(file.path()).unwrap(),
        );
        assert!(
            text.starts_with("//! "),
            "{} does not open with its job",
            name.display()
        );
        for (word, home) in [
            ("os::unix", "base/platform/unix"),
            ("os::windows", "base/platform/windows"),
            ("rustix", "base/platform/unix"),
            ("signal_hook", "base/platform/unix"),
            ("/bin/sh", "base/platform/unix"),
            ("git2::", "git"),
            ("tui_textarea", "tui/widgets/text_box"),
        ] {
            assert!(
                !text.contains(word) || name.starts_with(home) || name == Path::new("bin/ctx.rs"),
                "{} uses {word}",
                name.display()
            );
        }
    }
}

/// What may read a file without the guard, and why that is safe. Anything else asks a `Snapshot` or a `Guard`.
const DIRECT_READERS: [(&str, &str); 18] = [
    ("guard.rs", "it is the guard"),
    ("snapshot/disk.rs", "plain files that the walk found"),
    ("base", "the reading itself, and our caches"),
    ("git", "git's own files, and likeness to a blob"),
    ("change", "the journal, and the confined write path"),
    ("workflow/undo", "compares files with the journal"),
    ("snapshot/tree/ignore_rules.rs", "patterns, never quoted"),
    ("store/search.rs", "a walk that follows no link"),
    ("agents/chain.rs", "the size of what an agent loads"),
    ("agents/codex.rs", "the size of what Codex loads"),
    ("config/messages.rs", "a line's number in loaded settings"),
    ("edit/discard.rs", "a file that git gave a hunk of"),
    ("edit/reorganise/disk.rs", "a submodule's git files"),
    ("generate/handover/page.rs", "the logo that the user set"),
    ("workflow/handover/pdf.rs", "our scratch file"),
    ("workflow/commit/mod.rs", "git's merge message"),
    ("workflow/commit/secrets.rs", "looks for a secret"),
    ("workflow/demo.rs", "the files that it has just written"),
];

#[test]
fn a_users_file_is_read_only_through_the_guard() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let direct_read = Regex::new(
        r"fs::(\{[^}]*\b)?read(_to_string)?\b|Text::read|File::(open|options)|OpenOptions",
    )
    .unwrap();
    let mut readers = vec![];
    for file in walkdir::WalkDir::new(&source).into_iter().flatten() {
        if !file.file_type().is_file() {
            continue;
        }
        let text = fs::read_to_string(file.path()).unwrap();
        let before_tests = text.split("#[cfg(test)]\nmod tests").next().unwrap();
        if direct_read.is_match(before_tests) {
            readers.push(file.path().strip_prefix(&source).unwrap().to_owned());
        }
    }

    assert!(readers.iter().any(|reader| reader.ends_with("guard.rs")));
    readers.retain(|reader| {
        !DIRECT_READERS
            .iter()
            .any(|(allowed, _)| reader.starts_with(allowed))
    });
    assert!(readers.is_empty(), "{readers:?} read without the guard");
}

/// What may share a value between documents, or hand work to other threads, without `base::inputs`.
const UNRECORDED: [(&str, &str); 14] = [
    (
        "snapshot/tree",
        "names and rules, which every result rests on",
    ),
    (
        "snapshot/mod.rs",
        "the history, and slots that are `Derived`",
    ),
    ("snapshot/before_history.rs", "the history"),
    ("snapshot/file.rs", "a document's own anchors"),
    ("snapshot/disk.rs", "refusals, which no rule reads"),
    ("snapshot/backlinks.rs", "no rule asks for backlinks"),
    ("snapshot/links/mod.rs", "maps of `Recorded` values"),
    ("snapshot/variants.rs", "empty maps"),
    ("codebase/mod.rs", "sets whose keys are noted"),
    ("codebase/memory.rs", "the kept results"),
    ("codebase/former_names.rs", "old commits"),
    ("codebase/facts_cache.rs", "a map of `Recorded` values"),
    ("codebase/profile/runner.rs", "maps of `Recorded` values"),
    ("drift/source.rs", "each job has a record of its own"),
];

/// Otherwise a kept finding would outlive a change to a file that it rests on.
#[test]
fn a_value_that_documents_share_records_its_inputs() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let shared = Regex::new(r"(OnceLock|Mutex|RwLock)").unwrap();
    for folder in ["snapshot", "codebase", "drift"] {
        for file in walkdir::WalkDir::new(source.join(folder)) {
            let file = file.unwrap();
            let name = file.path().strip_prefix(&source).unwrap();
            let is_listed = UNRECORDED.iter().any(|(path, _)| name.starts_with(path));
            if is_listed || !file.file_type().is_file() {
                continue;
            }
            let text = fs::read_to_string(file.path()).unwrap();
            let name = name.display();
            assert!(!shared.is_match(&text), "{name} needs `Derived`");
            let uses_shared_pool = text.contains("par_iter") && !text.contains("run_in_new_pool");
            assert!(
                !uses_shared_pool || name.to_string().starts_with("codebase/features"),
                "{name} reads on other threads, outside `run_in_new_pool`"
            );
        }
    }
}

/// The name and the text of each file right in a folder of `src/`.
fn files_in(folder: &str) -> Vec<(String, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("src")
        .join(folder);
    let mut files = vec![];
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_file() {
            let name = path.file_stem().unwrap().to_string_lossy().into_owned();
            files.push((name, fs::read_to_string(path).unwrap()));
        }
    }
    files
}

#[test]
fn a_rule_imports_neither_the_engine_nor_another_rule() {
    let forbidden =
        Regex::new(r"(?m)^use (super|crate::drift::(\{|[A-Z]|(check|source|rules|report)\b))")
            .unwrap();
    for (name, text) in files_in("drift/rules") {
        let import = forbidden.find(&text).map(|found| found.as_str());
        assert!(name == "mod" || import.is_none(), "{name} has {import:?}");
    }
}

#[test]
fn the_engine_names_no_rule() {
    let rules = files_in("drift/rules");
    for (name, text) in [files_in("drift"), files_in("drift/report")].concat() {
        for (rule, _) in &rules {
            assert!(
                !text.contains(&format!("{rule}::RULE")),
                "{name} names {rule}"
            );
        }
    }
}
