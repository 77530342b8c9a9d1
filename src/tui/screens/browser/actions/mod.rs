//! What the keys of the table and the preview do.

pub mod index;
pub mod items;
pub mod links;
pub mod page;
pub mod reorganise;
