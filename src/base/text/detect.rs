//! Guessing how a file is stored from its bytes.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How much of a file a guess looks at.
pub(super) const SAMPLE_BYTES: usize = 8000;
/// A file with no byte-order mark is taken for UTF-16 when more than this much of it reads as ASCII.
const UTF16_ASCII_PERCENT: usize = 70;

/// The encoding of a file that has no byte-order mark. `None` for a binary file.
pub(super) fn guess_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    if memchr::memchr(0, head).is_some() {
        return guess_utf16(head);
    }
    if Encoding::utf8_valid_up_to(bytes) == bytes.len() || is_damaged_utf8(bytes) {
        return Some(UTF_8);
    }

    let guessed = guess_legacy_encoding(bytes);
    if round_trips(guessed, bytes) {
        return Some(guessed);
    }
    // Windows-1252 gives every byte a character, so it always writes back what it read.
    Some(WINDOWS_1252)
}

fn guess_utf16(head: &[u8]) -> Option<&'static Encoding> {
    if is_mostly_ascii(head, u16::from_le_bytes) {
        Some(UTF_16LE)
    } else if is_mostly_ascii(head, u16::from_be_bytes) {
        Some(UTF_16BE)
    } else {
        None
    }
}

/// Whether most pairs of bytes, read in this byte order, are white space or printable ASCII.
fn is_mostly_ascii(head: &[u8], read_pair: fn([u8; 2]) -> u16) -> bool {
    let (pairs, _) = head.as_chunks();
    let ascii = pairs
        .iter()
        .filter(|&&pair| matches!(read_pair(pair), 0x09..=0x0d | 0x20..=0x7e))
        .count();
    ascii * 100 > pairs.len() * UTF16_ASCII_PERCENT
}

/// Whether the bytes are UTF-8 with a few errors: there are over twice as many valid non-ASCII
/// characters as invalid bytes.
fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let mut valid = 0;
    let mut invalid = 0;
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    valid > 2 * invalid
}

fn guess_legacy_encoding(bytes: &[u8]) -> &'static Encoding {
    // ASCII is the same in all these encodings, so the sample must reach past the first other byte.
    let first_non_ascii = Encoding::ascii_valid_up_to(bytes);
    let sample = &bytes[..bytes.len().min(first_non_ascii + SAMPLE_BYTES)];
    let is_whole_file = sample.len() == bytes.len();

    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, is_whole_file);
    detector.guess(None, Utf8Detection::Deny)
}

/// Whether decoding and then encoding gives the same bytes.
fn round_trips(encoding: &'static Encoding, bytes: &[u8]) -> bool {
    let (decoded, _) = encoding.decode_without_bom_handling(bytes);
    let (encoded, _, _) = encoding.encode(&decoded);
    encoded == bytes
}
