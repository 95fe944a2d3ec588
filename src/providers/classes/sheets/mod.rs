//! Which stylesheets are compiled together, and whether their names are local.

pub mod module_status;
pub mod unit;
