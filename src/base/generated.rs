//! A test helper that checks that a generated documentation page is up to date.

use std::path::Path;
use std::{env, fs};

/// Fails unless the page holds `expected`. With `UPDATE_DOCS=1`, writes the page first.
pub fn assert_current(page: &str, expected: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(page);
    if env::var_os("UPDATE_DOCS").is_some() {
        fs::write(&path, expected).unwrap();
    }

    let is_current = fs::read_to_string(&path).is_ok_and(|text| text == expected);
    assert!(
        is_current,
        "{page} is stale; run UPDATE_DOCS=1 cargo test --lib"
    );
}
