//! `completions` and `man`, both made from the table of commands.

use std::io::Write;

use clap_mangen::Man;

use super::SUCCESS;
use super::output::print_verbatim;

pub fn completions(mut parser: clap::Command, shell: clap_complete::Shell) -> u8 {
    let (name, mut script) = (parser.get_name().to_owned(), vec![]);
    clap_complete::generate(shell, &mut parser, name, &mut script);
    print_verbatim(&String::from_utf8_lossy(&script));
    SUCCESS
}

/// One page, with every command in it.
pub fn man(parser: clap::Command) -> u8 {
    let (mut parser, mut page) = (parser.disable_help_subcommand(true), vec![]);
    parser.build();
    let top = Man::new(parser.clone());
    let sections = [
        Man::render_title,
        Man::render_name_section,
        Man::render_synopsis_section,
        Man::render_description_section,
        Man::render_options_section,
    ];
    // Writing to memory cannot fail.
    sections
        .iter()
        .for_each(|render| drop(render(&top, &mut page)));
    let _ = writeln!(page, ".SH COMMANDS");
    parser
        .get_subcommands()
        .for_each(|command| describe(command, &mut page));
    // The synopsis leaves out the value of a flag that has no long name.
    print_verbatim(&String::from_utf8_lossy(&page).replace("\\-C \\fR]", "\\-C \\fIDIR\\fR]"));
    SUCCESS
}

fn describe(command: &clap::Command, page: &mut Vec<u8>) {
    let is_everywhere =
        |argument: &clap::Arg| argument.is_global_set() || argument.get_id() == "help";
    let own = command.clone().mut_args(|argument| {
        if is_everywhere(&argument) {
            argument.hide(true)
        } else {
            argument
        }
    });
    let (man, mut text) = (Man::new(own), vec![]);
    let _ = man
        .render_description_section(&mut text)
        .and_then(|()| man.render_options_section(&mut text));
    let usage = command
        .clone()
        .render_usage()
        .to_string()
        .replace("Usage: ", "")
        .replace('-', "\\-");
    let body = String::from_utf8_lossy(&text);
    let lines = body.lines().filter(|line| {
        ![".SH", ".ie", ".el"]
            .iter()
            .any(|request| line.starts_with(request))
    });
    let _ = writeln!(
        page,
        ".SS \"{}\"\n{}",
        usage.lines().next().unwrap_or_default(),
        lines.collect::<Vec<_>>().join("\n")
    );
    command
        .get_subcommands()
        .for_each(|inner| describe(inner, page));
}
