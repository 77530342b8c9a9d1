//! `handover`: the steps that run a program.

pub mod pdf;
