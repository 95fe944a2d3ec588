//! Tests of the real binary that a case file cannot express.

#[path = "../support/mod.rs"]
mod support;

mod aliases;
mod cli;
mod custom_data;
mod disk;
mod docs;
mod editors;
mod edits;
mod grammars;
mod idioms;
mod outline;
mod properties;
mod protocol;
mod repeatable;
mod rtk;
mod scope;
