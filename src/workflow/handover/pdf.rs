//! Printing the page as a PDF, where an engine is installed.

use std::process::Command;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::base::error::{At, Result, refusal};
use crate::base::{platform, program};

const ENGINES: [&str; 5] = [
    "weasyprint",
    "chromium",
    "chromium-browser",
    "google-chrome",
    "wkhtmltopdf",
];
const PDF_PATIENCE: Duration = Duration::from_secs(120);

/// From the first engine that manages.
pub fn print(html: &str) -> Result<Vec<u8>> {
    let mut outcome = Err(refusal!(
        "no engine is on PATH; install WeasyPrint (`pipx install weasyprint`) or Chromium and run `ctx handover --render`, or print the page from a browser"
    ));
    for engine in ENGINES
        .into_iter()
        .filter(|engine| program::is_on_path(engine))
    {
        outcome = outcome.or_else(|_| print_with(engine, html));
    }
    outcome
}

fn print_with(engine: &str, html: &str) -> Result<Vec<u8>> {
    let folder = tempfile::Builder::new()
        .prefix("ctx-tui-")
        .tempdir()
        .at("create a folder in", &std::env::temp_dir())?;
    let [page, pdf] = ["page.html", "page.pdf"].map(|name| folder.path().join(name));
    std::fs::write(&page, html).at("write", &page)?;
    let mut command = Command::new(engine);
    match engine {
        "weasyprint" | "wkhtmltopdf" => command.args([&page, &pdf]),
        _ => command
            .args([
                "--headless",
                "--disable-gpu",
                "--no-first-run",
                "--no-pdf-header-footer",
            ])
            .args([
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
            ])
            // As root, Chromium does not start without this.
            .args(platform::is_root().then_some("--no-sandbox"))
            .args([
                format!(
                    "--user-data-dir={}",
                    folder.path().join("profile").display()
                ),
                format!("--print-to-pdf={}", pdf.display()),
            ])
            .arg(&page),
    };
    program::answer(
        &mut command,
        String::new(),
        PDF_PATIENCE,
        &AtomicBool::new(false),
    )?;
    std::fs::read(&pdf)
        .ok()
        .filter(|bytes| bytes.starts_with(b"%PDF"))
        .ok_or_else(|| refusal!("{engine} wrote no PDF"))
}
