//! The `finished` line in the front matter of a task's index.

use super::{Store, TaskId};
use crate::base::text::{Edit, Span, Unreadable, line_around, span_in};
use crate::guard::Guard;
use crate::markdown::{body_start, front_matter};

const KEY: &str = "finished:";
/// A person may keep the line and write one of these.
const DENIALS: [&str; 5] = ["", "false", "no", "null", "~"];

impl Store {
    pub fn is_finished(&self, guard: &Guard, id: &TaskId) -> bool {
        for name in ["INDEX.md", "index.md"] {
            let path = self.task_dir(id).join(name);
            match guard.text(&path) {
                Ok(text) => return is_finished(&text.content),
                Err(Unreadable::Absent) => {}
                Err(why) => log::warn!("{} is taken to be open: {why}", path.display()),
            }
        }
        false
    }
}

fn finished_line(index: &str) -> Option<Span> {
    let mut lines = index[front_matter(index)?].lines();
    Some(span_in(index, lines.find(|line| line.starts_with(KEY))?))
}

pub fn is_finished(index: &str) -> bool {
    finished_line(index).is_some_and(|line| {
        let value = index[line][KEY.len()..]
            .split('#')
            .next()
            .unwrap_or_default();
        !DENIALS.contains(&value.trim().to_lowercase().as_str())
    })
}

/// The edit that marks an index as finished on a day.
pub fn finish(index: &str, day: &str) -> Edit {
    let line = format!("{KEY} {day}");
    match (finished_line(index), front_matter(index)) {
        (Some(old), _) => Edit::replace(old, line),
        (None, Some(yaml)) => {
            let last_line = line_around(index, yaml.end.saturating_sub(1));
            Edit::add_line_after(index, last_line.start, &line)
        }
        (None, None) => Edit::insert(0, format!("---\n{line}\n---\n")),
    }
}

/// The edit that takes the mark away, and with it a front matter that held nothing else.
pub fn reopen(index: &str) -> Option<Edit> {
    let line = finished_line(index)?;
    if index[front_matter(index)?].trim() == index[line.clone()].trim() {
        return Some(Edit::replace(0..body_start(index), ""));
    }
    Some(Edit::remove_lines(index, line))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::text::apply_edits;

    #[test]
    fn reopening_restores_what_finishing_changed() {
        for open in [
            "# Tides\n",
            "---\nowner: Ann\n---\n# Tides\n",
            "---\n\nA rule.\n\n---\n",
        ] {
            let finished = apply_edits(open, &[finish(open, "2026-03-01")]);
            assert!(is_finished(&finished) && !is_finished(open), "{finished}");
            assert_eq!(apply_edits(&finished, &[reopen(&finished).unwrap()]), open);
        }
    }

    #[test]
    fn a_denial_or_a_line_of_prose_finishes_nothing() {
        assert!(!is_finished("---\nfinished: false # soon\n---\n"));
        assert!(!is_finished("# Tides\n\nfinished: yesterday\n"));
    }
}
