//! What stylesheets define, once nesting, imports and mixins are worked out.

mod expand;
pub mod idents;
pub mod module_status;
pub mod names;
pub mod table;
pub mod unit;
