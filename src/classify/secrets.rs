//! Which files likely hold credentials.

use crate::base::paths;

/// A name with one of these as a whole word is an example or a public key, so not a secret.
const HARMLESS_WORDS: &[&str] = &["example", "sample", "template", "dist", "pub"];

const SECRET_NAMES: &[&str] = &[
    ".netrc",
    ".pgpass",
    ".pypirc",
    ".htpasswd",
    "id_rsa",
    "id_dsa",
    "id_ecdsa",
    "id_ed25519",
];
const SECRET_EXTENSIONS: &[&str] = &[
    "env", "pem", "key", "p12", "pfx", "jks", "keystore", "kdbx", "ppk",
];

/// These count only in the names of data files: `secrets.json` is a secret, `secrets.md` is not.
const SECRET_WORDS: &[&str] = &[
    "credential",
    "secret",
    "password",
    "service-account",
    "service_account",
];
const DATA_EXTENSIONS: &[&str] = &["json", "yaml", "yml", "toml", "txt", "ini", "csv", "xml"];

/// Whether a file likely holds credentials. An example or a template of one does not.
pub fn is_secret(path: &str) -> bool {
    let name = paths::name(path).to_lowercase();
    let mut words = name.split(['.', '-', '_']);
    if words.any(|word| HARMLESS_WORDS.contains(&word)) {
        return false;
    }

    let is_known_secret = name.starts_with(".env")
        || SECRET_NAMES.contains(&name.as_str())
        || paths::has_extension(&name, SECRET_EXTENSIONS);
    if is_known_secret {
        return true;
    }

    let is_data = paths::extension(&name).is_none() || paths::has_extension(&name, DATA_EXTENSIONS);
    is_data && SECRET_WORDS.iter().any(|word| name.contains(word))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn secrets_are_told_from_their_examples_and_from_code_about_them() {
        for path in [
            ".env",
            "api/.env.local",
            "tls.key",
            "id_rsa",
            "aws-credentials.json",
        ] {
            assert!(is_secret(path), "{path}");
        }
        for path in [".env.example", "id_rsa.pub", "credentials.ts", "secrets.md"] {
            assert!(!is_secret(path), "{path}");
        }
    }
}
