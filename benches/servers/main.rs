//! `cargo bench` times weft-ls on real projects, beside whichever peers are on the PATH.
//! `cargo bench -- WORD` runs one part. It needs Linux, npm, tar and ripgrep.
#![expect(clippy::print_stdout, reason = "the figures are its output")]

mod features;
mod growth;
mod measure;
mod projects;
mod side_by_side;
mod sites;
#[path = "../../tests/support/mod.rs"]
mod support;
mod tenfold;

fn main() {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let parts: [(&str, fn()); 6] = [
        ("peers", side_by_side::run),
        ("sass", side_by_side::sass),
        ("growth", growth::run),
        ("features", features::run),
        ("tenfold", tenfold::run),
        ("memory", features::soak),
    ];
    for (name, run) in parts.into_iter().filter(|(name, _)| words.is_empty() || words.iter().any(|word| word == name)) {
        println!("\n## {name}\n");
        run();
    }
}
