//! Every identifier that the project has outside its documents and comments.

use crate::base::inputs::KeyKind;
use crate::base::paths;
use crate::base::text::{identifier_key, identifiers};
use crate::classify::definitions::{self, Code};
use crate::classify::file_types;
use crate::snapshot::Stamped;
use crate::snapshot::key_set::{Gatherer, Keys};

/// A larger file that is not source code is taken for data.
const MAX_OTHER_BYTES: u64 = 1024 * 1024;
/// A shorter name is too common to be missed.
pub(super) const MIN_NAME_BYTES: usize = 4;

pub static GATHERER: Gatherer = Gatherer {
    cache_name: "names-v2",
    kind: KeyKind::Name,
    watches: |path| !paths::is_markdown(path),
    reads,
    // The name of a folder or a document may be that of a skill or an agent.
    add_name: |path, keys| add_line(paths::name(path), keys),
    add_text,
};

fn reads(file: &Stamped) -> bool {
    definitions::has_live_names(paths::name(&file.path))
        && (file.bytes <= MAX_OTHER_BYTES || file_types::is_source(&file.path))
}

fn add_text(path: &str, text: &str, keys: &mut Keys) {
    for line in Code::new(path, text).lines() {
        add_line(line, keys);
    }
}

fn add_line(line: &str, keys: &mut Keys) {
    for name in identifiers(line).filter(|name| name.len() >= MIN_NAME_BYTES) {
        keys.insert(identifier_key(name));
        // `a-b` may be one name, or a subtraction.
        if name.bytes().any(|byte| byte == b'-') {
            keys.extend(name.split('-').map(identifier_key));
        }
    }
}
