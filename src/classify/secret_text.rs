//! Whether a file's content holds a credential, as opposed to words about one or a placeholder.

use std::sync::LazyLock;

use memchr::memmem;
use regex::bytes::{Regex, RegexBuilder};

use crate::base::text::pattern;

/// Tokens that their issuers give a prefix, so that they can be recognised.
const TOKEN_SHAPES: &[&str] = &[
    r"gh[pousr]_[A-Za-z0-9]{36,}",
    r"github_pat_\w{50,}",
    r"glpat-[\w-]{20,}",
    r"xox[abprs]-[0-9]+-[\w-]{20,}",
    r"hooks\.slack\.com/services/T\w+/B\w+/\w{20,}",
    r"A[KS]IA[A-Z0-9]{16}\b",
    r"sk-(?:ant|proj|svcacct|or)-[\w-]{32,}",
    r"sk-[A-Za-z0-9]{32,}",
    r"[sr]k_live_\w{20,}",
    r"GOCSPX-[\w-]{28}",
    r"AIza[\w-]{35}",
    r"npm_[A-Za-z0-9]{36}",
    r"pypi-AgE[\w-]{50,}",
    r"hf_[A-Za-z0-9]{34}",
    r"SG\.[\w-]{22}\.[\w-]{43}",
    r"AGE-SECRET-KEY-1[A-Z0-9]{58}",
    r"AccountKey=[A-Za-z0-9+/]{86}==",
    r"client-key-data: *[A-Za-z0-9+/]{100,}",
    r#"(?:aws_secret_access_key|AWS_SECRET_ACCESS_KEY)["' ]*[=:]["' ]*[A-Za-z0-9+/]{40}"#,
];

/// Each of those shapes has this many letters, digits or signs of base64 in a row.
const MIN_TOKEN_RUN: usize = 20;

/// The lines in which tools store a login. Each starts a line, and its one group is the credential.
const LOGIN_LINES: &[&str] = &[
    // npm and Yarn
    r"//\S+:_(?:authToken|auth|password) *= *(\S+)",
    r"_authToken *= *(\S+)",
    r"_auth *= *([A-Za-z0-9+/]{12,}=*)",
    r"npmAuth(?:Token|Ident): *(\S+)",
    // .netrc
    r"machine \S+\s+login \S+\s+password (\S+)",
    // A remote in git's settings or in .gitmodules
    r"(?:push)?url = https?://[^\s/:@]*:([^\s/]+)@\S+",
    // PuTTY
    r"Private-Lines: [0-9]+\s+(\S+)",
];

/// Each of those lines has one of these.
const LOGIN_WORDS: &[&str] = &[
    ":_",
    "_auth",
    "npmAuth",
    "machine ",
    "url = http",
    "Private-Lines",
];

/// `const dbPassword = "…"`, in any language.
const QUOTED_CREDENTIAL: &str = r#"(?i)((?:secret|passw(?:or)?d|token|api_?key|private_?key)\w*["']?(?: *: *\w+| \w+)? *(?::=|=>|=|:) *["'`])[^"'`\n]{6,}(["'`])"#;

/// A value with one of these in it stands for a credential.
const PLACEHOLDER_WORDS: &[&str] = &[
    "example",
    "sample",
    "placeholder",
    "redacted",
    "changeme",
    "replace",
    "dummy",
    "fake",
    "your",
    "xxxx",
    "...",
];
const PLACEHOLDER_MARKS: [char; 9] = ['<', '{', '[', '(', '$', '%', '*', '…', '•'];
/// A value made only of these words names a credential: `NPM_TOKEN`, `my-password`.
const NAMING_WORDS: &[&str] = &[
    "a", "access", "api", "auth", "base", "body", "content", "contents", "data", "encoded", "gh",
    "github", "gitlab", "goes", "here", "insert", "key", "my", "node", "npm", "pass", "password",
    "paste", "pat", "private", "secret", "the", "todo", "token", "value", "xxx",
];

/// How much of what follows a private key's first line is looked at.
const KEY_SAMPLE_BYTES: usize = 1024;
/// Documents show up to a line or two of a key, and then trail off.
const MIN_KEY_CHARACTERS: usize = 160;

static KEY_START: LazyLock<Regex> =
    LazyLock::new(|| ascii_regex(r"---- ?BEGIN [A-Z0-9 ]*PRIVATE KEY(?: BLOCK)? ?-{4,5}"));
static TOKEN: LazyLock<Regex> =
    LazyLock::new(|| ascii_regex(&format!(r"\b(?:{})", TOKEN_SHAPES.join("|"))));
static LOGIN: LazyLock<Regex> = LazyLock::new(|| {
    ascii_regex(&format!(
        r"(?m)^[ \t]*(?:{})[ \t\r]*$",
        LOGIN_LINES.join("|")
    ))
});

