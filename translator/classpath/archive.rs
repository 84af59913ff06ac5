//! Zip files, mapped into memory so that any number of threads can read entries at once.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use flate2::bufread::DeflateDecoder;
use memmap2::Mmap;
use rawzip::{CompressionMethod, ZipArchive, ZipArchiveEntryWayfinder, ZipSliceArchive};

/// Far above any real class file. A damaged archive can claim any size.
const MAX_UNPACKED_SIZE: u64 = 64 << 20;

pub struct Archive(ZipSliceArchive<Mmap>);

/// Where an entry's bytes are, and how they are packed.
#[derive(Clone, Copy)]
pub struct Entry {
    place: ZipArchiveEntryWayfinder,
    compression: CompressionMethod,
}

impl Archive {
    pub fn open(path: &Path) -> Result<Archive> {
        Ok(Archive(ZipArchive::from_slice(map(path)?).context("it is damaged, or is not a zip file")?))
    }

    /// Walks the central directory without allocating. A name that is not UTF-8 is no class's, and is left out.
    pub fn for_each_entry<'a>(&'a self, mut visit: impl FnMut(&'a str, Entry)) -> Result<()> {
        for record in self.0.entries() {
            let record = record.context("its list of entries is damaged")?;
            if let Ok(name) = str::from_utf8(record.file_path().as_bytes()) {
                visit(name, Entry { place: record.wayfinder(), compression: record.compression_method() });
            }
        }
        Ok(())
    }

    pub fn read(&self, entry: Entry) -> Result<Vec<u8>> {
        let size = entry.place.uncompressed_size_hint();
        let packed = self.0.get_entry(entry.place).context("the entry is damaged")?;
        match entry.compression {
            CompressionMethod::STORE => unpack(packed.verifying_reader(packed.data()), size),
            CompressionMethod::DEFLATE => unpack(packed.verifying_reader(DeflateDecoder::new(packed.data())), size),
            other => bail!("the entry is compressed with {other}, which Java does not read"),
        }
    }
}

pub fn map(path: &Path) -> Result<Mmap> {
    let file = File::open(path)?;
    // SAFETY: Graft never writes to a file that it has mapped. Like the JVM, it trusts other programs not to
    // rewrite a library in place while it is in use.
    Ok(unsafe { Mmap::map(&file) }?)
}

pub fn unpack(packed: impl Read, size: u64) -> Result<Vec<u8>> {
    ensure!(size <= MAX_UNPACKED_SIZE, "the entry unpacks to more than {} MiB", MAX_UNPACKED_SIZE >> 20);
    let mut bytes = Vec::with_capacity(size as usize);
    packed.take(size + 1).read_to_end(&mut bytes).context("the entry is damaged")?;
    ensure!(bytes.len() as u64 == size, "the entry is damaged: it does not have the size that it claims");
    Ok(bytes)
}
