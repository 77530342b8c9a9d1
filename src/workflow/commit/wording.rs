//! Has the user's own agent word the messages of a series, in one call.

use std::sync::atomic::AtomicBool;

use serde_json::json;

use super::file_edit::FileEdit;
use super::steps::{Series, Step};
use crate::base::error::{Result, refuse};
use crate::base::text::Text;
use crate::generate::template;
use crate::guard;
use crate::store::Workspace;
use crate::workflow::draft::UsersAgent;
use crate::workflow::draft::cells::{self, as_material};

const TEMPLATE: &str = include_str!("../../../assets/templates/brief-commits.md");
const BUDGET_BYTES: usize = 48 * 1024;
const MAX_SUBJECT_CHARACTERS: usize = 100;
const MAX_MESSAGE_BYTES: usize = 2000;

impl Series {
    /// A step that gets no answer keeps its message.
    pub fn draft_messages(
        &mut self,
        workspace: &Workspace,
        agent: &UsersAgent,
        cancelled: &AtomicBool,
    ) -> Result<()> {
        let keys: Vec<String> = (1..=self.steps.len())
            .map(|number| format!("step {number}"))
            .collect();
        let share = BUDGET_BYTES
            / self
                .steps
                .iter()
                .map(|step| step.pieces.len())
                .sum::<usize>()
                .max(1);
        let steps: Vec<_> = self.steps.iter().map(|step| json!({"plain": self.message(step), "changes": self.changes_of(step, share)})).collect();
        let facts =
            json!({"steps": steps, "cells": cells::to_fill(keys.iter().map(String::as_str))});
        let answer = agent.ask(
            workspace,
            template::fill(TEMPLATE, |name| facts[name].clone())?,
            cancelled,
        )?;
        let cells = cells::filled(&answer, |key| keys.iter().any(|known| known == key))?;

        let mut messages = vec![];
        for key in &keys {
            let mut message = cells
                .get(key)
                .and_then(|it| it.as_str())
                .unwrap_or_default()
                .trim()
                .to_owned();
            message.retain(|c| !c.is_control() || c == '\n');
            let subject = message.lines().next().unwrap_or_default();
            if subject.chars().count() > MAX_SUBJECT_CHARACTERS || message.len() > MAX_MESSAGE_BYTES
            {
                refuse!("the agent's message for {key} is too long");
            }
            messages.push(message);
        }
        for (step, message) in self
            .steps
            .iter_mut()
            .zip(messages)
            .filter(|(_, it)| !it.is_empty())
        {
            step.wording = Some(message);
        }
        Ok(())
    }

    /// Up to `share` bytes of each file's changed lines. A likely secret is only named.
    fn changes_of(&self, step: &Step, share: usize) -> String {
        let mut text = String::new();
        for piece in &step.pieces {
            let path = piece.path();
            text += &format!("{path} ({})\n", piece.pick.change.kind.word());
            let edit = FileEdit::of(&self.proposal.repo, path);
            if [&edit.old, &edit.new]
                .iter()
                .any(|side| guard::check_quotable(path, &Text::new(*side)).is_err())
            {
                continue;
            }
            for (sign, lines) in [('-', &edit.removed_lines), ('+', &edit.added_lines)] {
                for line in lines[..lines.floor_char_boundary(share / 2)].lines() {
                    text += &format!("{sign} {line}\n");
                }
            }
        }
        as_material(text.trim_end())
    }
}
