//! One test says what is a secret, and every command heeds it.

use serde_json::json;

use crate::support::mcp::call;
use crate::support::{CTX, Sandbox, assert_contains, assert_lacks, utf16};

const MARKER: &str = "q7Rm2ZtK9wLc4HvB8nXe1JsD6yGa3PfU5kTo";
const TASK: &str = "@work/tides";

fn private_key() -> String {
    let kind = "OPENSSH PRIVATE KEY";
    format!("-----BEGIN {kind}-----\n{MARKER}\n-----END {kind}-----\n")
}

fn token() -> String {
    format!("ghp_{MARKER}")
}

fn committed_project() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("README.md", "# Tides\n");
    sandbox.commit("", "Start");
    sandbox
}

fn history(sandbox: &Sandbox, folder: &str) -> String {
    sandbox.git(folder, "log --patch --text")
}

#[test]
fn a_commit_leaves_out_secrets_and_takes_their_look_alikes() {
    for flags in ["-m Add", "--steps"] {
        let sandbox = committed_project();
        for name in ["id_ed25519_work", "pub-sub-credentials.json", "a.key.bak"] {
            sandbox.write(name, MARKER);
        }
        sandbox.write("deploy", private_key());
        sandbox.write("wide.txt", utf16(&private_key()));
        sandbox.write(
            "long.log",
            format!("{}{}", "line\n".repeat(20_000), token()),
        );
        sandbox.write(".npmrc", format!("//a.test/:_authToken={MARKER}\n"));
        sandbox.link("settings.txt", "a.key.bak");

        sandbox.write(".env.example", "TOKEN=\n");
        sandbox.write("id_rsa.pub", "ssh-rsa AAAA\n");
        sandbox.write("keys.md", private_key().replace(MARKER, "..."));
        sandbox.write("secrets.py", "import os\n");
        sandbox.write("web/.npmrc", "//a.test/:_authToken=${NPM_TOKEN}\n");

        sandbox
            .ctx(&format!("commit --project {flags}"))
            .says("deploy may hold a secret");
        assert_eq!(
            sandbox.git("", "ls-files"),
            ".env.example\nREADME.md\nid_rsa.pub\nkeys.md\nsecrets.py\nweb/.npmrc\n"
        );

        sandbox
            .ctx(&format!("commit --project {flags} --include deploy"))
            .ok();
        assert_eq!(sandbox.git("", "show HEAD:deploy"), private_key());
    }
}

#[test]
fn a_secret_that_is_only_in_the_staged_version_is_held_back() {
    let sandbox = committed_project();
    sandbox.write("notes.txt", token());
    sandbox.write("other.txt", "Fine\n");
    sandbox.git("", "add .");
    sandbox.write("notes.txt", "Taken out\n");
    sandbox
        .ctx("commit --project -m Add")
        .says("notes.txt may hold a secret");
    assert_lacks(history(&sandbox, ""), MARKER);
}

#[test]
fn a_merge_may_bring_a_secret_but_not_gain_one() {
    let sandbox = committed_project();
    sandbox.git("", "switch -qc other");
    sandbox.write("test.key", "In the history already\n");
    sandbox.commit("", "Add a fixture");
    sandbox.git("", "switch -q -");
    sandbox.git("", "merge -q --no-ff --no-commit other");
    sandbox.write(".env", MARKER);
    sandbox.git("", "add .env");

    sandbox
        .ctx("commit --project")
        .fails(2, ".env may hold a secret; unstage it");
    sandbox.git("", "reset -q -- .env");
    sandbox.ctx("commit --project").ok();
    assert_eq!(sandbox.git("", "ls-files"), "README.md\ntest.key\n");
}

#[test]
fn a_copied_secret_stays_a_secret() {
    let sandbox = Sandbox::with_task();
    let content = format!("# {MARKER} opens the database.\nTOKEN={MARKER}\n");
    for name in [".env", "id_rsa", "tls.key.old", ".kube/config", "app/.env"] {
        sandbox.write(name, &content);
    }
    sandbox.write("plain.txt", &content);
    sandbox.link("prod.env", "plain.txt");
    sandbox.write("note.md", format!("Log in with {}.\n", token()));

    let sources = ".env id_rsa tls.key.old .kube/config app prod.env note.md";
    for source in sources.split(' ') {
        sandbox.ctx(&format!("add file {source}")).ok();
    }
    let copy = format!("{TASK}/data/03-tls-key.old.secret");
    assert_eq!(sandbox.read(&copy), content);

    sandbox.ctx("commit -m Notes").ok();
    assert_lacks(history(&sandbox, "@work"), MARKER);
    assert!(call(&sandbox, "read", json!({"ref": "01-01"})).is_err());
    let found = call(&sandbox, "search", json!({"query": "TOKEN="}));
    assert_lacks(format!("{found:?}"), MARKER);
}

