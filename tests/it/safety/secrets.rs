//! One test says what is a secret, and every command heeds it.
