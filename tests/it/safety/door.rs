//! Nothing is read from outside the project and the store.
