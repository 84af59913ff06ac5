//! The signatures and modules of the jars on the class path.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::Result;
use rustc_hash::FxHashSet;

use super::document::Document;
use crate::classpath::ClassPath;
use crate::model::metadata::{PartData, stored_modules};
use crate::source::{FileId, SourceFile, Span};

#[derive(Default)]
pub struct Library {
    parts: BTreeMap<String, (PathBuf, Vec<PartData>)>,
    /// The packages of those that are compiled.
    pub instantiations: FxHashSet<String>,
    /// Whether any class has a method with a hygienic name, which even a program without modules must call by that.
    pub renames: bool,
}

impl Library {
    pub fn read(class_path: &ClassPath) -> Result<Library> {
        let mut library = Library::default();
        for (jar, data) in stored_modules(class_path)? {
            for (name, parts) in data.parts {
                // As with classes, the first on the class path wins.
                library.parts.entry(name).or_insert((jar.clone(), parts));
            }
            library.instantiations.extend(data.instantiations);
            library.renames |= data.renames;
        }
        Ok(library)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.parts.keys().map(String::as_str)
    }

    pub fn documents(&self, name: &str, needed_at: (FileId, Span)) -> Vec<Document> {
        let Some((jar, parts)) = self.parts.get(name) else { return Vec::new() };
        parts.iter().map(|part| Document::of_library(jar, SourceFile::new(&part.file, &part.text), needed_at)).collect()
    }
}
