//! `completions` and `man`, both generated from the clap definitions.

use std::io::{self, Write};

use clap::{Arg, Command};
use clap_complete::Shell;
use clap_mangen::Man;

use super::output::print_verbatim;

/// Prefixes of the roff lines to drop when a command's page becomes a subsection:
/// section headings (`.SH`) and the preamble's if/else (`.ie`, `.el`).
const PAGE_LEVEL_REQUESTS: [&str; 3] = [".SH", ".ie", ".el"];

pub fn completions(mut parser: Command, shell: Shell) {
    let name = parser.get_name().to_owned();
    let mut script = vec![];
    clap_complete::generate(shell, &mut parser, name, &mut script);
    print_verbatim(&String::from_utf8_lossy(&script));
}

/// Prints a single man page that covers every command.
pub fn man(parser: Command) {
    let mut parser = parser.disable_help_subcommand(true);
    parser.build();
    let mut page = vec![];
    // Writing to memory cannot fail.
    let _ = write_page(&parser, &mut page);

    // clap_mangen omits the value of a flag with no long name, so turn `[-C ]` into `[-C DIR]`.
    let page = String::from_utf8_lossy(&page).replace("\\-C \\fR]", "\\-C \\fIDIR\\fR]");
    print_verbatim(&page);
}

fn write_page(parser: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    let man = Man::new(parser.clone());
    man.render_title(page)?;
    man.render_name_section(page)?;
    man.render_synopsis_section(page)?;
    man.render_description_section(page)?;
    man.render_options_section(page)?;

    writeln!(page, ".SH COMMANDS")?;
    for command in parser.get_subcommands() {
        write_command(command, page)?;
    }
    Ok(())
}

/// Writes a subsection for the command, and one for each command under it.
fn write_command(command: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    let man = Man::new(command.clone().mut_args(hide_if_common));
    let mut sections = vec![];
    man.render_description_section(&mut sections)?;
    man.render_options_section(&mut sections)?;
    let sections = String::from_utf8_lossy(&sections);
    let body: Vec<&str> = sections
        .lines()
        .filter(|line| !is_page_level(line))
        .collect();

    writeln!(page, ".SS \"{}\"\n{}", usage(command), body.join("\n"))?;
    for inner in command.get_subcommands() {
        write_command(inner, page)?;
    }
    Ok(())
}

/// Hides `--help` and the global flags, which are listed once at the top of the page.
fn hide_if_common(argument: Arg) -> Arg {
    if argument.is_global_set() || argument.get_id() == "help" {
        argument.hide(true)
    } else {
        argument
    }
}

fn is_page_level(line: &str) -> bool {
    PAGE_LEVEL_REQUESTS
        .iter()
        .any(|request| line.starts_with(request))
}

/// The first line of the command's usage, in roff.
fn usage(command: &Command) -> String {
    let usage = command.clone().render_usage().to_string();
    let first_line = usage.lines().next().unwrap_or_default();
    first_line.replace("Usage: ", "").replace('-', "\\-")
}
