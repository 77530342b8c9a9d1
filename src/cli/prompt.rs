//! Interactive prompts for missing arguments.
//!
//! Without a terminal, a prompt fails with an error that tells the user what to pass instead.
//! The `missing` parameter names that flag or argument, such as `--task` or `TITLE`.

use std::io::{self, IsTerminal};

use inquire::validator::Validation;
use inquire::{Confirm, InquireError, MultiSelect, Select, Text};

use crate::base::error::{Error, Result, refusal, refuse};
use crate::base::text::visible;
use crate::store::check_name;

const OPTIONS_PER_PAGE: usize = 12;

/// Whether there is a terminal to ask on.
pub fn has_terminal() -> bool {
    io::stdin().is_terminal() && io::stderr().is_terminal()
}

/// Fails unless there is a terminal to ask on.
pub fn require_terminal(missing: &str) -> Result<()> {
    if !has_terminal() {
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

/// Prompts for one line of text.
pub fn text(question: &str, missing: &str) -> Result<String> {
    edit_text(question, missing, "")
}

/// Like [`text`], with the input prefilled with `proposed`.
pub fn edit_text(question: &str, missing: &str, proposed: &str) -> Result<String> {
    require_terminal(missing)?;
    let prompt = Text::new(question).with_initial_value(proposed);
    let answer = prompt.prompt().map_err(prompt_error)?;
    Ok(answer.trim().to_owned())
}

/// Returns `given`, or prompts if it is `None`.
pub fn given_or_text(given: Option<String>, question: &str, missing: &str) -> Result<String> {
    match given {
        Some(given) => Ok(given),
        None => text(question, missing),
    }
}

/// Joins `words` with spaces, or prompts if there are none.
pub fn words_or_text(words: &[String], question: &str, missing: &str) -> Result<String> {
    if words.is_empty() {
        return text(question, missing);
    }
    Ok(words.join(" "))
}

/// Prompts for a name until it is valid. `noun` is "task" or "domain".
pub fn name(noun: &'static str, missing: &str) -> Result<String> {
    edit_name(noun, missing, "")
}

/// Like [`name`], with the input prefilled with `proposed`.
pub fn edit_name(noun: &'static str, missing: &str, proposed: &str) -> Result<String> {
    require_terminal(missing)?;
    let validate = move |name: &str| match check_name(noun, name.trim()) {
        Ok(()) => Ok(Validation::Valid),
        Err(error) => Ok(Validation::Invalid(error.into())),
    };
    let question = format!("Name of the {noun}:");
    let prompt = Text::new(&question)
        .with_initial_value(proposed)
        .with_validator(validate);
    let answer = prompt.prompt().map_err(prompt_error)?;
    Ok(answer.trim().to_owned())
}

/// An option in a list: the label shown, and the value returned if it is chosen.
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

/// Prompts for one of `choices` and returns its value.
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
    require_terminal(missing)?;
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

/// Prompts for one of `names`, or fails with `empty_error` if there are none.
///
/// `noun` is "task" or "domain".
pub fn choose_name(
    noun: &str,
    names: Vec<String>,
    current: Option<&str>,
    empty_error: &str,
) -> Result<String> {
    let missing = format!("--{noun}");
    require_terminal(&missing)?;
    if names.is_empty() {
        refuse!("{empty_error}");
    }
    let choices = names
        .into_iter()
        .map(|name| choice(name.clone(), name))
        .collect();
    choose_starting_at(&format!("Which {noun}?"), &missing, choices, current)
}

/// Prompts for any number of `choices`. Does not prompt if there are none.
pub fn choose_many<T>(question: &str, choices: Vec<Choice<T>>) -> Result<Vec<T>> {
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

    let mut selected = vec![];
    for (position, choice) in choices.into_iter().enumerate() {
        if positions.contains(&position) {
            selected.push(choice.value);
        }
    }
    Ok(selected)
}

/// Fails with [`Error::Cancelled`] unless the user says yes.
pub fn confirm(question: &str) -> Result<()> {
    require_terminal("--yes")?;
    let question = visible(question);
    let prompt = Confirm::new(&question).with_default(false);
    let agreed = prompt.prompt().map_err(prompt_error)?;
    if agreed {
        Ok(())
    } else {
        Err(Error::Cancelled)
    }
}