#[test]
fn a_copy_that_would_hide_a_secret_is_refused() {
    let sandbox = Sandbox::with_task();
    sandbox.write(".kube/config", MARKER);
    sandbox.write(".env.example", "TOKEN=\n");
    let before = sandbox.contents();
    sandbox
        .ctx("add file .kube/config --name 01-cluster.txt")
        .fails(2, "a name that ends in .secret");
    sandbox
        .ctx("add file .kube")
        .fails(2, "config may hold a secret");
    assert!(sandbox.contents() == before);

    sandbox.ctx("add file .env.example").ok();
    assert!(sandbox.exists(&format!("{TASK}/data/01-env.example")));
}

#[test]
fn the_git_screen_neither_shows_nor_stages_a_secret_with_a_plain_name() {
    let sandbox = committed_project();
    sandbox.write("deploy", private_key());
    sandbox.write("other.txt", "Fine\n");
    let mut tui = sandbox.tui();
    tui.press("4").see("This may hold a secret");
    tui.press("a").see("Staged");
    assert_lacks(tui.raw(), MARKER);
    assert_eq!(sandbox.git_status(""), "A  other.txt\n?? deploy\n");
}

/// Makes git look in HOME for the repositories of an address with a login, and gives that address.
fn address_of_home(sandbox: &Sandbox) -> String {
    let address = format!("https://me:{MARKER}@git.example.invalid/");
    let home = sandbox.absolute("~/remotes");
    let setting = format!("config --global url.{home}/.insteadOf {address}");
    sandbox.git("", &setting);
    address
}

#[test]
fn an_added_repository_leaves_its_login_out_of_the_domain() {
    let sandbox = Sandbox::with_task();
    sandbox.write("~/remotes/charts/README.md", "# Charts\n");
    sandbox.commit("~/remotes/charts", "Start");
    let address = address_of_home(&sandbox);

    let added = sandbox.ctx(&format!("add repo {address}charts"));
    assert_lacks(added.err.clone() + &added.ok(), MARKER);
    sandbox.ctx("commit -m Add").ok();
    let history = history(&sandbox, "@work");
    assert_contains(&history, "url = https://git.example.invalid/charts\n");
    assert_lacks(&history, MARKER);
}

#[test]
fn status_hides_the_login_of_a_remote() {
    let sandbox = Sandbox::with_task();
    sandbox.ctx("commit -m Start").ok();
    let address = format!("https://me:{MARKER}@git.example.invalid/notes.git");
    sandbox.git("@work", &format!("remote add origin {address}"));
    sandbox.git("@work", "update-ref refs/remotes/origin/main HEAD");
    sandbox.git("@work", "branch -u origin/main");

    for shown in [
        sandbox.ctx("status").ok(),
        sandbox.ctx("status --json").ok(),
        call(&sandbox, "status", json!({})).unwrap(),
    ] {
        assert_contains(&shown, "https://git.example.invalid/notes.git");
        assert_lacks(&shown, MARKER);
    }
}

#[test]
fn errors_hide_the_login_of_a_remote() {
    let sandbox = Sandbox::with_task();
    let bare_host = sandbox.ctx(&format!("add repo https://me:{MARKER}@git.example.invalid"));
    assert_lacks(&bare_host.err, MARKER);
    bare_host.fails(2, "names no repository");

    // A hook's words reach the user as git's own.
    let words = format!("echo cannot reach https://me:{MARKER}@git.example.invalid/a >&2; exit 1");
    sandbox.script("@work/.git/hooks/pre-commit", &words);
    let refused = sandbox.ctx("commit -m Start");
    assert_lacks(&refused.err, MARKER);
    refused.fails(2, "cannot reach https://git.example.invalid/a");

    let mut terminal = sandbox.pty(CTX, "commit -m Start", 120, 24);
    terminal.see("nothing was committed");
    assert_lacks(terminal.raw(), MARKER);
}

#[test]
fn a_token_in_a_remotes_query_is_not_shown() {
    let sandbox = Sandbox::with_task();
    let url = "https://example.invalid/r.git?private_token=MARK";
    sandbox.git("@work", &format!("remote add origin {url}"));
    sandbox.git("@work", "config branch.main.remote origin");
    assert_lacks(sandbox.ctx("status").ok(), "MARK");
    let status = sandbox.ctx("status --json").json();
    assert_eq!(status["repo"], "r");
    assert_eq!(status["remote"], "https://example.invalid/r.git");
}

#[test]
fn a_hard_link_to_a_secret_is_a_secret() {
    let sandbox = Sandbox::new();
    let link = |old, new| std::fs::hard_link(sandbox.path(old), sandbox.path(new)).unwrap();
    sandbox.write(".env", "DB=MARK\n");
    sandbox.write("api/.env", "DB=MARK\n");
    sandbox.write("plain.txt", "DB=harmless\n");
    sandbox.commit("", "Start");
    link(".env", "hard.txt");
    link(".env", "api/deep.txt");
    link("api/.env", "api/beside.txt");
    link("plain.txt", "twin.txt");

    let read = |path| call(&sandbox, "read", json!({ "ref": path }));
    for path in ["hard.txt", "api/deep.txt", "api/beside.txt"] {
        assert_contains(read(path).unwrap_err(), "may hold a secret");
    }
    assert_contains(read("twin.txt").unwrap(), "harmless");
    assert_lacks(sandbox.ctx("search DB --project").ok(), "MARK");
}
