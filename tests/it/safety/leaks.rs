//! No command and no tool gives away a secret, wherever it is planted.
