//! Global classes: the rules that apply to any element of a page.

pub mod checks;
pub mod sheets;
