//! Hands libFuzzer's inputs to the target that `FUZZ_TARGET` names.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let target = std::env::var("FUZZ_TARGET").unwrap_or_default();
    assert!(
        ctx_tui::fuzz::run(&target, input),
        "there is no target {target:?}"
    );
});
