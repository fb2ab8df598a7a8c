//! Fuzzes the parser that the variable `PARSER` names.

#![no_main]

use std::sync::LazyLock;

static PARSER: LazyLock<String> = LazyLock::new(|| std::env::var("PARSER").expect("start this through fuzz/run"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    std::hint::black_box(mops::fuzz::accepts(&PARSER, bytes));
});