fn ascii_regex(pattern: &str) -> Regex {
    let regex = RegexBuilder::new(pattern).unicode(false).build();
    regex.expect("a valid pattern")
}

/// The source with no value in what it calls a password or a token. Such a value has no shape to
/// know it by, and a writer has no need of it.
pub fn without_quoted_credentials(source: &str) -> String {
    pattern!(QUOTED_CREDENTIAL)
        .replace_all(source, "$1…$2")
        .into_owned()
}

/// Whether the bytes hold a private key, a token of a well-known shape, or a stored login.
pub fn holds_secret(bytes: &[u8]) -> bool {
    if is_utf16(bytes) {
        // Credentials are ASCII, whose other byte is zero.
        let is_ascii = |byte: &u8| (1..0x80).contains(byte);
        let narrow: Vec<u8> = bytes.iter().copied().filter(is_ascii).collect();
        return holds_credential(&narrow);
    }
    holds_credential(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes))
}

fn is_utf16(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [0xFF, 0xFE, ..]
            | [0xFE, 0xFF, ..]
            | [1..=0x7F, 0, 1..=0x7F, 0, ..]
            | [0, 1..=0x7F, 0, 1..=0x7F, ..]
    )
}

fn holds_credential(bytes: &[u8]) -> bool {
    holds_private_key(bytes) || holds_token(bytes) || holds_login(bytes)
}

/// The patterns take milliseconds to compile, which the first frame would wait for. Most files can be cleared
/// without them.
fn has_any(bytes: &[u8], words: &[&str]) -> bool {
    words
        .iter()
        .any(|word| memmem::find(bytes, word.as_bytes()).is_some())
}

fn holds_private_key(bytes: &[u8]) -> bool {
    if !has_any(bytes, &["PRIVATE KEY"]) {
        return false;
    }
    for start in KEY_START.find_iter(bytes) {
        let end = bytes.len().min(start.end() + KEY_SAMPLE_BYTES);
        let body = String::from_utf8_lossy(&bytes[start.end()..end]);
        let opens_file = bytes[..start.start()].trim_ascii_start().len() <= 1;
        if is_key_body(&body) || (opens_file && is_key_file_body(&body)) {
            return true;
        }
    }
    false
}

/// A file that opens as a key is one, unless a placeholder or a sentence follows.
fn is_key_file_body(body: &str) -> bool {
    let mut lines = body.lines();
    let rest_of_line = lines.next().unwrap_or_default();
    let first = lines.next().unwrap_or_default().trim();
    let is_illustration = !first.is_empty() && (first.contains(' ') || is_placeholder(first));
    rest_of_line.trim().is_empty() && !is_illustration
}

/// Whether base64 follows, up to the key's last line or for longer than an illustration would. The
/// key may be indented, quoted, or in a string with its line ends escaped.
fn is_key_body(body: &str) -> bool {
    let body = body.replace("\\n", "\n").replace("\\r", "");
    let mut material = String::new();
    for line in body.lines() {
        let line = line.trim_matches(|c: char| c.is_whitespace() || "\"'>#,\\".contains(c));
        let line = line.trim_end_matches("\" +");
        if line.starts_with("----") {
            return is_key_material(&material);
        }
        if is_key_header(line) {
            continue;
        }
        // A key that was pasted onto one line has spaces for its line ends.
        for part in line.split_whitespace() {
            let is_prose = part.len() < line.len() && part.len() < 40;
            if is_prose || !part.bytes().all(is_base64) {
                return material.len() >= MIN_KEY_CHARACTERS && is_key_material(&material);
            }
            material.push_str(part);
        }
    }
    material.len() >= MIN_KEY_CHARACTERS && is_key_material(&material)
}

/// Real base64 has capitals, which the keys that people type into tests often lack.
fn is_key_material(base64: &str) -> bool {
    base64.contains(char::is_uppercase) && !is_placeholder(base64)
}

fn is_key_header(line: &str) -> bool {
    let headers = ["Proc-Type:", "DEK-Info:", "Version:", "Comment:"];
    headers.iter().any(|header| line.starts_with(header))
}

fn is_base64(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"+/=".contains(&byte)
}

fn holds_token(bytes: &[u8]) -> bool {
    let mut runs = bytes.split(|byte| !is_base64(*byte) && !b"_-".contains(byte));
    if runs.all(|run| run.len() < MIN_TOKEN_RUN) {
        return false;
    }
    TOKEN.find_iter(bytes).any(|token| {
        let token = String::from_utf8_lossy(token.as_bytes());
        !is_placeholder(&token) && looks_random(&token)
    })
}

