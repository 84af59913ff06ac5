//! The values of literals (JLS 3.10). An error is the message for the user.

use super::ast::Literal;

pub fn integer(text: &str, radix: u32) -> Result<Literal, String> {
    let is_long = text.ends_with(['l', 'L']);
    let prefix = if matches!(radix, 2 | 16) { 2 } else { 0 };
    let value = (text.chars().skip(prefix).filter_map(|digit| digit.to_digit(radix)))
        .try_fold(0u64, |value, digit| value.checked_mul(radix.into())?.checked_add(digit.into()));
    let bits = if is_long { 64 } else { 32 };
    let max = if radix == 10 { 1 << (bits - 1) } else { u64::MAX >> (64 - bits) };
    match value.filter(|&value| value <= max) {
        Some(value) if is_long => Ok(Literal::Long(value as i64)),
        Some(value) => Ok(Literal::Int(value as i32)),
        None => Err(format!("this number is too large for {}", if is_long { "a `long`" } else { "an `int`" })),
    }
}

pub fn decimal_float(text: &str) -> Result<Literal, String> {
    let digits = text.trim_end_matches(['f', 'F', 'd', 'D']).replace('_', "");
    let value = if is_float(text) { digits.parse().map(Literal::Float) } else { digits.parse().map(Literal::Double) };
    value.map_err(|_| "this is not a number".into())
}

pub fn hex_float(text: &str) -> Result<Literal, String> {
    let (digits, exponent) = text.get(2..).and_then(|it| it.split_once(['p', 'P'])).ok_or("this is not a number")?;
    let magnitude = (exponent.chars().filter_map(|digit| digit.to_digit(10)))
        .fold(0, |value, digit| (value * 10 + i64::from(digit)).min(i32::MAX.into()));
    let mut exponent = if exponent.starts_with('-') { -magnitude } else { magnitude };

    // The value is `mantissa * 2^exponent`. The lowest bit also stands for the digits that do not fit.
    let mut mantissa = 0u64;
    let fraction = digits.split_once('.').map_or("", |(_, fraction)| fraction);
    exponent -= 4 * fraction.bytes().filter(u8::is_ascii_hexdigit).count() as i64;
    for digit in digits.chars().filter_map(|digit| digit.to_digit(16)) {
        if mantissa >> 60 == 0 {
            mantissa = mantissa << 4 | u64::from(digit);
        } else {
            mantissa |= u64::from(digit != 0);
            exponent += 4;
        }
    }
    Ok(if is_float(text) {
        Literal::Float(round(mantissa, exponent, f32::MANTISSA_DIGITS, f32::MIN_EXP) as f32)
    } else {
        Literal::Double(round(mantissa, exponent, f64::MANTISSA_DIGITS, f64::MIN_EXP))
    })
}

fn is_float(text: &str) -> bool {
    text.ends_with(['f', 'F'])
}

/// Rounds `mantissa * 2^exponent` once, to even, for a format with `precision` bits and subnormal numbers.
fn round(mantissa: u64, exponent: i64, precision: u32, min_exponent: i32) -> f64 {
    let width = i64::from(u64::BITS - mantissa.leading_zeros());
    let dropped = (width.max(i64::from(min_exponent) - exponent) - i64::from(precision)).clamp(0, 100);
    let mut kept = u128::from(mantissa);
    if dropped > 0 {
        kept = (kept + (1 << (dropped - 1)) - 1 + (kept >> dropped & 1)) >> dropped;
    }
    // In two steps, since the power alone may be out of range.
    let exponent = (exponent + dropped).clamp(-2000, 2000) as i32;
    kept as f64 * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2)
}

/// `text` has its quotes.
pub fn character(text: &str) -> Result<u16, String> {
    let mut content = text.get(1..text.len().saturating_sub(1)).unwrap_or_default();
    let value = match content.strip_prefix('\\') {
        Some(escaped) => {
            content = escaped;
            Some(escape(&mut content)?)
        }
        None => {
            let mut characters = content.chars();
            let first = characters.next();
            content = characters.as_str();
            first.and_then(|it| u16::try_from(it).ok())
        }
    };
    match value {
        Some(value) if content.is_empty() => Ok(value),
        _ => Err("a character literal holds exactly one `char`".into()),
    }
}

/// Checks a string or a text block, whose value no stage needs. `text` has its quotes.
pub fn check_string(text: &str) -> Result<(), String> {
    let block = text.strip_prefix("\"\"\"");
    match block {
        Some(rest) if !rest.trim_start_matches([' ', '\t', '\x0c']).starts_with(['\r', '\n']) => {
            return Err("expected a line break after the `\"\"\"` that opens a text block".into());
        }
        None if text.bytes().any(|it| matches!(it, b'\r' | b'\n')) => {
            return Err("this string is not closed on its line".into());
        }
        _ => {}
    }
    let mut rest = text;
    while let Some((_, escaped)) = rest.split_once('\\') {
        rest = escaped;
        if !rest.starts_with(['\r', '\n']) {
            escape(&mut rest)?;
        }
    }
    Ok(())
}

/// Reads what follows a backslash (JLS 3.10.7).
fn escape(text: &mut &str) -> Result<u16, String> {
    let first = text.chars().next().unwrap_or(' ');
    let (value, length) = match first {
        'b' => (0x08, 1),
        't' => (0x09, 1),
        'n' => (0x0a, 1),
        'f' => (0x0c, 1),
        'r' => (0x0d, 1),
        's' => (0x20, 1),
        '"' | '\'' | '\\' => (first as u16, 1),
        '0'..='7' => {
            let digits = text.bytes().take(if first <= '3' { 3 } else { 2 }).take_while(|it| matches!(it, b'0'..=b'7'));
            digits.fold((0, 0), |(value, length), digit| (value * 8 + u16::from(digit - b'0'), length + 1))
        }
        _ => return Err(format!("`\\{first}` is not an escape sequence")),
    };
    *text = &text[length..];
    Ok(value)
}
