//! An editor for tests: it drives the real server over stdio.
#![allow(dead_code, reason = "each test binary uses a part")]

pub mod client;
pub mod project;
pub mod text;

pub const SERVER: &str = env!("CARGO_BIN_EXE_weft-ls");
