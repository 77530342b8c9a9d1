//! Which files likely hold credentials.

use crate::base::paths;

/// Whether a file likely holds credentials. An example or a template of one does not.
pub fn is_secret(path: &str) -> bool {
    let name = paths::name(path).to_lowercase();
    let is_sample = ["example", "sample", "template", "dist", "pub"]
        .iter()
        .any(|word| name.split(['.', '-', '_']).any(|part| part == *word));
    let is_data = paths::extension(&name).is_none()
        || paths::has_extension(
            &name,
            &["json", "yaml", "yml", "toml", "txt", "ini", "csv", "xml"],
        );
    let says_so = [
        "credential",
        "secret",
        "password",
        "service-account",
        "service_account",
    ]
    .iter()
    .any(|word| name.contains(word));
    !is_sample
        && (name.starts_with(".env")
            || [
                ".netrc",
                ".pgpass",
                ".pypirc",
                ".htpasswd",
                "id_rsa",
                "id_dsa",
                "id_ecdsa",
                "id_ed25519",
            ]
            .contains(&&*name)
            || paths::has_extension(
                &name,
                &[
                    "env", "pem", "key", "p12", "pfx", "jks", "keystore", "kdbx", "ppk",
                ],
            )
            || (says_so && is_data))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn secrets_are_told_from_their_examples_and_from_code_about_them() {
        assert!(
            [
                ".env",
                "api/.env.local",
                "tls.key",
                "id_rsa",
                "aws-credentials.json"
            ]
            .into_iter()
            .all(is_secret)
        );
        assert!(
            ![".env.example", "id_rsa.pub", "credentials.ts", "secrets.md"]
                .into_iter()
                .any(is_secret)
        );
    }
}
