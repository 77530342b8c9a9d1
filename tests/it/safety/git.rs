//! Git's own rules hold.
