//! Assertions on text, which show the whole text when they fail.

#[track_caller]
pub fn assert_contains(text: impl AsRef<str>, part: &str) {
    let text = text.as_ref();
    assert!(text.contains(part), "no {part:?} in:\n{text}");
}

#[track_caller]
pub fn assert_lacks(text: impl AsRef<str>, part: &str) {
    let text = text.as_ref();
    assert!(!text.is_empty(), "an empty text lacks everything");
    assert!(!text.contains(part), "{part:?} is in:\n{text}");
}

#[track_caller]
pub fn assert_starts_with(text: impl AsRef<str>, start: &str) {
    let text = text.as_ref();
    assert!(text.starts_with(start), "{start:?} does not start:\n{text}");
}

#[track_caller]
pub fn assert_ends_with(text: impl AsRef<str>, end: &str) {
    let text = text.as_ref();
    assert!(text.ends_with(end), "{end:?} does not end:\n{text}");
}
