//! Planners for items: each turns a snapshot and a request into a [`crate::change::Plan`], and writes nothing.

mod add;
pub mod completion;
mod content;
mod copied_secrets;
mod describe;
mod destination;
mod discard;
mod finish;
mod headings;
mod pending;
mod placing;
mod readme;
pub mod records;
mod reorganise;
pub mod rows;
mod save;
mod tick;
pub mod typing;

pub use add::{Addition, add};
pub use content::{Content, TitledContent};
pub use describe::{describe, own_descriptions, set_trigger};
pub use destination::{default_folder, proposed_name};
pub use discard::{discard, discard_hunk};
pub use finish::{finish_task, reopen_task};
pub use headings::{follow_headings, has_renamed_heading};
pub use pending::{PendingEdits, edited_text};
pub use placing::{Placer, row_for};
pub use readme::move_to_readme;
pub use records::{
    AddedRecord, NewRecord, RecordShape, Summary, add_record, record_row, set_status,
};
pub use reorganise::{
    BareNumber, Operation, follow_task, has_index_conflicts, rename_domain, rename_task,
    reorganise, resolve_conflicts, sorted_rows,
};
pub use rows::{NewRow, write_index};
pub use save::OpenFile;
pub use tick::tick_box;
