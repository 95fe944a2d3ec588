//! Scoped styles. They are not as private as they look: a rule may also style the root of a child, a parent may
//! put classes on a component's root, and any script may set one.

mod class_in_component;
mod computed;
mod from_packages;
pub mod gaps;
pub mod literals;
pub mod rename;
mod rules;
pub mod selectors;
pub mod sites;
pub mod strings;
pub mod typos;
mod unknown_values;
pub mod unwritten;
