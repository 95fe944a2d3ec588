//! What all frameworks have in common.

mod any_framework;
mod component;
pub mod components;
mod framework;
pub(super) mod imports;
pub mod libraries;
pub(super) mod reader;
pub(super) mod style_values;
pub mod tags;

pub use any_framework::*;
pub use component::{Component, Encapsulation, Scoping};
pub use framework::{ClassSource, Framework, MemberRole, Tag};
