//! CSS Modules: a stylesheet whose classes a script reads as the keys of an object.

mod access;
pub mod auto_import;
pub mod checks;
pub mod imported;
pub mod keys;
pub mod needs_no_rule;
pub mod owners;
pub mod reach;
pub mod screening;
pub mod tracer;
pub mod untracked_uses;
