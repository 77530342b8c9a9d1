//! The data types of the feature map.

use super::navigation::Address;
use crate::base::file_note::FileNote;
use crate::codebase::framework::route::Route;

#[derive(Debug, Default)]
pub struct Features {
    pub screens: Vec<Screen>,
    /// Each address of the front end, with the file or the component that it shows.
    pub navigation: Vec<Address>,
    pub routes: Vec<Route>,
    pub tables: Vec<Table>,
    pub services: Vec<String>,
    pub tests: Vec<String>,
    /// Notes on routes and prefixes that could not be worked out.
    pub doubts: Vec<FileNote>,
}

#[derive(Debug)]
pub struct Screen {
    pub file: String,
    pub name: String,
}

#[derive(Debug)]
pub struct Table {
    pub name: String,
    /// Primary and foreign keys.
    pub keys: Vec<String>,
    pub file: String,
}

impl Features {
    pub(super) fn add_doubt(&mut self, file: &str, sentence: &str) {
        self.doubts.push(FileNote::new(file, sentence));
    }
}
