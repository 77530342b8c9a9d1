//! The history question: did a claim that fails now hold when its line was written?

use super::checked::CheckedFile;
use super::finding::Finding;
use crate::base::error::Result;
use crate::base::text::Span;
use crate::git::Commit;
use crate::snapshot::{Authorship, Past, first_where};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Standing {
    /// It held when its line was written.
    Held,
    /// It held when it entered the document, and its line was changed after it broke.
    Reworded,
    /// It came true after its line was written, and broke later.
    CameTrue,
    /// The commit that broke it also wrote its line, so the author knew.
    Known,
    Never,
    NoHistory,
}

/// What the history says of a failing claim.
#[derive(Clone, Debug)]
pub struct Verdict<T = ()> {
    pub standing: Standing,
    /// What the claim meant when it held.
    pub meant: Option<T>,
    /// `None` if it never held, or if what broke it is not committed.
    pub broken_by: Option<Commit>,
}

/// How much a claim's failure says when the history adds nothing.
#[derive(Clone, Copy, PartialEq)]
pub enum Weight {
    /// A reader who follows it finds nothing, whatever its author knew.
    Link,
    /// It plainly names something of this project, as a row of an index does.
    Stated,
    /// It may name something else, as a path in a sentence may.
    Guessed,
}

/// The parts of the line that says why we are sure.
pub struct Account {
    /// Such as "src/a.py was here".
    pub held: String,
    /// What the commit did, such as "deleted it".
    pub broke: String,
    /// Such as "src/a.py is not here".
    pub fails: String,
}

impl<T> Verdict<T> {
    /// For a claim that is known never to have held, without asking when its line was written.
    pub fn never(checked: &CheckedFile) -> Self {
        let history = checked.snapshot.history();
        if history.is_some_and(|history| !history.is_shallow()) {
            Self::without_past(Standing::Never)
        } else {
            Self::without_past(Standing::NoHistory)
        }
    }

    fn without_past(standing: Standing) -> Self {
        Self {
            standing,
            meant: None,
            broken_by: None,
        }
    }

    /// Whether the claim was once true, and nothing shows that its author knows otherwise.
    pub fn is_drift(&self) -> bool {
        matches!(
            self.standing,
            Standing::Held | Standing::Reworded | Standing::CameTrue
        )
    }

    fn reason(&self, account: &Account) -> String {
        let Account { held, broke, fails } = account;
        let cause = match &self.broken_by {
            Some(commit) => commit.short_id(),
            None => "an uncommitted change",
        };
        match self.standing {
            Standing::Held => format!("{held} when this line was written, and {cause} {broke}"),
            Standing::Reworded => {
                format!("{held} when this page first named it, and {cause} {broke}")
            }
            Standing::CameTrue => format!("{held} while this line stood, and {cause} {broke}"),
            Standing::Known => format!("{cause} {broke} and also wrote this line"),
            Standing::Never => format!("{fails}, and it was the same when this line was written"),
            Standing::NoHistory => format!("{fails}, and there is no history to say more"),
        }
    }
}

impl Finding {
    /// Applies the verdict: its cause, its reason, a hint for a guess, and no automatic fix
    /// unless the claim held when its line was written.
    pub fn judged<T>(mut self, verdict: &Verdict<T>, weight: Weight, account: &Account) -> Self {
        let is_hint = match weight {
            Weight::Link => false,
            Weight::Stated => verdict.standing == Standing::Known,
            Weight::Guessed => !verdict.is_drift(),
        };
        self.auto &= verdict.standing == Standing::Held;
        self.caused_by(verdict.broken_by.as_ref())
            .because(verdict.reason(account))
            .hint_if(is_hint)
    }
}

/// Asks about the claim at `span`. `meant` gives what it meant at a commit, if it held there.
/// `broken_by` is given such a commit, and finds the later one that broke it.
pub fn ask<T>(
    checked: &CheckedFile,
    span: &Span,
    meant: impl Fn(&Past) -> Result<Option<T>>,
    broken_by: impl Fn(&Past, &T) -> Result<Option<Commit>>,
) -> Verdict<T> {
    let Some(authorship) = checked.authorship() else {
        return Verdict::without_past(Standing::NoHistory);
    };
    try_to_ask(checked, authorship, span, meant, broken_by).unwrap_or_else(|error| {
        checked.snapshot.note_history_gap(&error);
        Verdict::without_past(Standing::NoHistory)
    })
}

fn try_to_ask<T>(
    checked: &CheckedFile,
    authorship: &Authorship,
    span: &Span,
    meant: impl Fn(&Past) -> Result<Option<T>>,
    broken_by: impl Fn(&Past, &T) -> Result<Option<Commit>>,
) -> Result<Verdict<T>> {
    let line = authorship.of_line(checked.doc, span.start)?;
    if let Some(then) = meant(&line.past)? {
        return Ok(Verdict {
            standing: Standing::Held,
            broken_by: broken_by(&line.past, &then)?,
            meant: Some(then),
        });
    }

    let entered = authorship.of_name(checked.doc, span)?.past;
    if entered.position < line.past.position
        && let Some(then) = meant(&entered)?
    {
        let broken_by = broken_by(&entered, &then)?;
        let knew = line.is_committed && broken_by.as_ref() == Some(line.past.commit());
        return Ok(Verdict {
            standing: if knew {
                Standing::Known
            } else {
                Standing::Reworded
            },
            meant: Some(then),
            broken_by,
        });
    }
    Ok(Verdict::never(checked))
}

/// Asks about a claim that the content of some files decides, as a manifest decides a command.
/// The answers are kept, so `question` must say all that `holds` depends on besides the commit.
pub fn ask_of_files(
    checked: &CheckedFile,
    span: &Span,
    files: &[String],
    question: &str,
    holds: impl Fn(&Past) -> Result<bool>,
) -> Verdict {
    let held = |past: &Past| past.remember((question, files, &past.document), || holds(past));
    let first_failure = |then: &Past, (): &()| {
        let changes = then.later_changes(files);
        let position = first_where(&changes, |past| Ok(!held(past)?))?;
        Ok(changes.get(position).map(|past| past.commit().clone()))
    };
    ask(
        checked,
        span,
        |past| Ok(held(past)?.then_some(())),
        first_failure,
    )
}
