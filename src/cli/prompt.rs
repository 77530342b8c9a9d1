//! Asking for a missing argument on a terminal. Without one, each question is an error that names its flag.
//!
//! A `missing` parameter is the name of that flag or argument.

use std::io::{self, IsTerminal};

use inquire::validator::Validation;
use inquire::{Confirm, InquireError, MultiSelect, Select, Text};

use crate::base::error::{Error, Result, refusal, refuse};
use crate::base::text::visible;
use crate::store::check_name;

const OPTIONS_PER_PAGE: usize = 12;

/// Whether there is a terminal to ask on.
pub fn available() -> bool {
    io::stdin().is_terminal() && io::stderr().is_terminal()
}

/// Fails unless there is a terminal to ask on.
pub fn require(missing: &str) -> Result<()> {
    if !available() {
        refuse!("missing {missing} (there is no terminal to ask on)");
    }
    Ok(())
}

fn prompt_error(error: InquireError) -> Error {
    match error {
        InquireError::OperationCanceled | InquireError::OperationInterrupted => Error::Cancelled,
        other => refusal!("cannot ask on this terminal: {other}"),
    }
}

/// One line of text, which starts as `proposed`.
pub fn text(question: &str, missing: &str, proposed: &str) -> Result<String> {
    require(missing)?;
    let prompt = Text::new(question).with_initial_value(proposed);
    let answer = prompt.prompt().map_err(prompt_error)?;
    Ok(answer.trim().to_owned())
}

/// The text that was given, or else the answer to `question`.
pub fn given_or_text(given: Option<String>, question: &str, missing: &str) -> Result<String> {
    match given {
        Some(given) => Ok(given),
        None => text(question, missing, ""),
    }
}

/// The words that were given, as one text, or else the answer to `question`.
pub fn words_or_text(words: &[String], question: &str, missing: &str) -> Result<String> {
    if words.is_empty() {
        return text(question, missing, "");
    }
    Ok(words.join(" "))
}

/// A task's or a domain's name, asked again until it is a valid one.
pub fn name(what: &'static str, missing: &str, proposed: &str) -> Result<String> {
    require(missing)?;
    let validate = move |name: &str| match check_name(what, name.trim()) {
        Ok(()) => Ok(Validation::Valid),
        Err(error) => Ok(Validation::Invalid(error.into())),
    };
    let question = format!("Name of the {what}:");
    let prompt = Text::new(&question)
        .with_initial_value(proposed)
        .with_validator(validate);
    let answer = prompt.prompt().map_err(prompt_error)?;
    Ok(answer.trim().to_owned())
}

/// One of the answers to a question, and what choosing it means.
pub struct Choice<T> {
    label: String,
    value: T,
}

pub fn choice<T>(label: impl Into<String>, value: T) -> Choice<T> {
    Choice {
        label: label.into(),
        value,
    }
}

/// The value of the choice that the user makes.
pub fn choose<T>(question: &str, missing: &str, choices: Vec<Choice<T>>) -> Result<T> {
    choose_starting_at(question, missing, choices, None)
}

/// Like [`choose`], with the cursor on the choice whose label is `current`.
pub fn choose_starting_at<T>(
    question: &str,
    missing: &str,
    mut choices: Vec<Choice<T>>,
    current: Option<&str>,
) -> Result<T> {
    require(missing)?;
    let start = choices
        .iter()
        .position(|choice| current == Some(&choice.label));
    let labels = choices
        .iter()
        .map(|choice| visible(&choice.label))
        .collect();
    let prompt = Select::new(question, labels)
        .with_starting_cursor(start.unwrap_or_default())
        .with_page_size(OPTIONS_PER_PAGE);
    let chosen = prompt.raw_prompt().map_err(prompt_error)?.index;
    Ok(choices.swap_remove(chosen).value)
}

/// One of the names of some tasks or domains. `if_none` is the error when there are none.
pub fn pick(
    what: &str,
    names: Vec<String>,
    current: Option<&str>,
    if_none: &str,
) -> Result<String> {
    let missing = format!("--{what}");
    require(&missing)?;
    if names.is_empty() {
        refuse!("{if_none}");
    }
    let choices = names
        .into_iter()
        .map(|name| choice(name.clone(), name))
        .collect();
    choose_starting_at(&format!("Which {what}?"), &missing, choices, current)
}

/// The values of the choices that the user ticks. With no choices nothing is asked.
pub fn tick<T>(question: &str, choices: Vec<Choice<T>>) -> Result<Vec<T>> {
    if choices.is_empty() {
        return Ok(vec![]);
    }
    let labels = choices
        .iter()
        .map(|choice| visible(&choice.label))
        .collect();
    let answers = MultiSelect::new(question, labels)
        .raw_prompt()
        .map_err(prompt_error)?;
    let positions: Vec<usize> = answers.iter().map(|answer| answer.index).collect();

    let mut ticked = vec![];
    for (position, choice) in choices.into_iter().enumerate() {
        if positions.contains(&position) {
            ticked.push(choice.value);
        }
    }
    Ok(ticked)
}

/// Fails with [`Error::Cancelled`] unless the user says yes.
pub fn confirm(question: &str) -> Result<()> {
    require("--yes")?;
    let question = visible(question);
    let prompt = Confirm::new(&question).with_default(false);
    let agreed = prompt.prompt().map_err(prompt_error)?;
    if agreed {
        Ok(())
    } else {
        Err(Error::Cancelled)
    }
}
