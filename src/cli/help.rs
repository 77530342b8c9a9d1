//! The first page of `--help`, which lists the commands in groups.

use anstyle::Style;
use clap::Command;

const HEADING: Style = Style::new().bold().underline();
const GROUP: Style = Style::new().italic();
const NAME: Style = Style::new().bold();
const NAME_COLUMNS: usize = "completions".len();

/// Each group's title, and its commands.
const GROUPS: [(&str, &str); 7] = [
    ("Find and fix drift", "check fix refs rules"),
    (
        "Write a project's documents",
        "index map scaffold refresh changelog handover",
    ),
    ("Work with agents", "load draft hook mcp skill"),
    (
        "Choose a task",
        "new set import status finish reopen rename drop delete",
    ),
    (
        "Keep a task's notes",
        "ls show path search add describe mv rm renumber",
    ),
    ("Commit, or take back", "commit git undo redo"),
    ("Learn and set up", "demo completions man"),
];

/// clap has headings for flags, and none for commands.
pub fn with_groups(parser: Command) -> Command {
    let groups: Vec<String> = GROUPS
        .iter()
        .map(|(title, names)| group(&parser, title, names))
        .collect();
    // Scripts read the list up to the first empty line, so the gaps in it hold a space.
    let list = groups.join(" \n");
    parser.help_template(format!(
        "{{about-with-newline}}\n{{usage-heading}} {{usage}}\n\n\
         {HEADING}Commands:{HEADING:#}\n{list}\n\
         {HEADING}Options:{HEADING:#}\n{{options}}{{after-help}}"
    ))
}

fn group(parser: &Command, title: &str, names: &str) -> String {
    let mut text = format!(" {GROUP}{title}{GROUP:#}\n");
    for name in names.split(' ') {
        if let Some(about) = parser.find_subcommand(name).and_then(Command::get_about) {
            text += &format!("  {NAME}{name:NAME_COLUMNS$}{NAME:#}  {about}\n");
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;
    use crate::cli::args::Cli;

    #[test]
    fn every_command_is_in_one_group() {
        let parser = Cli::command();
        let mut commands: Vec<_> = parser.get_subcommands().map(Command::get_name).collect();
        let mut grouped: Vec<_> = GROUPS
            .iter()
            .flat_map(|(_, names)| names.split(' '))
            .collect();
        commands.sort_unstable();
        grouped.sort_unstable();
        assert_eq!(grouped, commands);
    }

    #[test]
    fn every_example_is_a_valid_command_line() {
        let parser = Cli::command();
        let mut count = 0;
        for command in parser.get_subcommands().chain([&parser]) {
            let text = command.get_after_help().map(ToString::to_string);
            for line in text
                .unwrap_or_default()
                .lines()
                .filter(|line| line.starts_with("  ctx"))
            {
                let typed = line.split(" > ").next().unwrap();
                let words = shell_words::split(typed).unwrap();
                assert!(parser.clone().try_get_matches_from(words).is_ok(), "{line}");
                count += 1;
            }
        }
        assert!(count > 40);
    }
}
