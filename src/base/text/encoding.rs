//! Bytes to text and back, keeping the encoding, byte-order mark and line ends.

use std::path::Path;
use std::{fs, io};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::detect::{SAMPLE_BYTES, guess_encoding};
use super::size;
use crate::base::error::{Error, Result, cause, refusal, refuse};

const BYTE_ORDER_MARK: char = '\u{feff}';

/// A file's text, and how it is stored.
#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    /// Line ends are converted to `\n` here and restored by [`Text::encode`]. A file with mixed
    /// line ends is not converted.
    pub content: String,
    encoding: &'static Encoding,
    has_bom: bool,
    line_end: LineEnd,
    /// Decoding replaced some bytes, so writing the text back would lose them.
    is_lossy: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum LineEnd {
    Lf,
    CrLf,
    Cr,
}

impl LineEnd {
    /// The ending that all lines share. Mixed endings count as `Lf`, which converts nothing.
    fn of(text: &str) -> Self {
        if memchr::memchr(b'\r', text.as_bytes()).is_none() {
            return Self::Lf;
        }
        let returns = text.matches('\r').count();
        let feeds = text.matches('\n').count();
        let pairs = text.matches("\r\n").count();
        if feeds == 0 {
            Self::Cr
        } else if returns == pairs && feeds == pairs {
            Self::CrLf
        } else {
            Self::Lf
        }
    }

    fn as_str(self) -> &'static str {
        match self {
            Self::Lf => "\n",
            Self::CrLf => "\r\n",
            Self::Cr => "\r",
        }
    }
}

/// Why a file cannot be read as text.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Unreadable {
    #[error("it is a binary file")]
    Binary,
    #[error("it is {}, over the limit of {}", size(*.0), size(Text::MAX_BYTES))]
    TooLarge(u64),
    #[error("it is not a regular file")]
    NotAFile,
    #[error("it does not exist")]
    Absent,
    #[error("it leads outside the project and the store")]
    Outside,
    #[error("it leads into git's own folder")]
    InGit,
    #[error("it is a link to a file that may hold a secret")]
    LinkToSecret,
    #[error("it may hold a secret")]
    Secret,
    #[error("{0}")]
    Io(String),
}

impl Unreadable {
    pub fn from_io(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => Self::Absent,
            _ => Self::Io(cause(&error)),
        }
    }

    /// Whether the file could be read, but must not be.
    pub fn is_refusal(&self) -> bool {
        matches!(
            self,
            Self::Outside | Self::InGit | Self::LinkToSecret | Self::Secret
        )
    }

    /// The error for the user, which names the file.
    pub fn at(&self, path: &Path) -> Error {
        let remedy = match self {
            Self::Outside => "; put a copy in place of the link",
            Self::LinkToSecret => "; remove the link, or point it elsewhere",
            _ => "",
        };
        refusal!("cannot read {}: {self}{remedy}", path.display())
    }
}

impl Text {
    /// Larger files are not read as text.
    pub const MAX_BYTES: u64 = 8 << 20;

    /// The text of a new file: UTF-8 with no byte-order mark.
    pub fn new(content: impl Into<String>) -> Self {
        Self {
            content: content.into(),
            encoding: UTF_8,
            has_bom: false,
            line_end: LineEnd::Lf,
            is_lossy: false,
        }
    }

    /// Follows any link. A user's file is read through the `Guard` instead.
    pub fn read(path: &Path) -> Result<Self, Unreadable> {
        Self::decode(&Self::read_bytes(path)?)
    }

    /// A regular file within the size limit, wherever it is. A user's file is read through the `Guard` instead.
    pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Unreadable> {
        // Check the file type first, because opening a named pipe would block for ever.
        let metadata = fs::metadata(path).map_err(Unreadable::from_io)?;
        if !metadata.is_file() {
            return Err(Unreadable::NotAFile);
        }
        if metadata.len() > Self::MAX_BYTES {
            return Err(Unreadable::TooLarge(metadata.len()));
        }
        fs::read(path).map_err(Unreadable::from_io)
    }

    /// Like [`Text::read`] for a file that need not exist.
    pub fn read_optional(path: &Path) -> Result<Option<Self>> {
        match Self::read(path) {
            Ok(text) => Ok(Some(text)),
            Err(Unreadable::Absent) => Ok(None),
            Err(why) => Err(why.at(path)),
        }
    }

    pub fn decode(bytes: &[u8]) -> Result<Self, Unreadable> {
        let (encoding, bom_length) = match Encoding::for_bom(bytes) {
            Some(marked) => marked,
            None => (guess_encoding(bytes).ok_or(Unreadable::Binary)?, 0),
        };
        let (decoded, is_lossy) = encoding.decode_without_bom_handling(&bytes[bom_length..]);
        if memchr::memchr(0, &decoded.as_bytes()[..decoded.len().min(SAMPLE_BYTES)]).is_some() {
            return Err(Unreadable::Binary);
        }

        let line_end = LineEnd::of(&decoded);
        let content = match line_end {
            LineEnd::Lf => decoded.into_owned(),
            LineEnd::CrLf | LineEnd::Cr => decoded.replace(line_end.as_str(), "\n"),
        };
        Ok(Self {
            content,
            encoding,
            has_bom: bom_length > 0,
            line_end,
            is_lossy,
        })
    }

