//! Which files likely hold credentials, by name and by content.

use crate::base::paths;

pub use super::secret_text::{holds_secret, without_quoted_credentials};

/// A name with one of these as a whole word is an example of a secret.
const EXAMPLE_WORDS: &[&str] = &["example", "sample", "template"];
/// These mark an example or a public key only after a dot: `pub-sub-credentials.json` is a secret.
const HARMLESS_ENDINGS: &[&str] = &["dist", "pub", "tmpl", "tpl"];
const BACKUP_ENDINGS: &[&str] = &[
    "bak", "backup", "bkp", "old", "orig", "save", "swp", "swo", "tmp", "copy", "new", "prev",
];

const SECRET_NAMES: &[&str] = &[
    ".netrc",
    "_netrc",
    ".pgpass",
    ".pypirc",
    ".htpasswd",
    ".envrc",
    ".flaskenv",
    ".dev.vars",
    ".dockercfg",
    ".s3cfg",
    ".my.cnf",
    ".vault-token",
    "kubeconfig",
];
/// Files whose plain name is a secret only in this folder.
const SECRET_PATHS: &[&str] = &[".docker/config.json", ".kube/config", "gh/hosts.yml"];
/// Folders in which any file but a document or a public key is a secret.
const SECRET_FOLDERS: &[&str] = &[".ssh", ".gnupg", ".secrets"];
/// People add to these names, as in `id_ed25519_work`.
const SSH_KEY_NAMES: &[&str] = &["id_rsa", "id_dsa", "id_ecdsa", "id_ed25519"];
const SECRET_EXTENSIONS: &[&str] = &[
    "secret", "env", "pem", "key", "p8", "p12", "pfx", "jks", "keystore", "kdbx", "ppk", "tfstate",
];
/// A `.pem` file whose name ends in one of these is a certificate or a public key.
const PUBLIC_PEM_WORDS: &[&str] = &[
    "pub",
    "pubkey",
    "publickey",
    "cert",
    "certificate",
    "cacert",
    "ca",
    "chain",
    "fullchain",
];
/// Documents and source that are named after a secret, such as `env.ts` or `id_rsa.md`.
const TEXT_EXTENSIONS: &[&str] = &[
    "md", "mdx", "markdown", "rst", "adoc", "html", "pdf", "png", "svg", "js", "mjs", "cjs", "jsx",
    "ts", "tsx", "py", "rs", "go", "java", "rb",
];

/// These count only in the names of data files: `secrets.json` is a secret, `secrets.md` is not.
const SECRET_WORDS: &[&str] = &["credential", "secret", "password", "serviceaccount"];
/// A data file whose name ends in one of these is about secrets, as `password-policy.json` is.
const TOPIC_WORDS: &[&str] = &["policy", "schema", "scan", "scanning", "reset", "rules"];
const DATA_EXTENSIONS: &[&str] = &[
    "json",
    "yaml",
    "yml",
    "toml",
    "txt",
    "ini",
    "csv",
    "xml",
    "cfg",
    "conf",
    "properties",
    "tfvars",
];

/// Whether a file's name says that it holds credentials, also behind an ID or a backup's ending.
/// An example of one and a public key do not.
pub fn is_secret(path: &str) -> bool {
    let path = path.to_lowercase();
    if SECRET_PATHS.iter().any(|own| ends_in(&path, own)) {
        return true;
    }

    let name = without_backup_endings(paths::name(&path));
    if is_example(name) {
        return false;
    }
    if paths::has_extension(name, TEXT_EXTENSIONS) {
        return false;
    }
    let folder = paths::name(paths::parent(&path));
    if SECRET_FOLDERS.contains(&folder) || is_secret_name(name) {
        return true;
    }
    // A dotfile loses its dot when it is numbered: `.env` becomes `01-env`.
    without_id(name).is_some_and(|rest| is_secret_name(rest) || is_secret_name(&format!(".{rest}")))
}

fn ends_in(path: &str, ending: &str) -> bool {
    path.strip_suffix(ending)
        .is_some_and(|before| before.is_empty() || before.ends_with('/'))
}

fn words(name: &str) -> impl DoubleEndedIterator<Item = &str> {
    name.split(['.', '-', '_', ' '])
}

