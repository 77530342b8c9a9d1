//! Tests of the real binaries, on real files, real git and a real pty. One program, so that it links once.
#![cfg(test)]

mod agents;
mod check;
mod commit;
mod draft;
mod drift_screen;
mod editor;
mod faults;
mod fix_properties;
mod forms;
mod git_screen;
mod handover;
mod history;
mod indexes;
mod items;
mod layers;
mod limits;
mod manual;
mod map;
mod mcp;
mod navigation;
mod random_keys;
mod records;
mod refresh;
mod released;
mod remotes;
mod reorganise;
mod reorganise_properties;
mod scaffold;
mod screens;
mod steps;
mod submodules;
mod support;
mod tasks;
mod terminal;
mod undo;
