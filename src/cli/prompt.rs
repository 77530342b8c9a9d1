//! Asking for a missing argument on a terminal. Without one, each question is an error that names its flag.

use std::io::{self, IsTerminal};

use inquire::validator::Validation;
use inquire::{Confirm, InquireError, MultiSelect, Select, Text};

use crate::base::error::{Error, Result, refusal, refuse};
use crate::base::text::visible;
use crate::store::check_name;

pub fn available() -> bool {
    io::stdin().is_terminal() && io::stderr().is_terminal()
}

/// `missing` ends the sentence "missing …".
pub fn require(missing: &str) -> Result<()> {
    if !available() {
        refuse!("missing {missing} (there is no terminal to ask on)");
    }
    Ok(())
}

fn answered<T>(answer: Result<T, InquireError>) -> Result<T> {
    answer.map_err(|error| match error {
        InquireError::OperationCanceled | InquireError::OperationInterrupted => Error::Cancelled,
        other => refusal!("cannot ask on this terminal: {other}"),
    })
}

pub fn text(question: &str, missing: &str, proposed: &str) -> Result<String> {
    require(missing)?;
    answered(Text::new(question).with_initial_value(proposed).prompt())
        .map(|answer| answer.trim().to_owned())
}

/// The words that were given, as one text, or else the answer to `question`.
pub fn words_or_text(words: &[String], question: &str, missing: &str) -> Result<String> {
    if words.is_empty() {
        text(question, missing, "")
    } else {
        Ok(words.join(" "))
    }
}

/// A task's or a domain's name, asked again until it is a valid one.
pub fn name(what: &'static str, missing: &str, proposed: &str) -> Result<String> {
    require(missing)?;
    let valid = move |name: &str| {
        Ok(check_name(what, name.trim()).map_or_else(
            |error| Validation::Invalid(error.into()),
            |()| Validation::Valid,
        ))
    };
    let question = format!("Name of the {what}:");
    answered(
        Text::new(&question)
            .with_initial_value(proposed)
            .with_validator(valid)
            .prompt(),
    )
    .map(|name| name.trim().to_owned())
}

/// The position of the chosen option.
pub fn choose(question: &str, missing: &str, options: &[String], start: usize) -> Result<usize> {
    require(missing)?;
    let shown = options.iter().map(|option| visible(option)).collect();
    answered(
        Select::new(question, shown)
            .with_starting_cursor(start)
            .with_page_size(12)
            .raw_prompt(),
    )
    .map(|chosen| chosen.index)
}

/// One of some names, starting at `current`. `none` says why there are none.
pub fn pick(
    what: &str,
    mut names: Vec<String>,
    current: Option<&str>,
    none: &str,
) -> Result<String> {
    let missing = format!("--{what}");
    require(&missing)?;
    if names.is_empty() {
        refuse!("{none}");
    }
    let start = names
        .iter()
        .position(|name| Some(name.as_str()) == current)
        .unwrap_or_default();
    Ok(names.swap_remove(choose(&format!("Which {what}?"), &missing, &names, start)?))
}

/// The positions of the options that the user ticks. With no options nothing is asked.
pub fn tick(question: &str, options: &[String]) -> Result<Vec<usize>> {
    if options.is_empty() {
        return Ok(vec![]);
    }
    let ticked = answered(
        MultiSelect::new(
            question,
            options.iter().map(|option| visible(option)).collect(),
        )
        .raw_prompt(),
    )?;
    Ok(ticked.into_iter().map(|option| option.index).collect())
}

pub fn confirm(question: &str) -> Result<()> {
    require("--yes")?;
    answered(
        Confirm::new(&visible(question))
            .with_default(false)
            .prompt(),
    )?
    .then_some(())
    .ok_or(Error::Cancelled)
}
