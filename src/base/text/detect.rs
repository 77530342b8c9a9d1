//! Guessing how a file is stored from its bytes.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Unreadable;

pub(super) const SNIFFED_BYTES: usize = 8000;

pub(super) fn guess(bytes: &[u8]) -> Result<&'static Encoding, Unreadable> {
    let head = &bytes[..bytes.len().min(SNIFFED_BYTES)];
    if head.contains(&0) {
        return unmarked_utf16(head).ok_or(Unreadable::Binary);
    }
    if std::str::from_utf8(bytes).is_ok() || is_damaged_utf8(bytes) {
        return Ok(UTF_8);
    }
    let first_foreign = Encoding::ascii_valid_up_to(bytes);
    let sample = &bytes[..bytes.len().min(first_foreign + SNIFFED_BYTES)];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, sample.len() == bytes.len());
    let guessed = detector.guess(None, Utf8Detection::Deny);
    let round_trips = guessed
        .encode(&guessed.decode_without_bom_handling(bytes).0)
        .0
        == bytes;
    // Windows-1252 gives every byte a character, so it always writes back what it read.
    Ok(if round_trips { guessed } else { WINDOWS_1252 })
}

/// Mostly Latin text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let mostly_ascii = |low: usize| {
        let is_ascii = |pair: &&[u8]| pair[1 - low] == 0 && matches!(pair[low], 9..=13 | 32..=126);
        head.chunks_exact(2).filter(is_ascii).count() * 10 > head.len() / 2 * 7
    };
    [UTF_16LE, UTF_16BE]
        .into_iter()
        .enumerate()
        .find(|(low, _)| mostly_ascii(*low))
        .map(|(_, found)| found)
}

fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let (mut sound, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        broken += chunk.invalid().len();
    }
    sound > 2 * broken
}
