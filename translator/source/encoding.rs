//! The encodings of source files, under Java's names.

use std::borrow::Cow;
use std::fmt::{self, Write};
use std::str::FromStr;

use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252, X_USER_DEFINED};

use super::LineIndex;

/// encoding_rs follows the web's standard, which reads both ISO-8859-1 and ASCII as windows-1252. Java does not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Utf8,
    Utf16 {
        big_endian: bool,
    },
    Latin1,
    Ascii,
    Legacy(&'static encoding_rs::Encoding),
}

/// Bytes that are not text in the encoding.
#[derive(Debug, PartialEq, Eq)]
pub struct Malformed {
    pub line: u32,
    pub encoding: Encoding,
}

impl Encoding {
    /// The encoding that a byte order mark at the start announces.
    pub fn marked(bytes: &[u8]) -> Option<Encoding> {
        match bytes {
            [0xEF, 0xBB, 0xBF, ..] => Some(Encoding::Utf8),
            [0xFE, 0xFF, ..] => Some(Encoding::Utf16 { big_endian: true }),
            [0xFF, 0xFE, ..] => Some(Encoding::Utf16 { big_endian: false }),
            _ => None,
        }
    }

    /// A byte order mark overrules `self`, and stays in the text as U+FEFF.
    pub fn decode(self, bytes: &[u8]) -> Result<String, Malformed> {
        let encoding = Encoding::marked(bytes).unwrap_or(self);
        let latin1 = |bytes: &[u8]| encoding_rs::mem::decode_latin1(bytes).into_owned();
        let (text, is_complete) = match encoding {
            Encoding::Utf8 => decode_prefix(UTF_8, bytes),
            Encoding::Utf16 { big_endian } => decode_prefix(if big_endian { UTF_16BE } else { UTF_16LE }, bytes),
            Encoding::Latin1 => (latin1(bytes), true),
            Encoding::Ascii => (latin1(&bytes[..encoding_rs::Encoding::ascii_valid_up_to(bytes)]), bytes.is_ascii()),
            Encoding::Legacy(legacy) => decode_prefix(legacy, bytes),
        };
        if is_complete {
            return Ok(text);
        }
        Err(Malformed { line: LineIndex::new(&text).position(text.len() as u32).0, encoding })
    }

    /// Writes no byte order mark. A character that the encoding lacks becomes a Unicode escape (JLS 3.3).
    pub fn encode(self, text: &str) -> Cow<'_, [u8]> {
        let latin1 = |text: String| encoding_rs::mem::encode_latin1_lossy(&text).into_owned();
        Cow::Owned(match self {
            Encoding::Utf8 => return Cow::Borrowed(text.as_bytes()),
            Encoding::Utf16 { big_endian: true } => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Encoding::Utf16 { big_endian: false } => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Encoding::Latin1 => latin1(escape_unless(text, |c| c <= '\u{FF}')),
            Encoding::Ascii => escape_unless(text, |_| false).into_bytes(),
            Encoding::Legacy(legacy) => legacy.encode(&escape_unless(text, |c| has(legacy, c))).0.into_owned(),
        })
    }
}

/// The text up to the first malformed bytes, and whether that is all of it.
fn decode_prefix(encoding: &'static encoding_rs::Encoding, mut bytes: &[u8]) -> (String, bool) {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::new();
    loop {
        text.reserve(bytes.len() + 4);
        match decoder.decode_to_string_without_replacement(bytes, &mut text, true) {
            (DecoderResult::OutputFull, read) => bytes = &bytes[read..],
            (result, _) => return (text, result == DecoderResult::InputEmpty),
        }
    }
}

/// Some encoders write a look-alike for a character that they lack, so only a round trip tells.
fn has(encoding: &'static encoding_rs::Encoding, character: char) -> bool {
    let mut buffer = [0; 4];
    let text = &*character.encode_utf8(&mut buffer);
    encoding.decode_without_bom_handling(&encoding.encode(text).0).0 == text
}

fn escape_unless(text: &str, is_encodable: impl Fn(char) -> bool) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_ascii() || is_encodable(character) {
            escaped.push(character);
        } else {
            for unit in character.encode_utf16(&mut [0; 2]) {
                let _ = write!(escaped, "\\u{unit:04x}");
            }
        }
    }
    escaped
}

