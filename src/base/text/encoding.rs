//! Bytes to text and back, keeping the encoding, byte-order mark and line ends.

use std::fs;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::detect::{SNIFFED_BYTES, guess};
use crate::base::error::{Error, Result, cause, refusal, refuse};

/// A file's text. Where all lines end alike, `content` ends them with `\n` and the file's own ending
/// comes back on encoding; mixed endings stay in `content` as they are.
#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    pub content: String,
    encoding: &'static Encoding,
    bom: bool,
    line_end: &'static str,
    /// Decoding replaced some bytes, so writing the text back would lose them.
    lossy: bool,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Unreadable {
    #[error("it is a binary file")]
    Binary,
    #[error("it is {}, over the limit of {}", super::size(*.0), super::size(Text::MAX_BYTES))]
    TooLarge(u64),
    #[error("it is not a regular file")]
    NotAFile,
    #[error("it does not exist")]
    Absent,
    #[error("{0}")]
    Io(String),
}

impl Unreadable {
    pub fn at(&self, path: &Path) -> Error {
        refusal!("cannot read {}: {self}", path.display())
    }
}

impl Text {
    /// Larger files are not read as text.
    pub const MAX_BYTES: u64 = 8 << 20;

    /// The text of a new file: UTF-8 with no mark.
    pub fn new(content: impl Into<String>) -> Self {
        Self {
            content: content.into(),
            encoding: UTF_8,
            bom: false,
            line_end: "\n",
            lossy: false,
        }
    }

    pub fn read(path: &Path) -> Result<Self, Unreadable> {
        let failed = |error: std::io::Error| match error.kind() {
            std::io::ErrorKind::NotFound => Unreadable::Absent,
            _ => Unreadable::Io(cause(&error)),
        };
        // Asked first because opening a named pipe would block for ever.
        let metadata = fs::metadata(path).map_err(failed)?;
        if !metadata.is_file() {
            return Err(Unreadable::NotAFile);
        }
        if metadata.len() > Self::MAX_BYTES {
            return Err(Unreadable::TooLarge(metadata.len()));
        }
        Self::decode(&fs::read(path).map_err(failed)?)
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
        let (encoding, mark) = match Encoding::for_bom(bytes) {
            Some(marked) => marked,
            None => (guess(bytes)?, 0),
        };
        let (decoded, lossy) = encoding.decode_without_bom_handling(&bytes[mark..]);
        if decoded.bytes().take(SNIFFED_BYTES).any(|byte| byte == 0) {
            return Err(Unreadable::Binary);
        }
        let line_end = uniform_line_end(&decoded);
        let content = if line_end == "\n" {
            decoded.into_owned()
        } else {
            decoded.replace(line_end, "\n")
        };
        Ok(Self {
            content,
            encoding,
            bom: mark > 0,
            line_end,
            lossy,
        })
    }

    /// Other content, to be stored the same way.
    pub fn with_content(&self, content: String) -> Self {
        Self { content, ..*self }
    }

    pub fn into_utf8(self) -> Self {
        Self {
            encoding: UTF_8,
            bom: false,
            ..self
        }
    }

    /// The first character that this file's encoding cannot hold.
    pub fn foreign_character(&self) -> Option<char> {
        let unicode = self.encoding.output_encoding() == UTF_8;
        let foreign =
            |c: &char| !c.is_ascii() && self.encoding.encode(c.encode_utf8(&mut [0; 4])).2;
        if unicode {
            None
        } else {
            self.content.chars().find(foreign)
        }
    }

    /// Refuses a text that would not come back as the bytes it was read from.
    pub fn check_lossless(&self, path: &Path) -> Result<()> {
        if self.lossy {
            refuse!(
                "{} holds bytes that are not valid {}, and writing it would lose them; repair it in your own editor",
                path.display(),
                self.encoding.name()
            );
        }
        Ok(())
    }

    pub fn encode(&self, path: &Path) -> Result<Vec<u8>> {
        self.check_lossless(path)?;
        if let Some(character) = self.foreign_character() {
            refuse!(
                "{} is saved as {}, which has no \"{character}\"; convert the file to UTF-8 first",
                path.display(),
                self.encoding.name()
            );
        }
        let mut stored = String::from(if self.bom { "\u{feff}" } else { "" });
        match self.line_end {
            "\n" => stored.push_str(&self.content),
            line_end => {
                stored.push_str(&self.content.replace("\r\n", "\n").replace('\n', line_end))
            }
        }
        // encoding_rs answers a request for UTF-16 with UTF-8.
        Ok(match self.encoding {
            encoding if encoding == UTF_16LE => {
                stored.encode_utf16().flat_map(u16::to_le_bytes).collect()
            }
            encoding if encoding == UTF_16BE => {
                stored.encode_utf16().flat_map(u16::to_be_bytes).collect()
            }
            encoding => encoding.encode(&stored).0.into_owned(),
        })
    }

    /// How the file is stored, as in "UTF-16LE CRLF".
    pub fn form(&self) -> String {
        let mark = if self.bom && self.encoding == UTF_8 {
            " BOM"
        } else {
            ""
        };
        let line_end = match self.line_end {
            "\r\n" => " CRLF",
            "\r" => " CR",
            _ => "",
        };
        format!("{}{mark}{line_end}", self.encoding.name())
    }
}

fn uniform_line_end(text: &str) -> &'static str {
    if !text.contains('\r') {
        return "\n";
    }
    let [returns, feeds, pairs] = ["\r", "\n", "\r\n"].map(|end| text.matches(end).count());
    match (feeds, returns == pairs && feeds == pairs) {
        (0, _) => "\r",
        (_, true) => "\r\n",
        _ => "\n",
    }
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

    #[test]
    fn every_common_form_reads_alike_and_writes_back_exactly() {
        let clean = "# Marées\nDéploiement en trois étapes\n";
        let windows = clean.replace('\n', "\r\n");
        let little = |text: &str| {
            text.encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect::<Vec<_>>()
        };
        let big: Vec<u8> = format!("\u{feff}{clean}")
            .encode_utf16()
            .flat_map(u16::to_be_bytes)
            .collect();
        for bytes in [
            format!("\u{feff}{windows}").into_bytes(),
            clean.replace('\n', "\r").into_bytes(),
            little(&format!("\u{feff}{windows}")),
            little(clean),
            big,
            WINDOWS_1252.encode(&windows).0.into_owned(),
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
        assert!(
            damaged
                .encode(Path::new("f"))
                .unwrap_err()
                .to_string()
                .contains("not valid UTF-8")
        );
        let western = Text::decode(b"caf\xe9 cr\xe8me")
            .unwrap()
            .with_content("潮".into());
        assert!(
            western
                .encode(Path::new("f"))
                .unwrap_err()
                .to_string()
                .contains("has no \"潮\"")
        );
        assert_eq!(
            Text::decode(b"\x89PNG\0\0\0\rIHDR"),
            Err(Unreadable::Binary)
        );
    }
}
