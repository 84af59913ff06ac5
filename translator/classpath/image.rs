//! The JDK's `lib/modules`, in the jimage format.
//!
//! After a header come the two arrays of a perfect hash table over resource names, then the resources' attributes,
//! a pool of strings, and the contents. The table is used where it lies, so opening reads only the header.
//! A class is named `/module/package/Class.class`, and `/packages/a.b` lists the modules that have the folder `a/b`.

use std::borrow::Cow;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use flate2::bufread::ZlibDecoder;
use memmap2::Mmap;
use smallvec::SmallVec;

use super::archive::{map, unpack};
use super::names::package_of;

const MAGIC: u32 = 0xCAFE_DADA;
const HEADER_SIZE: usize = 28;
const HASH_MULTIPLIER: u32 = 0x0100_0193;
/// Packed contents start with a magic number, two 64-bit sizes, the method's name and options, and a flag.
const PACKED_HEADER_SIZE: usize = 29;
const PACKED_METHOD_OFFSET: usize = 20;

const DAMAGED: &str = "the image is damaged";

pub struct Image {
    bytes: Mmap,
    table_length: usize,
    // Where the sections start.
    attributes: usize,
    strings: usize,
    contents: usize,
}

/// The parts of the name are offsets into the strings.
#[derive(Default)]
struct Resource {
    module: usize,
    parent: usize,
    base: usize,
    extension: usize,
    offset: usize,
    /// 0 if the contents are stored as they are.
    packed_size: usize,
    size: usize,
}

type Name = SmallVec<[u8; 128]>;

impl Image {
    pub fn open(path: &Path) -> Result<Image> {
        let bytes = map(path)?;
        ensure!(word(&bytes, 0) == Some(MAGIC), "it is not a JDK image for this platform");
        let field = |index: usize| word(&bytes, 4 * index).map(|value| value as usize).context(DAMAGED);
        let major_version = field(1)? >> 16;
        let table_length = field(4)?;
        ensure!(major_version == 1, "its format has version {major_version}, and this Graft reads only version 1");
        let attributes = HEADER_SIZE + 8 * table_length;
        let strings = attributes + field(5)?;
        let contents = strings + field(6)?;
        ensure!(table_length > 0 && contents <= bytes.len(), DAMAGED);
        Ok(Image { bytes, table_length, attributes, strings, contents })
    }

    pub fn read(&self, class: &str) -> Result<Option<Cow<'_, [u8]>>> {
        let Some(package) = self.package(package_of(class)) else { return Ok(None) };
        // Each module is a word of flags and then its name.
        for module in self.contents(&package)?.chunks_exact(8) {
            let module = word(module, 4).and_then(|name| self.string(name as usize)).context(DAMAGED)?;
            if let Some(resource) = self.find(&concat(&[b"/", module, b"/", class.as_bytes(), b".class"])) {
                return self.contents(&resource).map(Some);
            }
        }
        Ok(None)
    }

    pub fn read_module_info(&self, module: &str) -> Result<Option<Cow<'_, [u8]>>> {
        let resource = self.find(&concat(&[b"/", module.as_bytes(), b"/module-info.class"]));
        resource.map(|resource| self.contents(&resource)).transpose()
    }

    fn package(&self, package: &str) -> Option<Resource> {
        let mut name = Name::from_slice(b"/packages/");
        name.extend(package.bytes().map(|byte| if byte == b'/' { b'.' } else { byte }));
        self.find(&name)
    }

    fn find(&self, name: &[u8]) -> Option<Resource> {
        let slot = |seed: u32| {
            let hash = name.iter().fold(seed, |hash, &byte| hash.wrapping_mul(HASH_MULTIPLIER) ^ u32::from(byte));
            (hash & 0x7FFF_FFFF) as usize % self.table_length
        };
        // The first array gives the index itself, or a seed under which the names of this slot do not collide.
        let index = match word(&self.bytes, HEADER_SIZE + 4 * slot(HASH_MULTIPLIER))? as i32 {
            0 => return None,
            index @ ..0 => !index as usize,
            seed => slot(seed as u32),
        };
        let resource = self.resource(word(&self.bytes, HEADER_SIZE + 4 * (self.table_length + index))? as usize)?;
        if *self.name(&resource)? == *name { Some(resource) } else { None }
    }

    /// Each attribute is a byte that holds its kind and length, and then a big-endian number.
    fn resource(&self, offset: usize) -> Option<Resource> {
        let mut rest = self.bytes.get(self.attributes + offset..self.strings)?;
        let mut resource = Resource::default();
        loop {
            let head = *rest.split_off_first()?;
            let attribute = match head >> 3 {
                0 => return Some(resource),
                1 => &mut resource.module,
                2 => &mut resource.parent,
                3 => &mut resource.base,
                4 => &mut resource.extension,
                5 => &mut resource.offset,
                6 => &mut resource.packed_size,
                7 => &mut resource.size,
                _ => &mut 0,
            };
            let digits = rest.split_off(..usize::from(head & 7) + 1)?;
            *attribute = digits.iter().fold(0, |value, &digit| value << 8 | usize::from(digit));
        }
    }

    fn name(&self, resource: &Resource) -> Option<Name> {
        let mut name = Name::new();
        let Resource { module, parent, base, extension, .. } = *resource;
        for (separator, part) in [(b'/', module), (b'/', parent), (b'/', base), (b'.', extension)] {
            let part = self.string(part)?;
            if !part.is_empty() {
                name.push(separator);
                name.extend_from_slice(part);
            }
        }
        Some(name)
    }

    fn string(&self, offset: usize) -> Option<&[u8]> {
        self.bytes[self.strings..self.contents].get(offset..)?.split(|&byte| byte == 0).next()
    }

    fn contents(&self, resource: &Resource) -> Result<Cow<'_, [u8]>> {
        let stored = |size| self.bytes[self.contents..].get(resource.offset..)?.get(..size);
        if resource.packed_size == 0 {
            return stored(resource.size).map(Cow::Borrowed).context(DAMAGED);
        }
        let packed = stored(resource.packed_size).and_then(|packed| packed.split_at_checked(PACKED_HEADER_SIZE));
        let (header, packed) = packed.context(DAMAGED)?;
        let method = word(header, PACKED_METHOD_OFFSET).and_then(|name| self.string(name as usize)).context(DAMAGED)?;
        ensure!(
            method == b"zip",
            "the image is compressed with `{}`, and Graft reads only `zip`; name another JDK with `--jdk`",
            method.escape_ascii()
        );
        unpack(ZlibDecoder::new(packed), resource.size as u64).map(Cow::Owned)
    }
}

/// An image has the byte order of the platform that it is for.
fn word(bytes: &[u8], offset: usize) -> Option<u32> {
    bytes.get(offset..)?.first_chunk().copied().map(u32::from_ne_bytes)
}

fn concat(parts: &[&[u8]]) -> Name {
    parts.iter().copied().flatten().copied().collect()
}
