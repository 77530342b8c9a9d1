//! The versions that toolchain files and Java's build scripts ask for.

use super::{Bound, Declared};
use crate::codebase::manifest::values::parse_toml;

/// What stands before the version of Java in Maven's and Gradle's files.
const JAVA_SETTINGS: [(&str, Bound); 7] = [
    ("<maven.compiler.release>", Bound::Floor),
    ("<maven.compiler.source>", Bound::Floor),
    ("<java.version>", Bound::Floor),
    ("<release>", Bound::Floor),
    ("sourceCompatibility", Bound::Floor),
    ("JavaLanguageVersion.of(", Bound::Pin),
    ("jvmToolchain(", Bound::Pin),
];

/// A file that holds only a version, as `.nvmrc` does.
pub fn one_pin(tool: &str, text: &str) -> Declared {
    let mut declared = Declared::default();
    for line in text.lines() {
        declared.add_pin(tool, line.trim());
    }
    declared
}

pub fn rust_toolchain(text: &str) -> Result<Declared, String> {
    if !text.contains("[toolchain]") {
        return Ok(one_pin("rust", text));
    }
    let data = parse_toml(text)?;
    let channel = data["toolchain"]["channel"].as_str();
    Ok(one_pin("rust", channel.unwrap_or_default()))
}

pub fn tool_versions(text: &str) -> Declared {
    let mut declared = Declared::default();
    for line in text.lines() {
        let mut words = line
            .split_whitespace()
            .take_while(|word| !word.starts_with('#'));
        let Some(tool) = words.next() else {
            continue;
        };
        for version in words {
            declared.add_pin(tool, version);
        }
    }
    declared
}

pub fn mise(text: &str) -> Result<Declared, String> {
    let data = parse_toml(text)?;
    let mut declared = Declared::default();
    for (name, value) in data["tools"].as_object().into_iter().flatten() {
        // A name may start with its source, as `npm:prettier` does.
        let tool = name.rsplit([':', '/']).next().unwrap_or(name);
        let versions = value
            .as_array()
            .map_or(std::slice::from_ref(value), Vec::as_slice);
        for version in versions {
            if let Some(version) = version.as_str().or(version["version"].as_str()) {
                declared.add_pin(tool, version);
            }
        }
    }
    Ok(declared)
}

pub fn java_build(text: &str) -> Declared {
    let mut declared = Declared::default();
    for (setting, bound) in JAVA_SETTINGS {
        let Some((_, after)) = text.split_once(setting) else {
            continue;
        };
        let value = after.trim_start_matches([' ', '=', '"', '\'']);
        let value = value.trim_start_matches("JavaVersion.VERSION_");
        // Java 8 is also called 1.8.
        let value = value.trim_start_matches("1.").trim_start_matches("1_");
        declared.add_tool("java", value.lines().next(), bound);
    }
    declared
}

impl Declared {
    /// The version may follow a distribution, as in `temurin-21`. A nightly's date is no version.
    fn add_pin(&mut self, tool: &str, written: &str) {
        let version = match written.split_once('-') {
            Some((_, version))
                if matches!(tool, "java" | "ruby") && written.starts_with(char::is_alphabetic) =>
            {
                version
            }
            _ => written,
        };
        self.add_tool(tool, Some(version), Bound::Pin);
    }
}
