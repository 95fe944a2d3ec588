//! Fuzzes the reader that `READER` names. One binary serves all, as each would take minutes to link.
#![no_main]

use std::sync::LazyLock;

use weft_ls::fuzzing;

static READER: LazyLock<String> = LazyLock::new(|| std::env::var("READER").expect("READER should name a reader"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    match READER.as_str() {
        "selectors" => fuzzing::selectors(&text),
        "sheets" => fuzzing::sheets(&text),
        "markup" => fuzzing::markup(&text),
        "scripts" => fuzzing::scripts(&text),
        "configs" => fuzzing::configs(&text),
        "frames" => fuzzing::frames(bytes),
        other => panic!("there is no reader named {other}"),
    }
});
