//! Takes the password or token out of a remote's address.

use std::sync::LazyLock;

use regex::{Captures, Regex};

/// The scheme, and the rest of an address in running text.
static ADDRESS: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"([A-Za-z0-9+]+)://(\S+)").expect("a valid pattern"));

/// A path with one of these names leads to a page, such as the one that a host offers after a push.
const PAGE_NAMES: &[&str] = &["merge_requests", "pull-requests", "pullrequestcreate"];

/// The text with no login in any address: `https://me:pw@host/a?token=t` becomes `https://host/a`.
pub fn without_logins(text: &str) -> String {
    // Spares `ctx status` the time that it takes to build the pattern.
    if !text.contains("://") || !text.contains(['@', '?']) {
        return text.to_owned();
    }
    let replace = |found: &Captures| {
        // The sentence around the address keeps its punctuation.
        let address = found[0].trim_end_matches(['\'', '"', ':', ',', '.', ')', '?']);
        let after = &found[0][address.len()..];
        let kept = without_query(address);
        match kept.split_once("://") {
            Some((scheme, rest)) => without_login(scheme, rest) + after,
            None => found[0].to_owned(),
        }
    };
    ADDRESS.replace_all(text, replace).into_owned()
}

/// An address up to its query. All of a query goes, since each host has its own name for a token.
pub fn without_query(address: &str) -> &str {
    let Some((scheme, rest)) = address.split_once("://") else {
        return address;
    };
    let from_host = &rest[end_of_login(rest).unwrap_or(0)..];
    let Some((path, query)) = from_host.split_once('?') else {
        return address;
    };
    let is_page = path.split('/').any(|name| PAGE_NAMES.contains(&name));
    if is_page || scheme == "file" {
        return address;
    }
    &address[..address.len() - query.len() - 1]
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
    fn a_query_is_taken_out() {
        for address in ["a.test/r.git?t=MARK/", "me:p?w@a.test/r.git?a=1&b=x@y"] {
            let text = format!("unable to access 'https://{address}': no");
            let expected = "unable to access 'https://a.test/r.git': no";
            assert_eq!(without_logins(&text), expected);
        }
        for text in [
            "remote: https://a.test/r/-/merge_requests/new?branch=b",
            "file:///home/why?/r",
            "Did you mean https://a.test/r?",
        ] {
            assert_eq!(without_logins(text), text);
        }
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
