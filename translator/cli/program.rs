//! What every command starts from: the sources and the classes that its options name.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Result, bail};
use walkdir::WalkDir;

use super::arguments::Options;
use super::{jdk, progress};
use crate::classpath::{ClassPath, SearchPath};
use crate::diagnostics::report;
use crate::emit::OutputFile;
use crate::emit::output_folder::{self, Files, Inputs};
use crate::source::{self, SourceFile};
use crate::translation::{self, Translation};

pub struct Program<'a> {
    pub options: &'a Options,
    pub sources: Vec<SourceFile>,
    pub search_path: SearchPath,
    pub class_path: ClassPath,
}

impl<'a> Program<'a> {
    /// `output` is not searched for sources. The program is never freed: the process is about to end.
    pub fn load(options: &'a Options, output: Option<&Path>) -> Result<&'a Program<'a>> {
        let search_path = SearchPath {
            jdk: jdk::find(options.jdk.as_deref())?,
            class_path: options.class_path(),
            module_path: options.module_path(),
            release: options.release,
        };
        progress::during("Reading", || {
            let skip = |folder: &Path| is_output(folder, output);
            let sources = source::read_sources(&options.sources, &options.plain(), options.encoding, skip)?;
            let class_path = ClassPath::open(&search_path)?;
            Ok(&*Box::leak(Box::new(Program { options, sources, search_path, class_path })))
        })
    }

    /// Reports the errors, and gives a translation only if there are none.
    pub fn translate(&self) -> Result<Option<&'static mut Translation>> {
        let translation = self.translated(false)?;
        report(&translation.diagnostics, &self.sources, self.options.message_format)?;
        Ok(if translation.has_errors() { None } else { Some(Box::leak(Box::new(translation))) })
    }

    /// All that can be said of the program, with guesses at the names that a build would leave to javac.
    pub fn check(&self) -> Result<Translation> {
        self.translated(true)
    }

    fn translated(&self, suggests: bool) -> Result<Translation> {
        let options = translation::Options { runtime: self.options.runtime, erase: self.options.erase, suggests };
        let phase = format!("Translating {}", progress::files(self.sources.len()));
        progress::during(&phase, || translation::translate(&self.sources, &self.class_path, options))
    }

    pub fn source_of(&self, file: &OutputFile) -> Option<&SourceFile> {
        file.source.map(|id| &self.sources[id.index()])
    }

    /// The files by name. Fails if two have the same.
    pub fn name_files<'t>(&self, translation: &'t Translation) -> Result<BTreeMap<String, &'t OutputFile>> {
        let origin =
            |file| self.source_of(file).map_or("generated code".into(), |source| source.path.to_string_lossy());
        let mut named = BTreeMap::new();
        for file in translation.files.iter().chain(&translation.resources) {
            if let Some(earlier) = named.insert(output_folder::name_of(&file.path)?, file) {
                bail!("both {} and {} would be translated to {}", origin(earlier), origin(file), file.path.display());
            }
        }
        Ok(named)
    }

    pub fn encode_files<'t>(&'t self, translation: &'t Translation) -> Result<Files<'t>> {
        let encoding = self.options.encoding;
        let encode = |file: &'t OutputFile| match self.source_of(file) {
            Some(source) => source.encode_translation(&file.text, encoding),
            None => encoding.encode(&file.text),
        };
        Ok(self.name_files(translation)?.into_iter().map(|(name, file)| (name, encode(file))).collect())
    }

    pub fn inputs(&self) -> Inputs {
        let sources = self.sources.iter().map(|source| source.path.as_path());
        Inputs::new(&sources.chain(self.class_path.libraries()).collect::<Vec<_>>())
    }
}

pub fn is_same_path(one: &Path, other: &Path) -> bool {
    one == other || matches!((fs::canonicalize(one), fs::canonicalize(other)), (Ok(one), Ok(other)) if one == other)
}

/// Fails rather than silently drop the sources of a package that was named as the output by mistake.
fn is_output(folder: &Path, output: Option<&Path>) -> Result<bool> {
    if !output.is_some_and(|output| is_same_path(output, folder)) {
        return Ok(false);
    }
    if !output_folder::is_output_folder(folder)
        && let Some(source) = WalkDir::new(folder).into_iter().flatten().find(|e| source::is_source_name(e.path()))
    {
        bail!("the output folder holds the source {}; choose another folder with `-d`", source.path().display());
    }
    Ok(true)
}
