//! The JDK's classes, as of the release that the program is compiled for.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::ct_sym::CtSym;
use super::image::Image;

pub struct Platform {
    /// The file that the classes come from.
    pub path: PathBuf,
    pub release: u32,
    classes: Classes,
}

enum Classes {
    Current(Image),
    Earlier(CtSym),
}

impl Platform {
    pub fn open(jdk: &Path, release: Option<u32>) -> Result<Platform> {
        let path = jdk.join("lib").join("modules");
        ensure!(path.is_file(), "{} is not a JDK of version 17 or later: it has no lib/modules", jdk.display());
        let cannot_read = |path: &Path| format!("cannot read {}", path.display());
        let image = Image::open(&path).with_context(|| cannot_read(&path))?;
        let current = release_of(&image).with_context(|| cannot_read(&path))?;
        let Some(release) = release.filter(|&release| release != current) else {
            return Ok(Platform { path, release: current, classes: Classes::Current(image) });
        };

        let path = jdk.join("lib").join("ct.sym");
        let earlier = CtSym::open(&path, release).with_context(|| cannot_read(&path) + ", which `--release` needs")?;
        if earlier.is_empty() {
            let oldest = earlier.oldest_release.unwrap_or(current);
            bail!("the JDK in {} has no release {release}: `--release` takes {oldest} to {current}", jdk.display());
        }
        Ok(Platform { path, release, classes: Classes::Earlier(earlier) })
    }

    pub fn read(&self, class: &str) -> Result<Option<Cow<'_, [u8]>>> {
        match &self.classes {
            Classes::Current(image) => image.read(class),
            Classes::Earlier(ct_sym) => Ok(ct_sym.read(class)?.map(Cow::Owned)),
        }
    }

    pub fn read_module_info(&self, module: &str) -> Result<Option<Cow<'_, [u8]>>> {
        match &self.classes {
            Classes::Current(image) => image.read_module_info(module),
            Classes::Earlier(ct_sym) => Ok(ct_sym.read_module_info(module)?.map(Cow::Owned)),
        }
    }
}

/// A JDK's own classes are compiled for its release, and major version 45 was release 1.
fn release_of(image: &Image) -> Result<u32> {
    match image.read("java/lang/Object")?.as_deref() {
        Some(&[0xCA, 0xFE, 0xBA, 0xBE, _, _, 0, major @ 45..=255, ..]) => Ok(u32::from(major) - 44),
        _ => bail!("the image is damaged: it has no java.lang.Object"),
    }
}
