//! Takes the password or token out of a remote's address.

use std::sync::LazyLock;

use regex::{Captures, Regex};

/// The scheme, and the rest of an address in running text.
static ADDRESS: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"([A-Za-z0-9+]+)://(\S+)").expect("a valid pattern"));

/// The text with no login in any address: `https://me:pw@host/a` becomes `https://host/a`.
pub fn without_logins(text: &str) -> String {
    // Spares `ctx status` the time that it takes to build the pattern.
    if !text.contains("://") || !text.contains('@') {
        return text.to_owned();
    }
    let replace = |address: &Captures| without_login(&address[1], &address[2]);
    ADDRESS.replace_all(text, replace).into_owned()
}

fn without_login(scheme: &str, rest: &str) -> String {
    let Some(at_sign) = end_of_login(rest) else {
        return format!("{scheme}://{rest}");
    };
    let from_host = &rest[at_sign + 1..];
    // SSH needs its user. Over HTTP, a token is often given in the user's place.
    if scheme.contains("ssh") {
        let user = rest[..at_sign].split(':').next().unwrap_or_default();
        return format!("{scheme}://{user}@{from_host}");
    }
    format!("{scheme}://{from_host}")
}

/// The position of the `@` before the host. One in the path, as in `host/@scope`, does not count.
fn end_of_login(rest: &str) -> Option<usize> {
    let authority = rest.split('/').next()?;
    if let Some(at_sign) = authority.rfind('@') {
        return Some(at_sign);
    }
    // What follows a colon is a port, or else a password with a slash that was not escaped.
    let (_, after_colon) = authority.rsplit_once(':')?;
    let is_host = authority.starts_with('[') || after_colon.parse::<u16>().is_ok();
    if is_host { None } else { rest.rfind('@') }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_login_is_taken_out() {
        for login in ["me:pw", "token", "me@a.test:p@w", "me:p/w", ":pw"] {
            let text = format!("fatal: unable to access 'https://{login}@a.test/r.git/': no");
            let expected = "fatal: unable to access 'https://a.test/r.git/': no";
            assert_eq!(without_logins(&text), expected);
        }
        assert_eq!(without_logins("ssh://me:pw@a.test"), "ssh://me@a.test");
    }

    #[test]
    fn other_at_signs_stay() {
        for text in [
            "git@a.test:me/r.git",
            "ssh://git@a.test:22/r",
            "https://a.test:8080/@scope/r",
            "https://[::1]/r@v1",
            "file:///home/a@b/r",
            "https://a.test, or me@a.test",
        ] {
            assert_eq!(without_logins(text), text);
        }
    }
}
