//! Finds comments far quicker than the parser reads them. They are most of the text of a documented library.

use std::ops::Range;

use memchr::{memchr2, memchr3, memmem};

/// The length of the comment or quoted literal that `text` starts with. One that is not closed takes all the rest.
pub fn opaque_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let length = match bytes {
        [b'/', b'/', ..] => memchr2(b'\r', b'\n', bytes),
        [b'/', b'*', rest @ ..] => memmem::find(rest, b"*/").map(|end| end + 4),
        [b'"', b'"', b'"', ..] => literal_length(bytes, &bytes[..3]),
        [b'"' | b'\'', ..] => literal_length(bytes, &bytes[..1]),
        _ => return None,
    };
    Some(length.unwrap_or(bytes.len()))
}

fn literal_length(bytes: &[u8], quote: &[u8]) -> Option<usize> {
    let mut index = quote.len();
    while !bytes.get(index..)?.starts_with(quote) {
        index += if *bytes.get(index)? == b'\\' { 2 } else { 1 };
    }
    Some(index + quote.len())
}

/// Each comment with the white space around it. One that ends the text may not be closed, and is left out.
pub fn comments(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut from = 0;
    std::iter::from_fn(move || {
        loop {
            let start = from + memchr3(b'/', b'"', b'\'', &text.as_bytes()[from..])?;
            let code = &text[from..start];
            from = start + opaque_length(&text[start..]).unwrap_or(1);
            if text[start..].starts_with('/') && from > start + 1 && from < text.len() {
                from = text.len() - text[from..].trim_ascii_start().len();
                return Some(start - (code.len() - code.trim_ascii_end().len())..from);
            }
        }
    })
}
