//! The two promises: what a release offered still works, and what it stored still opens.
//!
//! The fixtures are in `tests/released/`, and are never edited. A failure here is mended in `src/`.

mod interface;
mod stored;

use std::fs;
use std::path::Path;

const RELEASE: &str = "tests/released/2c79149";

fn fixture(name: &str) -> String {
    let release = Path::new(env!("CARGO_MANIFEST_DIR")).join(RELEASE);
    fs::read_to_string(release.join(name)).unwrap()
}
