//! Opens a compiled grammar.

use std::error::Error;
use std::path::Path;

use libloading::Library;
use tree_sitter::ffi::TSLanguage;
use tree_sitter::{LANGUAGE_VERSION, Language, MIN_COMPATIBLE_LANGUAGE_VERSION};

/// Fails with what is wrong with the library, as the rest of a sentence about it.
pub fn load(path: &Path, name: &str) -> Result<Language, String> {
    let language = open(path, &format!("tree_sitter_{}", name.replace('-', "_")))?;
    let version = language.abi_version();
    if !(MIN_COMPATIBLE_LANGUAGE_VERSION..=LANGUAGE_VERSION).contains(&version) {
        return Err(format!(
            "has tree-sitter ABI version {version}, and weft-ls reads versions {MIN_COMPATIBLE_LANGUAGE_VERSION} to \
             {LANGUAGE_VERSION}. Build it again after `tree-sitter generate --abi {LANGUAGE_VERSION}`."
        ));
    }
    Ok(language)
}

#[expect(unsafe_code, reason = "a grammar is a native library")]
fn open(path: &Path, function: &str) -> Result<Language, String> {
    // SAFETY: Opening a library runs its code, which cannot be checked. The path is absolute and
    // comes from the user's own config file or flag, so the user vouches for it as for this program.
    let library = unsafe { Library::new(path) }.map_err(|error| {
        format!("cannot be loaded as a library: {}", error.source().map_or(error.to_string(), ToString::to_string))
    })?;
    // SAFETY: Every generated grammar exports this name with this signature.
    let entry = *unsafe { library.get::<unsafe extern "C" fn() -> *const TSLanguage>(function) }
        .map_err(|_| format!("has no function `{function}`. The grammar's name must be the one it was built with."))?;
    // Trees and each thread's parser point into the library, so it is never unloaded.
    std::mem::forget(library);
    // SAFETY: The function takes nothing, and its library stays loaded.
    let table = unsafe { entry() };
    if table.is_null() {
        return Err(format!("gives no grammar from `{function}`"));
    }
    // SAFETY: The table is static and not null. Its first field is the version in every ABI, and
    // `load` checks that before any other is read.
    Ok(unsafe { Language::from_raw(table) })
}
