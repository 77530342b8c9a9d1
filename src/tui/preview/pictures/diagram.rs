//! Mermaid diagrams as text.
//!
//! A second process draws them. A few words can ask for a huge drawing, and only a process can be
//! stopped when it takes too long or too much memory.

use std::env;
use std::io::{self, Write};
use std::process::{Command, ExitCode};
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use ratatui::style::Style;

use super::Picture;
use crate::base::error::{Result, refusal, refuse};
use crate::base::text::{size, visible, width};
use crate::base::{platform, program};
use crate::tui::preview::row::Run;
use crate::tui::theme::Theme;

/// Makes the program draw its input at this width, and do nothing else.
const COLUMNS_VARIABLE: &str = "CTX_TUI_INTERNAL_DIAGRAM_COLUMNS";
const MAX_SOURCE_BYTES: usize = 16 * 1024;
const MAX_DRAWING_BYTES: usize = 1024 * 1024;
const MAX_MEMORY_BYTES: u64 = 512 << 20;
const TIME_LIMIT: Duration = Duration::from_secs(2);

pub fn draw(source: &str, columns: usize, theme: &Theme) -> Result<Picture> {
    if source.len() > MAX_SOURCE_BYTES {
        refuse!("the diagram is over {}", size(MAX_SOURCE_BYTES as u64));
    }
    let program =
        env::current_exe().map_err(|error| refusal!("this program cannot be found: {error}"))?;
    let mut command = Command::new(program);
    command.env(COLUMNS_VARIABLE, columns.to_string());
    let output = program::output(
        &mut command,
        source.to_owned(),
        TIME_LIMIT,
        &AtomicBool::new(false),
    )
    .inspect_err(|error| log::warn!("a diagram is not drawn: {error}"))
    .map_err(|_| refusal!("the diagram is too large or too tangled"))?;
    let drawing = match serde_json::from_slice::<std::result::Result<String, String>>(&output) {
        Ok(Ok(drawing)) if !drawing.trim().is_empty() => drawing,
        Ok(Err(why)) => refuse!("{why}"),
        _ => refuse!("the diagram is empty"),
    };
    let lines = drawing
        .trim_end()
        .lines()
        .skip_while(|line| line.trim().is_empty());
    let rows = lines
        .map(|line| coloured(&visible(line.trim_end()), theme))
        .collect();
    Ok(Picture {
        rows,
        graphic: None,
    })
}

/// Lines and arrows get a colour, so that the words stand out.
fn coloured(line: &str, theme: &Theme) -> Vec<Run> {
    let is_stroke = |c: &char| ('\u{2500}'..='\u{25ff}').contains(c);
    let characters: Vec<char> = line.chars().collect();
    let run = |stretch: &[char]| {
        let style = if stretch.iter().any(is_stroke) {
            theme.accent
        } else {
            Style::new()
        };
        Run::new(String::from_iter(stretch), style)
    };
    characters
        .chunk_by(|a, b| is_stroke(a) == is_stroke(b))
        .map(run)
        .collect()
}

/// In the second process, draws the diagram and returns the exit code.
pub fn serve_if_asked() -> Option<ExitCode> {
    let columns = env::var(COLUMNS_VARIABLE).ok()?.parse().ok()?;
    Some(serve(columns).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS))
}

/// Squeezing a diagram tangles its arrows, which is worth it only if it then fits.
fn render(source: &str, columns: usize) -> std::result::Result<String, mermaid_text::Error> {
    let squeezed = mermaid_text::render_with_width(source, Some(columns))?;
    if squeezed
        .lines()
        .all(|line| width(line.trim_end()) <= columns)
    {
        return Ok(squeezed);
    }
    mermaid_text::render(source)
}

fn serve(columns: usize) -> io::Result<()> {
    if let Err(error) = platform::limit_memory(MAX_MEMORY_BYTES) {
        log::warn!("a diagram has only its time limit: {error}");
    }
    let source = io::read_to_string(io::stdin())?;
    let answer = match render(&source, columns) {
        Ok(drawing) if drawing.len() > MAX_DRAWING_BYTES => {
            Err("the diagram is too large".to_owned())
        }
        drawn => drawn.map_err(|error| error.to_string()),
    };
    io::stdout().write_all(&serde_json::to_vec(&answer)?)
}
