//! A language server and checker for CSS classes, import aliases, RTK Query and custom elements.
//!
//! The crate is a program: its only public item is its entry point. `docs/architecture.md` is the map.

mod cli;
mod features;
mod frameworks;
#[cfg(fuzzing)]
pub mod fuzzing;
#[cfg(all(test, not(fuzzing)))]
mod fuzzing;
mod project;
mod providers;
mod semantics;
mod server;
mod stylesheets;
mod syntax;
mod text;
mod workspace;

/// Runs `weft-ls` with the arguments of this process.
pub fn main() -> std::process::ExitCode {
    cli::main()
}

/// A fixed seed, so that a run of the property tests can be repeated.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
