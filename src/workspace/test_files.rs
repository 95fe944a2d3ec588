//! The one definition of a test file: a file that is no part of the app that users run.

use super::FilePath;

const MARKS_IN_NAME: [&str; 4] = [".test.", ".spec.", ".stories.", ".cy."];
/// The words in the usual paths of what a test runner loads beside the tests, such as `src/setupTests.js`.
const WORDS_OF_HELPERS: [&str; 9] =
    ["test", "tests", "spec", "specs", "mock", "mocks", "jest", "setuptests", "testing"];

pub fn is_test(file: &FilePath) -> bool {
    MARKS_IN_NAME.iter().any(|mark| file.name().contains(mark)) || file.folders().any(|it| it.name() == "__tests__")
}

/// A test, or what may be a helper of one. `top` is the folder of the test runner's config.
pub fn may_serve_tests(file: &FilePath, top: &FilePath) -> bool {
    let path = file.relative_to(top).to_ascii_lowercase();
    is_test(file) || path.split(['/', '.', '_', '-']).any(|word| WORDS_OF_HELPERS.contains(&word))
}
