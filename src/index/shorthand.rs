//! An ending that stands for a file's sibling, as in "`tide.ts` / `.test.ts`" and `tide.c/.h`.

use crate::base::paths;
use crate::classify::file_types;

/// Whether a name may be just an ending. It may also be a dotfile.
pub fn is_ending(name: &str) -> bool {
    name.starts_with(['.', '-', '_']) && name.contains('.') && !name.contains(['/', ' '])
}

/// The files that `ending` may stand for beside `full`, the likeliest first.
pub fn siblings(full: &str, ending: &str) -> Vec<String> {
    let name = paths::name(full);
    let folder = &full[..full.len() - name.len()];
    // After `tide.test.ts`, `.spec.ts` replaces two parts. After `tide-a.js`, so does `-b.js`.
    let is_cut = |c: char| c == '.' || ending.starts_with(c);
    let mut stems: Vec<&str> = name
        .rmatch_indices(is_cut)
        .map(|(at, _)| &name[..at])
        .collect();
    stems.push(name);
    stems.retain(|stem| !stem.is_empty());
    stems
        .iter()
        .map(|stem| format!("{folder}{stem}{ending}"))
        .collect()
}

/// The files in one name such as `tide.c/.h` or `tide.ts/tsx`. `None` for an ordinary path.
pub fn slashed_names(name: &str) -> Option<Vec<String>> {
    let mut cuts = name.match_indices('/').map(|(at, _)| at);
    let cut = cuts.find(|&at| file_types::has_known_extension(&name[..at]))?;
    let first = &name[..cut];
    let mut names = vec![first.to_owned()];
    for part in name[cut + 1..].split('/') {
        let ending = if is_ending(part) {
            part.to_owned()
        } else if !part.contains('.') {
            format!(".{part}")
        } else {
            return None;
        };
        let sibling = siblings(first, &ending).into_iter().next();
        names.push(sibling.filter(|path| file_types::has_known_extension(path))?);
    }
    Some(names)
}

/// Whether a name has parts that may be left out or chosen, as `tide(.test).ts` and `tide.[ch]` do.
pub fn has_optional_part(name: &str) -> bool {
    ["(.", "[.", ".[", ".("]
        .iter()
        .any(|opening| name.contains(opening))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_with_an_extension_is_no_shorthand() {
        assert_eq!(slashed_names("a/b.c/.h").unwrap(), ["a/b.c", "a/b.h"]);
        assert_eq!(slashed_names("b.ts/tsx").unwrap(), ["b.ts", "b.tsx"]);
        for path in ["next.js/pages", "next.js/", "next.js/a.ts", "a/.env"] {
            assert_eq!(slashed_names(path), None, "{path}");
        }
    }
}
