//! Renames a class. A global one may be used outside the workspace, so its rename always needs confirming.
//!
//! A rename changes how names start. The first symbol is the one asked for, and the others are built
//! on it with `&`: `card__title` on `card`.

pub mod edits;
pub mod global_rules;
pub mod new_name;
pub mod other_meanings;
mod renaming;
pub mod symbols;
pub mod typings;
