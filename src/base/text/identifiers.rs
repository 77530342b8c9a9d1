//! The identifiers in a piece of code, and a key under which their spellings are equal.

const FNV_START: u32 = 0x811c_9dc5;
const FNV_PRIME: u32 = 0x0100_0193;

/// All of a project's code passes through [`is_part`], and a table is quicker than five comparisons.
static IS_PART: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte: u8 = 0;
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'-';
        byte += 1;
    }
    table
};

#[inline]
fn is_part(byte: u8) -> bool {
    IS_PART[usize::from(byte)]
}

/// Each run of ASCII letters, digits, underscores and hyphens, such as `max_depth` or `--dry-run`.
pub fn identifiers(code: &str) -> impl Iterator<Item = &str> {
    let bytes = code.as_bytes();
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at + bytes[at..].iter().position(|&byte| is_part(byte))?;
        let length = bytes[start..].iter().position(|&byte| !is_part(byte));
        at = length.map_or(bytes.len(), |length| start + length);
        let run = &code[start..at];
        if bytes[at - 1] == b'-' {
            return Some(run.trim_end_matches('-'));
        }
        Some(run)
    })
}

/// The same for `--dry-run`, `dry_run` and `dryRun`, since a library often makes one from another.
#[inline]
pub fn identifier_key(name: &str) -> u32 {
    name.bytes()
        .filter(u8::is_ascii_alphanumeric)
        .fold(FNV_START, |key, byte| {
            (key ^ u32::from(byte.to_ascii_lowercase())).wrapping_mul(FNV_PRIME)
        })
}

/// Whether a name is made of several words, as `max_depth`, `maxDepth` and `max-depth` are.
pub fn is_compound(name: &str) -> bool {
    let has_hump = name
        .as_bytes()
        .windows(2)
        .any(|pair| pair[0].is_ascii_lowercase() && pair[1].is_ascii_uppercase());
    has_hump || name.trim_matches(['_', '-']).contains(['_', '-'])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_name_share_a_key_and_other_names_do_not() {
        let found: Vec<_> = identifiers("run(--dry-run, a->dry_run) é dryRun").collect();
        assert_eq!(found, ["run", "--dry-run", "a", "dry_run", "dryRun"]);
        assert_eq!(identifier_key("--dry-run"), identifier_key("dryRun"));
        assert_ne!(identifier_key("dry_run"), identifier_key("dry_runs"));
    }
}
