//! A task stays in its own project, and costs grow with the input.
