//! The code map in docs/architecture.md is true: a module uses only those above it.

use std::fs;
use std::path::Path;

use regex::Regex;

#[test]
fn each_module_uses_only_those_above_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = fs::read_to_string(root.join("docs/architecture.md")).unwrap();
    let names = |pattern: &str, text: &str| -> Vec<String> {
        Regex::new(pattern).unwrap().captures_iter(text).map(|found| found[1].to_owned()).collect()
    };
    let layers = names(r"(?m)^\| `(\w+)` \|", &page);
    let library = fs::read_to_string(root.join("src/lib.rs")).unwrap();
    for module in names(r"(?m)^mod (\w+);", &library) {
        assert!(layers.contains(&module) || module == "generated", "{module} is not in the code map");
    }
    for (position, layer) in layers.iter().enumerate() {
        let files = [layer.clone(), format!("{layer}.rs")]
            .map(|name| walkdir::WalkDir::new(root.join("src").join(name)));
        for file in files.into_iter().flatten().flatten().filter(|entry| entry.file_type().is_file()) {
            let used = names(r"crate::(\w+)", &fs::read_to_string(file.path()).unwrap());
            let below: Vec<_> = used.iter().filter(|name| layers[position + 1..].contains(name)).collect();
            assert!(below.is_empty(), "{} uses {below:?}", file.path().display());
        }
    }
}
