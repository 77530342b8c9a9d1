//! Adding records and changing their status. Only the status of an existing entry is ever rewritten.

mod add;
mod defaults;
mod documents;
mod entry;
mod row;
mod shape;
mod status;

pub use add::{NewRecord, add_record, empty_registry};
pub use row::{Summary, record_row};
pub use shape::RecordShape;
pub use status::set_status;

/// A field of a record: its name, and its value.
type NamedValue = (String, String);

/// The ID of a new record, and the file that holds it.
pub struct AddedRecord {
    pub id: String,
    pub path: String,
}
