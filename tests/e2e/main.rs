//! Tests of the real binary that a case file cannot express.

#[path = "../support/mod.rs"]
mod support;

mod custom_data;
mod protocol;
