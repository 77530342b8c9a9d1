//! Results to stdout and messages to stderr, in colour where the stream wants it.

use std::io::{self, IsTerminal, Write as _};

use anstyle::{AnsiColor, Style};

use crate::base::text::{pad, visible, visible_line, width};
use crate::change::{DiffLine, LineKind, Plan};
use crate::store::Workspace;

pub const BOLD: Style = Style::new().bold();
pub const DIM: Style = Style::new().dimmed();

/// Prints text that we made safe and may have coloured. A reader that has gone is no error.
pub fn print(text: &str) {
    let _ = anstream::stdout().lock().write_all(text.as_bytes());
}

/// Prints a user's own text: exactly for a program, and with control characters shown for a terminal.
pub fn print_verbatim(text: &str) {
    let shown = io::stdout().is_terminal().then(|| {
        text.split('\n')
            .map(visible_line)
            .collect::<Vec<_>>()
            .join("\n")
    });
    let _ = io::stdout()
        .lock()
        .write_all(shown.as_deref().unwrap_or(text).as_bytes());
}

pub fn print_json(value: &impl serde::Serialize) {
    print_verbatim(&(serde_json::to_string_pretty(value).unwrap_or_default() + "\n"));
}

/// Prints rows in columns. The last column is not padded.
pub fn print_table(rows: &[Vec<(Style, String)>]) {
    let columns = rows.first().map_or(0, Vec::len);
    let widest = |column: usize| {
        rows.iter()
            .map(|row| width(&visible(&row[column].1)))
            .max()
            .unwrap_or_default()
    };
    let widths: Vec<usize> = (0..columns).map(widest).collect();
    let mut table = String::new();
    for row in rows {
        let last = row
            .iter()
            .rposition(|(_, text)| !text.is_empty())
            .unwrap_or_default();
        for (column, (style, text)) in row
            .iter()
            .enumerate()
            .take(last + 1)
            .filter(|(column, _)| widths[*column] > 0)
        {
            let text = if column == last {
                visible(text).into_owned()
            } else {
                pad(text, widths[column]) + "  "
            };
            table += &format!("{style}{text}{style:#}");
        }
        table.push('\n');
    }
    print(&table);
}

pub fn say(message: &str) {
    say_styled(
        &message
            .lines()
            .map(visible_line)
            .collect::<Vec<_>>()
            .join("\n"),
    );
}

pub fn say_styled(message: &str) {
    let _ = writeln!(anstream::stderr(), "{message}");
}

pub fn fail(message: &str) {
    let red = AnsiColor::Red.on_default().bold();
    say_styled(&format!("{red}error:{red:#} {message}"));
}

pub fn print_plan(workspace: &Workspace, plan: &Plan) {
    print_diff(&plan.diff(&|path| workspace.short_name(path)));
}

/// As a unified diff.
fn print_diff(lines: &[DiffLine]) {
    let mut diff = String::new();
    for line in lines {
        let text = visible_line(&line.text);
        let (style, text) = match line.kind {
            LineKind::File { created: true } => (BOLD, format!("--- /dev/null\n+++ b/{text}")),
            LineKind::File { created: false } => (BOLD, format!("--- a/{text}\n+++ b/{text}")),
            LineKind::Note => (BOLD, text),
            LineKind::Hunk => (AnsiColor::Cyan.on_default(), text),
            LineKind::Same => (Style::new(), format!(" {text}")),
            LineKind::Added => (AnsiColor::Green.on_default(), format!("+{text}")),
            LineKind::Removed => (AnsiColor::Red.on_default(), format!("-{text}")),
        };
        diff += &format!("{style}{text}{style:#}\n");
    }
    print(&diff);
}
