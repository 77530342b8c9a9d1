//! Planners: each turns a snapshot and a wish into a [`crate::change::Plan`], and writes nothing.

mod add;
mod commit;
mod describe;
mod draft;
mod readme;
mod records;
mod reorganise;
mod rows;
mod save;

pub use add::{Addition, Content, add, default_folder, proposed_name};
pub use commit::{Proposal, propose};
pub use describe::{describe, own_descriptions};
pub use draft::Draft;
pub use readme::move_to_readme;
pub use records::{Summary, record_row};
pub use reorganise::{BareNumber, Operation, reorganise, sorted_rows};
pub use rows::{NewRow, row_for, write_index};
pub use save::Opened;
