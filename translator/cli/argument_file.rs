//! The `@file` arguments of javac and java: Graft reads them, and writes them for lists that a system might refuse.

use std::ffi::OsString;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

/// The arguments that one stands for. `@@` starts an argument that really begins with `@`.
pub fn expand(argument: OsString) -> Result<Vec<OsString>> {
    match argument.to_str().and_then(|argument| argument.strip_prefix('@')) {
        None => Ok(vec![argument]),
        Some(literal) if literal.starts_with('@') => Ok(vec![literal.into()]),
        Some(path) => {
            let text = fs::read_to_string(path).with_context(|| format!("cannot read the argument file {path}"))?;
            Ok(split(text.trim_start_matches('\u{FEFF}')).into_iter().map(OsString::from).collect())
        }
    }
}

/// Writes the file, and returns the argument that stands for it.
pub fn write(path: &Path, arguments: &[OsString]) -> Result<OsString> {
    let mut text = Vec::new();
    for argument in arguments {
        text.push(b'"');
        for &byte in argument.as_encoded_bytes() {
            match byte {
                b'"' | b'\\' => text.extend([b'\\', byte]),
                b'\n' => text.extend(b"\\n"),
                b'\r' => text.extend(b"\\r"),
                _ => text.push(byte),
            }
        }
        text.extend(b"\"\n");
    }
    fs::write(path, text).with_context(|| format!("cannot write {}", path.display()))?;
    Ok(["@".as_ref(), path.as_os_str()].into_iter().collect())
}

/// Unlike a shell's, a backslash escapes only inside quotes, so that Windows paths need none.
fn split(text: &str) -> Vec<String> {
    let mut words = Vec::new();
    let mut word: Option<String> = None;
    let mut quote = None;
    let mut chars = text.chars().peekable();
    while let Some(character) = chars.next() {
        match (character, quote) {
            ('\n' | '\r', _) | (' ' | '\t' | '\x0C', None) => {
                words.extend(word.take());
                quote = None;
            }
            ('#', None) if word.is_none() => while chars.next_if(|next| !matches!(next, '\n' | '\r')).is_some() {},
            ('"' | '\'', None) => {
                word.get_or_insert_default();
                quote = Some(character);
            }
            (_, Some(opening)) if character == opening => quote = None,
            ('\\', Some(_)) => match chars.next() {
                Some('\n' | '\r') => while chars.next_if(char::is_ascii_whitespace).is_some() {},
                escaped => word.get_or_insert_default().extend(escaped.map(unescape)),
            },
            _ => word.get_or_insert_default().push(character),
        }
    }
    words.extend(word);
    words
}

fn unescape(escaped: char) -> char {
    match escaped {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'f' => '\x0C',
        other => other,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn splits_as_javac_does() {
        let text = "-d 'a b'c # not this\r\nC:\\x a#b \"\" \"tab\\t'\\\n   joined\"";
        assert_eq!(split(text), ["-d", "a bc", "C:\\x", "a#b", "", "tab\t'joined"]);
    }

    #[test]
    fn reads_what_it_writes() {
        let folder = tempfile::tempdir().unwrap();
        let arguments = ["a b", "", "#\"\\'", "two\nlines", "é"].map(OsString::from);
        assert_eq!(expand(write(&folder.path().join("list"), &arguments).unwrap()).unwrap(), arguments);
    }
}
