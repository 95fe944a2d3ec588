//! What a stylesheet loads, what a Sass or Less name means at a place, and what a stylesheet defines once its
//! imports and mixins are expanded.
//!
//! Nothing is evaluated. Every branch counts, and what cannot be modelled is a gap.

pub mod built_in;
pub mod expand;
pub mod idents;
mod less_scope;
pub mod loads;
pub mod maps;
mod member;
pub mod module;
pub mod resolve;
pub mod sites;
pub mod statement;
pub mod table;
pub mod tailwind;
pub mod ties;

pub use member::{Member, MemberKind, Reference, Site, Usage, normalized};