/// `.env` for `.env~`, `#.env#`, `.env copy`, `.env.bak.2` and `.env.old-20260102`.
fn without_backup_endings(name: &str) -> &str {
    const COUNTER_MARKS: &str = "0123456789~#()-_. ";

    let mut name = name.trim_start_matches('#');
    loop {
        name = name.trim_end_matches(['~', '#']);
        let Some((before, ending)) = name.rsplit_once(['.', ' ', '-', '_']) else {
            return name;
        };
        let word = ending.trim_matches(|c| COUNTER_MARKS.contains(c));
        if before.is_empty() || !(word.is_empty() || BACKUP_ENDINGS.contains(&word)) {
            return name;
        }
        name = before;
    }
}

/// The name after its leading numbers, or `None` if it has none.
fn without_id(name: &str) -> Option<&str> {
    if !name.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    Some(name.trim_start_matches(|c: char| c.is_ascii_digit() || "-_. ".contains(c)))
}

fn is_example(name: &str) -> bool {
    // A key is often named after its host.
    let name = name.replace("example.com", "");
    let mut endings = name.split('.').skip(1);
    words(&name).any(|word| EXAMPLE_WORDS.contains(&word))
        || endings.any(|ending| HARMLESS_ENDINGS.contains(&ending))
}

fn is_secret_name(name: &str) -> bool {
    if paths::has_extension(name, SECRET_EXTENSIONS) {
        return !is_public_key(name);
    }
    SECRET_NAMES.contains(&name)
        || is_env_file(name)
        || is_ssh_key(name)
        || is_data_named_as_secret(name)
}

/// A copy in a task has hyphens for its underscores.
fn is_ssh_key(name: &str) -> bool {
    let name = name.replace('-', "_");
    SSH_KEY_NAMES.iter().any(|key| name.starts_with(key))
}

/// `.env`, `.env.local` or `.env-prod`, but not `.environment`.
fn is_env_file(name: &str) -> bool {
    let Some(rest) = name.strip_prefix(".env") else {
        return name.contains(".env.");
    };
    !rest.starts_with(char::is_alphabetic) || rest.starts_with("rc.")
}

fn is_public_key(name: &str) -> bool {
    let stem = paths::stem(name);
    if paths::has_extension(name, &["pem", "key"]) && words(stem).any(|word| word == "public") {
        return true;
    }
    let last_word = words(stem).next_back().unwrap_or(stem);
    paths::has_extension(name, &["pem"]) && PUBLIC_PEM_WORDS.contains(&last_word)
}

fn is_data_named_as_secret(name: &str) -> bool {
    let is_data = paths::extension(name).is_none() || paths::has_extension(name, DATA_EXTENSIONS);
    if !is_data {
        return false;
    }
    let stem = paths::stem(name)
        .replace("service-account", "serviceaccount")
        .replace("service_account", "serviceaccount");
    let last_word = words(&stem).next_back().unwrap_or_default();
    !TOPIC_WORDS.contains(&last_word) && words(&stem).any(is_secret_word)
}

/// `secrets`, `clientsecret` or `secretkey`, but not `secretary`.
fn is_secret_word(word: &str) -> bool {
    let word = word.trim_end_matches(|c: char| c.is_ascii_digit() || c == 's');
    let word = word.strip_suffix("key").unwrap_or(word);
    SECRET_WORDS.iter().any(|own| word.ends_with(own))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_secret_is_known_behind_an_id_and_a_backup_ending() {
        let names = ".env api/.env.local .envrc prod.env tls.key example.com.key id_rsa id_ed25519 \
            id_ed25519_work aws-credentials.json pub-sub-credentials.json serviceAccountKey.json \
            01-env 02-env.local 03-.env 04-id_rsa 05-netrc 01-02-pgpass credentials.json.bak \
            .env~ #.env# tls.key.old.2 a.p12 a.p12.1 .netrc.bak-20260102 .git-credentials \
            home/.kube/config .ssh/work 06-id-rsa 07-config.secret";
        for path in names.split_whitespace() {
            assert!(is_secret(path), "{path}");
        }
    }

    #[test]
    fn examples_public_keys_and_writing_about_secrets_are_not_secrets() {
        let names = ".env.example .env.dist 01-env.example .env.example.bak id_rsa.pub \
            id_rsa.pub.bak public.pem fullchain.pem credentials.ts secrets.py secrets.md env \
            01-env.md 02-environment 03-env-setup.md id_rsa.md secretary.txt .npmrc \
            password-policy.json config.json 2026 .ssh/work.pub";
        for path in names.split_whitespace() {
            assert!(!is_secret(path), "{path}");
        }
    }
}