fn holds_login(bytes: &[u8]) -> bool {
    if !has_any(bytes, LOGIN_WORDS) {
        return false;
    }
    for line in LOGIN.captures_iter(bytes) {
        let Some(value) = line.iter().skip(1).flatten().next() else {
            continue;
        };
        if !is_placeholder(&String::from_utf8_lossy(value.as_bytes())) {
            return true;
        }
    }
    false
}

fn is_placeholder(value: &str) -> bool {
    // In a long run of random letters, a short word turns up by chance.
    const MAX_LENGTH: usize = 120;

    let value = value.trim_matches(['"', '\'']).to_lowercase();
    if value.len() > MAX_LENGTH {
        return value.contains("xxxxxxxx") || value.contains("example");
    }
    let mut words = value.split(|c: char| !c.is_alphabetic());
    value.starts_with(PLACEHOLDER_MARKS)
        || PLACEHOLDER_WORDS.iter().any(|word| value.contains(word))
        || words.all(|word| word.is_empty() || NAMING_WORDS.contains(&word))
}

/// People who make up a token repeat a few characters, or run along the alphabet or the digits.
fn looks_random(token: &str) -> bool {
    const TAIL_LENGTH: usize = 16;
    const MIN_DISTINCT: usize = 6;

    let bytes = token.to_ascii_lowercase().into_bytes();
    let is_step = |pair: &&[u8]| pair[1] == pair[0] || pair[1] == pair[0] + 1;
    let steps = bytes.windows(2).filter(is_step).count();

    let mut tail = bytes[bytes.len().saturating_sub(TAIL_LENGTH)..].to_vec();
    tail.sort_unstable();
    tail.dedup();
    tail.len() >= MIN_DISTINCT && steps * 2 < bytes.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    const NOISE: &str = "q7Rm2ZtK9wLc4HvB8nXe1JsD6yGa3PfU5kTo";

    /// Put together here, so that this file holds no secret itself.
    fn key(body: &str) -> String {
        let kind = "RSA PRIVATE KEY";
        format!("-----BEGIN {kind}-----\n{body}\n-----END {kind}-----\n")
    }

    #[test]
    fn keys_tokens_and_logins_are_found_in_any_encoding() {
        let long = [NOISE; 6].join("\n");
        for text in [
            key("short-one"),
            format!("# Notes\n\n```\n{}```\n", key(&long)),
            format!("{{\"private_key\": {:?}}}", key(&long)),
            format!("key: |\n  {}", key(&long).replace('\n', "\r\n  ")),
            format!("a\n{}", key(&format!("Proc-Type: 4,ENCRYPTED\n\n{long}"))),
            format!("KEY={}", key(&NOISE.repeat(6)).replace('\n', " ")),
            format!("Use ghp_{NOISE} for now."),
            "//registry.test/:_authToken=hunter2\r\n".into(),
            "machine a.test\n  login me\n  password hunter2\n".into(),
            "[remote \"origin\"]\n\turl = https://me:hunter2@a.test/r\n".into(),
        ] {
            assert!(holds_secret(text.as_bytes()), "{text}");
            let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            assert!(holds_secret(&wide), "UTF-16: {text}");
        }
    }

    #[test]
    fn the_quick_tests_pass_over_nothing_that_a_pattern_finds() {
        for line in LOGIN_LINES {
            assert!(LOGIN_WORDS.iter().any(|word| line.contains(word)), "{line}");
        }
        // A shape's run is a count, with the four letters before it in the case of AWS.
        for shape in TOKEN_SHAPES {
            let counts = pattern!(r"\{(\d+)").captures_iter(shape);
            let longest = counts
                .map(|count| count[1].parse::<usize>().unwrap())
                .max()
                .unwrap();
            let prefix = if shape.starts_with("A[KS]IA") { 4 } else { 0 };
            assert!(prefix + longest >= MIN_TOKEN_RUN, "{shape}");
        }
    }

    #[test]
    fn placeholders_and_explanations_are_not_secrets() {
        for text in [
            key("..."),
            key("<your key>"),
            key("PRIVATE_KEY"),
            key("paste it in this place"),
            format!("Like so:\n{}", key(&format!("{NOISE}\n..."))),
            format!("It has {}", key("and ends with").replace('\n', " ")),
            key(NOISE).replace("PRIVATE", "PUBLIC"),
            format!("ghp_{}", "x".repeat(36)),
            "ghp_abcdefghijklmnopqrstuvwxyz0123456789".into(),
            "AKIAIOSFODNN7EXAMPLE".into(),
            format!("task-{NOISE}"),
            "//registry.test/:_authToken=${NPM_TOKEN}\n".into(),
            "//registry.test/:_authToken=NPM_TOKEN\n".into(),
            "_auth = None\n".into(),
        ] {
            assert!(!holds_secret(text.as_bytes()), "{text}");
        }
    }
}
