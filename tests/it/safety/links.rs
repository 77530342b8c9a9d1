//! An edit changes only what it means to.
