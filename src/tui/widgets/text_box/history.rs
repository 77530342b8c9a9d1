//! Undo and redo. A step is the difference that one action made, however many edits it took.

use std::collections::VecDeque;
use std::ops::Range;

use crate::edit::typing::Caret;

const MAX_STEPS: usize = 10_000;

/// Actions of the first two kinds join the step before, so that a word is undone as one.
#[derive(Clone, Copy, PartialEq)]
pub enum ActionKind {
    Typing,
    Erasing,
    Other,
}

/// Some lines, and where the caret was.
#[derive(Clone)]
struct Side {
    lines: Vec<String>,
    caret: Caret,
}

struct Step {
    first_line: usize,
    before: Side,
    after: Side,
    kind: ActionKind,
}

/// Lines to put in the place of others. Neither side is empty.
pub struct Replacement {
    pub old: Range<usize>,
    pub new: Vec<String>,
    pub caret: Caret,
}

pub struct History {
    /// The text as the last step left it.
    lines: Vec<String>,
    done: VecDeque<Step>,
    undone: Vec<Step>,
}

impl History {
    pub fn new(lines: Vec<String>) -> Self {
        Self {
            lines,
            done: VecDeque::new(),
            undone: vec![],
        }
    }

    /// Notes an action that took the caret from `from` to `to`. Returns whether it changed the text.
    pub fn record(&mut self, lines: &[String], from: Caret, to: Caret, kind: ActionKind) -> bool {
        let Some((old, new)) = difference(&self.lines, lines) else {
            return false;
        };
        let first_line = old.start;
        let after = Side {
            lines: lines[new].to_vec(),
            caret: to,
        };
        let before = Side {
            lines: self.lines.splice(old, after.lines.clone()).collect(),
            caret: from,
        };
        let follows_undo = !self.undone.is_empty();
        self.undone.clear();

        if let Some(last) = self.done.back_mut()
            && kind != ActionKind::Other
            && !follows_undo
            && (last.kind, last.first_line, last.after.caret) == (kind, first_line, from)
            && last.after.lines == before.lines
        {
            last.after = after;
            return true;
        }
        if self.done.len() == MAX_STEPS {
            self.done.pop_front();
        }
        self.done.push_back(Step {
            first_line,
            before,
            after,
            kind,
        });
        true
    }

    /// The next action starts a step of its own.
    pub fn end_step(&mut self) {
        if let Some(last) = self.done.back_mut() {
            last.kind = ActionKind::Other;
        }
    }

    pub fn undo(&mut self) -> Option<Replacement> {
        let step = self.done.pop_back()?;
        let replacement = self.swap(step.first_line, &step.after, &step.before);
        self.undone.push(step);
        Some(replacement)
    }

    pub fn redo(&mut self) -> Option<Replacement> {
        let step = self.undone.pop()?;
        let replacement = self.swap(step.first_line, &step.before, &step.after);
        self.done.push_back(step);
        Some(replacement)
    }

    fn swap(&mut self, first_line: usize, from: &Side, to: &Side) -> Replacement {
        let old = first_line..first_line + from.lines.len();
        self.lines.splice(old.clone(), to.lines.clone());
        Replacement {
            old,
            new: to.lines.clone(),
            caret: to.caret,
        }
    }
}

/// The lines that differ, on each side. A neighbour is taken in where one side would have none.
pub fn difference(old: &[String], new: &[String]) -> Option<(Range<usize>, Range<usize>)> {
    let is_same = |(old, new): &(&String, &String)| old == new;
    let same_start = old.iter().zip(new).take_while(is_same).count();
    if same_start == old.len() && same_start == new.len() {
        return None;
    }
    let shorter = old.len().min(new.len());
    let start = same_start.min(shorter - 1);
    let from_the_end = old.iter().rev().zip(new.iter().rev());
    let same_end = from_the_end
        .take(shorter - start - 1)
        .take_while(is_same)
        .count();
    Some((start..old.len() - same_end, start..new.len() - same_end))
}
