//! Printing the page as a PDF, where an engine is installed.

use std::process::Command;
use std::sync::atomic::AtomicBool;
use std::time::Duration;
use std::{env, fs};

use crate::base::error::{At, Result, refusal};
use crate::base::{platform, program};

const ENGINES: [&str; 5] = [
    "weasyprint",
    "chromium",
    "chromium-browser",
    "google-chrome",
    "wkhtmltopdf",
];
const CHROMIUM_FLAGS: [&str; 7] = [
    "--headless",
    "--disable-gpu",
    "--no-first-run",
    "--no-pdf-header-footer",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
];
const TIME_LIMIT: Duration = Duration::from_secs(120);

/// Prints with the first installed engine that succeeds. If all fail, returns the last error.
pub fn print(html: &str) -> Result<Vec<u8>> {
    let mut outcome = Err(refusal!(
        "no engine is on PATH; install WeasyPrint (`pipx install weasyprint`) or Chromium and run `ctx handover --render`, or print the page from a browser"
    ));
    for engine in ENGINES
        .into_iter()
        .filter(|engine| platform::is_on_path(engine))
    {
        outcome = outcome.or_else(|_| print_with(engine, html));
    }
    outcome
}

fn print_with(engine: &str, html: &str) -> Result<Vec<u8>> {
    let folder = tempfile::Builder::new()
        .prefix("ctx-tui-")
        .tempdir()
        .at("create a folder in", &env::temp_dir())?;
    let page = folder.path().join("page.html");
    let pdf = folder.path().join("page.pdf");
    fs::write(&page, html).at("write", &page)?;

    let mut command = Command::new(engine);
    if matches!(engine, "weasyprint" | "wkhtmltopdf") {
        command.args([&page, &pdf]);
    } else {
        command.args(CHROMIUM_FLAGS);
        // As root, Chromium does not start without this.
        if platform::is_root() {
            command.arg("--no-sandbox");
        }
        let profile = folder.path().join("profile");
        command.arg(format!("--user-data-dir={}", profile.display()));
        command.arg(format!("--print-to-pdf={}", pdf.display()));
        command.arg(&page);
    }
    let never_cancelled = AtomicBool::new(false);
    program::output(&mut command, String::new(), TIME_LIMIT, &never_cancelled)?;

    match fs::read(&pdf) {
        Ok(bytes) if bytes.starts_with(b"%PDF") => Ok(bytes),
        _ => Err(refusal!("{engine} wrote no PDF")),
    }
}
