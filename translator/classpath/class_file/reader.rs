//! The structures that every part of a class file is made of: numbers, tables, attributes and the constant pool.

use std::borrow::Cow;

use anyhow::{Context, Result, bail, ensure};
use ustr::Ustr;

use super::ConstantValue;

/// The bytes that are still to be read.
#[derive(Clone, Copy)]
pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        self.0.split_off(..length).context("it ends too early")
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        Ok(self.take(N)?.try_into()?)
    }

    pub fn u16(&mut self) -> Result<u16> {
        self.array().map(u16::from_be_bytes)
    }

    pub fn u32(&mut self) -> Result<u32> {
        self.array().map(u32::from_be_bytes)
    }

    /// A count, and then that many items.
    pub fn table<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..self.u16()?).map(|_| item(self)).collect()
    }

    pub fn attributes(&mut self, pool: &ConstantPool<'a>) -> Result<Attributes<'a>> {
        let attribute = |reader: &mut Self| {
            let name = pool.utf8(reader.u16()?)?;
            let length = reader.u32()? as usize;
            Ok((name, Reader(reader.take(length)?)))
        };
        self.table(attribute).map(Attributes)
    }
}

pub struct Attributes<'a>(Vec<(&'a [u8], Reader<'a>)>);

impl<'a> Attributes<'a> {
    pub fn get(&self, name: &str) -> Option<Reader<'a>> {
        self.0.iter().find(|(key, _)| *key == name.as_bytes()).map(|&(_, content)| content)
    }

    /// The items of an attribute that is one table, or none if the attribute is absent.
    pub fn table<T>(&self, name: &str, item: impl FnMut(&mut Reader<'a>) -> Result<T>) -> Result<Vec<T>> {
        self.get(name).map_or(Ok(Vec::new()), |mut content| content.table(item))
    }
}

#[derive(Clone, Copy)]
enum Constant<'a> {
    Utf8(&'a [u8]),
    Int(i32),
    Float(f32),
    Long(i64),
    Double(f64),
    String(u16),
    /// A class, a module or a package.
    Named(u16),
    /// One that only code refers to, or an unusable slot.
    Other,
}

/// Text is decoded on demand, as most of it belongs to method bodies.
pub struct ConstantPool<'a>(Vec<Constant<'a>>);

impl<'a> ConstantPool<'a> {
    /// Reads from the start of the file. Every version is accepted, so that a new JDK works until the format changes.
    pub fn read(reader: &mut Reader<'a>) -> Result<ConstantPool<'a>> {
        ensure!(reader.u32()? == 0xCAFE_BABE, "it does not start as a class file does");
        let _version = reader.u32()?;
        let count = usize::from(reader.u16()?);
        let mut constants = Vec::with_capacity(count);
        constants.push(Constant::Other);
        while constants.len() < count {
            let constant = match reader.array()? {
                [1] => {
                    let length = reader.u16()?;
                    Constant::Utf8(reader.take(length.into())?)
                }
                [3] => Constant::Int(i32::from_be_bytes(reader.array()?)),
                [4] => Constant::Float(f32::from_be_bytes(reader.array()?)),
                [5] => Constant::Long(i64::from_be_bytes(reader.array()?)),
                [6] => Constant::Double(f64::from_be_bytes(reader.array()?)),
                [8] => Constant::String(reader.u16()?),
                [7 | 19 | 20] => Constant::Named(reader.u16()?),
                [16] => reader.take(2).map(|_| Constant::Other)?,
                [15] => reader.take(3).map(|_| Constant::Other)?,
                [9..=12 | 17 | 18] => reader.take(4).map(|_| Constant::Other)?,
                [tag] => bail!("constant {} has the unknown tag {tag}", constants.len()),
            };
            constants.push(constant);
            if matches!(constant, Constant::Long(_) | Constant::Double(_)) {
                constants.push(Constant::Other); // JVMS 4.4.5: these take two slots.
            }
        }
        Ok(ConstantPool(constants))
    }

    fn get(&self, index: u16) -> Constant<'a> {
        self.0.get(usize::from(index)).copied().unwrap_or(Constant::Other)
    }

    fn utf8(&self, index: u16) -> Result<&'a [u8]> {
        let Constant::Utf8(bytes) = self.get(index) else { bail!("constant {index} is not text") };
        Ok(bytes)
    }

    pub fn has_text(&self, text: &str) -> bool {
        (0..self.0.len()).any(|index| self.utf8(index as u16).is_ok_and(|bytes| bytes == text.as_bytes()))
    }

    pub fn text(&self, index: u16) -> Result<Cow<'a, str>> {
        decode_modified_utf8(self.utf8(index)?).with_context(|| format!("constant {index} is not well-formed text"))
    }

    pub fn identifier(&self, index: u16) -> Result<Ustr> {
        Ok(Ustr::from(&self.text(index)?))
    }

    /// The name of a class, a module or a package.
    pub fn name(&self, index: u16) -> Result<Ustr> {
        let Constant::Named(text) = self.get(index) else { bail!("constant {index} is not a name") };
        self.identifier(text)
    }

    pub fn value(&self, index: u16) -> Result<ConstantValue> {
        Ok(match self.get(index) {
            Constant::Int(value) => ConstantValue::Int(value),
            Constant::Float(value) => ConstantValue::Float(value),
            Constant::Long(value) => ConstantValue::Long(value),
            Constant::Double(value) => ConstantValue::Double(value),
            Constant::String(text) => ConstantValue::String(self.text(text)?.into_owned()),
            _ => bail!("constant {index} is not a value"),
        })
    }
}

/// JVMS 4.4.7: each UTF-16 unit is encoded by itself, and zero takes two bytes.
fn decode_modified_utf8(bytes: &[u8]) -> Option<Cow<'_, str>> {
    if let Ok(text) = str::from_utf8(bytes) {
        return Some(Cow::Borrowed(text));
    }
    let low = |byte: u8| u16::from(byte & 0x3F);
    let mut units = Vec::with_capacity(bytes.len());
    let mut rest = bytes;
    while !rest.is_empty() {
        let (unit, length) = match *rest {
            [a @ ..0x80, ..] => (u16::from(a), 1),
            [a @ 0xC0..0xE0, b @ 0x80..0xC0, ..] => (low(a) << 6 | low(b), 2),
            [a @ 0xE0..0xF0, b @ 0x80..0xC0, c @ 0x80..0xC0, ..] => (low(a) << 12 | low(b) << 6 | low(c), 3),
            _ => return None,
        };
        units.push(unit);
        rest = &rest[length..];
    }
    Some(Cow::Owned(String::from_utf16_lossy(&units)))
}
