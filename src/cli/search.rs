//! `search`.

use anstyle::AnsiColor;

use super::args::SearchArgs;
use super::output::{BOLD, DIM, print, print_json, say};
use super::prompt;
use crate::base::error::Result;
use crate::base::text::visible;
use crate::store::Workspace;
use crate::store::search::{self, Hit, Reach};

pub fn search(workspace: &Workspace, args: SearchArgs) -> Result<()> {
    let pattern = search::pattern(&prompt::words_or_text(&args.query, "Search for:", "QUERY")?)?;
    let reach = match () {
        _ if args.all => Reach::Store,
        _ if args.project => Reach::Place(workspace.project()),
        _ => Reach::Place(workspace.task(&args.task.id(workspace)?)),
    };
    let files = search::all(workspace, &reach, &pattern)?;
    let hits = files
        .iter()
        .flat_map(|file| file.lines.iter().map(move |hit| (&file.name, hit)));
    if args.json {
        print_json(&search::json(&files));
        return Ok(());
    }
    let marked = AnsiColor::Yellow.on_default().bold();
    let line = |(path, Hit { line, text, found }): (&String, &Hit)| {
        let [before, inside, after] = [
            &text[..found.start],
            &text[found.clone()],
            &text[found.end..],
        ]
        .map(visible);
        format!(
            "{BOLD}{}{BOLD:#}{DIM}:{line}:{DIM:#} {}{marked}{inside}{marked:#}{after}\n",
            visible(path),
            before.trim_start()
        )
    };
    print(&hits.map(line).collect::<String>());
    if files.is_empty() {
        say("No match.");
    }
    Ok(())
}
