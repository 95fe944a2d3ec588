//! Only local classes are renamed: a global one may be used where we cannot look.
//!
//! A rename changes how names start. The first symbol is the one asked for, and the others are built
//! on it with `&`: `card__title` on `card`.

pub mod edits;
pub mod global_rules;
pub mod leftovers;
pub mod new_name;
pub mod other_meanings;
mod renaming;
pub mod symbols;
pub mod typings;
