//! Drift: where the context and the files disagree, and how to mend it.

mod baseline;
mod check;
pub mod checked;
mod drawn_tree;
mod finding;
pub mod report;
mod rule;
pub mod rules;
pub mod silence;

pub use baseline::Baseline;
pub use check::{Options, Report, Scope, Source, check};
pub use finding::{Finding, Fix, Identity, Moment, Remedy};
pub use rule::{Rule, Severity};
