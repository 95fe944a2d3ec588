//! The mentions of a file, as far as its own text tells.

pub mod class_list;
pub mod in_sheets;
pub mod page;
mod variants;