    /// A text with new content and the same encoding, byte-order mark and line ends.
    pub fn with_content(&self, content: String) -> Self {
        Self { content, ..*self }
    }

    /// The same text, to be stored as UTF-8 with no byte-order mark.
    pub fn into_utf8(self) -> Self {
        Self {
            encoding: UTF_8,
            has_bom: false,
            ..self
        }
    }

    /// The first character that this file's encoding cannot hold.
    pub fn unencodable_character(&self) -> Option<char> {
        // The output encoding of UTF-16 is UTF-8 too.
        let is_unicode = self.encoding.output_encoding() == UTF_8;
        if is_unicode {
            return None;
        }
        self.content.chars().find(|&c| !self.can_encode(c))
    }

    fn can_encode(&self, c: char) -> bool {
        if c.is_ascii() {
            return true;
        }
        let mut buffer = [0; 4];
        let (_, _, had_errors) = self.encoding.encode(c.encode_utf8(&mut buffer));
        !had_errors
    }

    /// Fails if decoding replaced invalid bytes, which writing the text back would lose.
    pub fn check_lossless(&self, path: &Path) -> Result<()> {
        if self.is_lossy {
            refuse!(
                "{} holds bytes that are not valid {}, and writing it would lose them; repair it in your own editor",
                path.display(),
                self.encoding.name()
            );
        }
        Ok(())
    }

    /// The bytes to write. `path` is only for naming the file in an error.
    pub fn encode(&self, path: &Path) -> Result<Vec<u8>> {
        self.check_lossless(path)?;
        if let Some(character) = self.unencodable_character() {
            refuse!(
                "{} is saved as {}, which has no \"{character}\"; convert the file to UTF-8 first",
                path.display(),
                self.encoding.name()
            );
        }

        let mut stored = String::new();
        if self.has_bom {
            stored.push(BYTE_ORDER_MARK);
        }
        if self.line_end == LineEnd::Lf {
            stored.push_str(&self.content);
        } else {
            let with_feeds = self.content.replace("\r\n", "\n");
            stored.push_str(&with_feeds.replace('\n', self.line_end.as_str()));
        }
        Ok(to_bytes(&stored, self.encoding))
    }

    /// How the file is stored, as in "UTF-16LE CRLF".
    pub fn storage_name(&self) -> String {
        let mut form = self.encoding.name().to_owned();
        if self.has_bom && self.encoding == UTF_8 {
            form.push_str(" BOM");
        }
        match self.line_end {
            LineEnd::Lf => {}
            LineEnd::CrLf => form.push_str(" CRLF"),
            LineEnd::Cr => form.push_str(" CR"),
        }
        form
    }
}

fn to_bytes(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    // encoding_rs cannot encode UTF-16: it would write UTF-8 instead.
    if encoding == UTF_16LE {
        return text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    }
    if encoding == UTF_16BE {
        return text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    }
    let (bytes, _, _) = encoding.encode(text);
    bytes.into_owned()
}

#[cfg(test)]
mod tests {
    use encoding_rs::WINDOWS_1252;

    use super::*;

    fn round_trip(bytes: &[u8]) -> String {
        let text = Text::decode(bytes).unwrap();
        assert_eq!(text.encode(Path::new("f")).unwrap(), bytes);
        text.content
    }

    fn utf16(text: &str, byte_order: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(byte_order).collect()
    }

    fn encoding_error(text: &Text) -> String {
        text.encode(Path::new("f")).unwrap_err().to_string()
    }

    #[test]
    fn every_common_form_reads_alike_and_writes_back_exactly() {
        let clean = "# Marées\nDéploiement en trois étapes\n";
        let windows = clean.replace('\n', "\r\n");
        let (western, _, _) = WINDOWS_1252.encode(&windows);
        for bytes in [
            format!("\u{feff}{windows}").into_bytes(),
            clean.replace('\n', "\r").into_bytes(),
            utf16(&format!("\u{feff}{windows}"), u16::to_le_bytes),
            utf16(clean, u16::to_le_bytes),
            utf16(&format!("\u{feff}{clean}"), u16::to_be_bytes),
            western.into_owned(),
        ] {
            assert_eq!(round_trip(&bytes), clean);
        }
    }

    #[test]
    fn mixed_line_ends_stay_as_they_are() {
        assert_eq!(round_trip(b"a\r\nb\nc\r\r\n"), "a\r\nb\nc\r\r\n");
    }

    #[test]
    fn what_cannot_be_written_back_is_refused() {
        let damaged = Text::decode(&["déjà été ".as_bytes(), b"\xff"].concat()).unwrap();
        assert!(encoding_error(&damaged).contains("not valid UTF-8"));

        let western = Text::decode(b"caf\xe9 cr\xe8me").unwrap();
        let with_kanji = western.with_content("潮".into());
        assert!(encoding_error(&with_kanji).contains("has no \"潮\""));

        let image = b"\x89PNG\0\0\0\rIHDR";
        assert_eq!(Text::decode(image), Err(Unreadable::Binary));
    }
}
