//! Text tests that spare parsing a file, or searching a tree that cannot hold anything.
//!
//! Such a test may only choose what to read. It must never decide an answer, so each one goes through
//! [`may_matter`], and the case runner checks that the answers are the same with all of them turned off.

use std::sync::LazyLock;

/// The environment variable that turns the shortcuts off.
const SWITCH: &str = "WEFT_NO_SHORTCUTS";

/// Returns false only if `test` shows that the slow way would find nothing.
pub fn may_matter(test: impl FnOnce() -> bool) -> bool {
    static ARE_OFF: LazyLock<bool> = LazyLock::new(|| std::env::var_os(SWITCH).is_some());
    *ARE_OFF || test()
}

/// The usual test: whatever is looked for cannot be written without one of these pieces of text.
pub fn may_hold(text: &str, signs: &[&str]) -> bool {
    may_matter(|| signs.iter().any(|sign| text.contains(sign)))
}
