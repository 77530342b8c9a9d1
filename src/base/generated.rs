//! For tests that keep a generated page in step with the table that it is made from.

use std::path::Path;

/// With `UPDATE_DOCS=1`, writes the page instead.
pub fn assert_current(page: &str, expected: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(page);
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(&path, expected).unwrap();
    }
    assert!(
        std::fs::read_to_string(&path).is_ok_and(|page| page == expected),
        "{page} is stale; run UPDATE_DOCS=1 cargo test --lib"
    );
}
