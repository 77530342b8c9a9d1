//! An interrupted change ends whole or undone, and harms nothing else.
