//! Ticks or unticks one box of a task list.

use std::path::Path;

use super::typing::{Caret, Typed};
use crate::base::error::{Result, refuse};
use crate::base::text::{Edit, LineIndex, apply_edits, span_in};
use crate::change::Plan;
use crate::guard::Guard;

/// `seen` is the text that the line had on screen. Lines are counted from 1.
pub fn tick_box(guard: &Guard, path: &Path, line: usize, seen: &str) -> Result<Plan> {
    let text = guard.named_text(path).map_err(|why| why.at(path))?;
    let source = &text.content;
    let Some(old) = LineIndex::new(source)
        .get(source, line)
        .filter(|it| *it == seen)
    else {
        refuse!("That line has just changed on disk, so nothing was ticked.");
    };
    let mut typed = Typed {
        lines: vec![old.to_owned()],
        caret: Caret::default(),
        anchor: None,
    };
    // A line that opens two lists at once would be given a second box.
    if !typed.tick() || typed.lines[0].len() != old.len() {
        refuse!("That box can only be ticked in the editor.");
    }
    let edit = Edit::replace(span_in(source, old), typed.lines.concat());
    let name = path.file_name().unwrap_or_default();
    let mut plan = Plan::new(format!("Tick a box in {}", name.display()));
    plan.rewrite(path.to_owned(), &text, apply_edits(source, &[edit]))?;
    Ok(plan)
}