impl FromStr for Encoding {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Encoding, Self::Err> {
        let name = name.to_ascii_lowercase();
        let label = match name.strip_prefix("x-").unwrap_or(&name).replace(['-', '_'], "").as_str() {
            "utf8" => return Ok(Encoding::Utf8),
            "utf16" | "utf16be" | "unicodebigunmarked" => return Ok(Encoding::Utf16 { big_endian: true }),
            "utf16le" | "unicodelittleunmarked" => return Ok(Encoding::Utf16 { big_endian: false }),
            "iso88591" | "88591" | "latin1" | "l1" | "cp819" | "ibm819" => return Ok(Encoding::Latin1),
            "usascii" | "ascii" | "ansix3.41968" | "iso646us" => return Ok(Encoding::Ascii),
            "windows1252" | "cp1252" => return Ok(Encoding::Legacy(WINDOWS_1252)),
            // Java's names that are not labels on the web.
            "ms874" | "windows874" | "tis620" => "windows-874",
            "ms936" | "mswin936" | "windows936" | "cp936" | "euccn" => "gbk",
            "ms949" | "windows949" => "euc-kr",
            "ms950" | "windows950" => "big5",
            "windows932" => "shift_jis",
            "iso2022jp" => "iso-2022-jp",
            "macroman" => "macintosh",
            "maccyrillic" => "x-mac-cyrillic",
            _ => &name,
        };
        let find = |label: &str| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        find(label)
            .or_else(|| find(&label.replace('_', "-")))
            .filter(|found| ![UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252, X_USER_DEFINED].contains(found))
            .map(Encoding::Legacy)
            .ok_or("Graft does not know this encoding; some that it knows are UTF-8, UTF-16, ISO-8859-1 and Shift_JIS")
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Encoding::Utf8 => "UTF-8",
            Encoding::Utf16 { big_endian: true } => "UTF-16BE",
            Encoding::Utf16 { big_endian: false } => "UTF-16LE",
            Encoding::Latin1 => "ISO-8859-1",
            Encoding::Ascii => "US-ASCII",
            Encoding::Legacy(legacy) => legacy.name(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::{Encoding, Malformed};

    fn named(name: &str) -> Encoding {
        name.parse().unwrap()
    }

    #[test]
    fn knows_javas_names() {
        let names = ["utf8", "UTF-16", "ISO8859_1", "ASCII", "Cp1252", "EUC_JP", "ISO8859_15", "MS949", "x-MacRoman"];
        assert_eq!(
            names.map(|name| named(name).to_string()).join(" "),
            "UTF-8 UTF-16BE ISO-8859-1 US-ASCII windows-1252 EUC-JP ISO-8859-15 EUC-KR macintosh"
        );
        for name in ["UTF-32", "Cp037", "ISO-2022-KR", "x-user-defined", ""] {
            assert!(name.parse::<Encoding>().is_err(), "{name}");
        }
    }

    #[test]
    fn latin1_is_not_windows_1252() {
        assert_eq!(named("ISO-8859-1").decode(b"\x80").unwrap(), "\u{80}");
        assert_eq!(named("windows-1252").decode(b"\x80").unwrap(), "€");
    }

    #[test]
    fn finds_the_line_of_malformed_bytes() {
        for encoding in ["UTF-8", "US-ASCII", "Shift_JIS"].map(named) {
            assert_eq!(encoding.decode(b"a\r\nb\rc\xFF\n"), Err(Malformed { line: 3, encoding }));
        }
        let lone_surrogate = b"\xFE\xFF\0\n\xD8\0";
        assert_eq!(Encoding::Utf8.decode(lone_surrogate), Err(Malformed { line: 2, encoding: named("UTF-16") }));
    }

    #[test]
    fn escapes_what_the_encoding_lacks() {
        assert_eq!(*named("US-ASCII").encode("é😀"), *b"\\u00e9\\ud83d\\ude00");
        assert_eq!(*named("ISO-8859-1").encode("é€"), *b"\xE9\\u20ac");
        // The encoder would write a backslash for the yen sign.
        assert_eq!(*named("Shift_JIS").encode("あ¥"), *b"\x82\xA0\\u00a5");
    }
}
