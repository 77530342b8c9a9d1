//! The jobs that have several steps or run a program, each written once for all three fronts.

pub mod commit;
pub mod demo;
pub mod documents;
pub mod draft;
pub mod fix;
pub mod handover;
pub mod index;
pub mod items;
pub mod json;
pub mod load;
pub mod refresh;
