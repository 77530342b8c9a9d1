//! Drift: where the context and the files disagree, and how to fix it.
//!
//! `finding`, `rule`, `checked` and the helpers beside them know of no particular rule. Each rule
//! uses only those, the table in `rules` lists the rules, and `check` and `source` run the table.

mod baseline;
mod check;
pub mod checked;
mod claim_count;
mod code_names;
mod debt_tracker;
mod decision_files;
mod early;
mod finding;
mod instructions;
pub mod line_removal;
mod link_habit;
mod options;
mod own_names;
mod promise;
mod redaction;
mod remembered;
pub mod report;
mod row_habits;
mod row_removal;
mod row_verdict;
mod rule;
pub mod rules;
pub mod silence;
mod skipped;
mod source;
mod stale;
mod task_reference;
mod trace;
mod uncommitted;
mod vanished_names;
mod verdict;

pub use baseline::Baseline;
pub use check::check;
pub use early::{Awaited, check_showing_early};
pub use finding::{Finding, Fix, Identity, Remedy, SourceChange, TimelineEntry};
pub use options::{Options, Scope};
pub use report::Report;
pub use rule::{Rule, Severity};
pub use source::Source;
pub use uncommitted::uncommitted_drift;
