//! What the fuzzer calls: Graft's readers, each behind a whole translation. Any panic is a fault.

use std::fs::{self, File};
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use graft::{ClassPath, Options, SearchPath, SourceFile};
use tempfile::TempDir;
use walkdir::WalkDir;

const LIBRARY: &str = include_str!("Library.graft");
const CLIENT: &str = include_str!("Client.graft");

/// The hash table, the attributes and the names of a JDK's image lie within this many bytes.
const IMAGE_INDEX: usize = 2 << 20;

#[derive(Clone, Copy)]
pub enum Reader {
    /// An input is the text of a conformance case.
    Source,
    /// An input is the number of one of the library's classes, in a byte, and what takes the place of its file.
    ClassFile,
    /// An input is the JSON text of the library's metadata.
    Metadata,
    /// An input is a list of patches to the JDK's image.
    Image,
}

pub struct Target {
    reader: Reader,
    folder: TempDir,
    search: SearchPath,
    /// The library's class files, as javac wrote them.
    classes: Vec<(PathBuf, Vec<u8>)>,
    /// Inputs that do no harm, for mutations to start from.
    pub seeds: Vec<Vec<u8>>,
}

impl Target {
    pub fn new(reader: Reader, jdk: &Path) -> Target {
        let search = SearchPath { jdk: jdk.to_owned(), ..SearchPath::default() };
        let mut target = Target { reader, folder: TempDir::new().unwrap(), search, classes: vec![], seeds: vec![] };
        if let Reader::Source = reader {
            target.seeds.push(format!("-- Library.graft --\n{LIBRARY}-- Client.graft --\n{CLIENT}").into());
            return target;
        }
        let metadata = target.compile_library();
        match reader {
            Reader::Metadata => {
                fs::remove_dir_all(target.path("classes/graft/unit")).unwrap();
                target.seeds.push(metadata.into());
            }
            Reader::Image => {
                fs::create_dir_all(target.path("jdk/lib")).unwrap();
                fs::copy(jdk.join("lib/modules"), target.path("jdk/lib/modules")).unwrap();
                target.search.jdk = target.path("jdk");
                target.seeds.push(vec![0; 24]);
            }
            _ => target.seeds.extend((0..).zip(&target.classes).map(|(n, (_, bytes))| [&[n], &bytes[..]].concat())),
        }
        target
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Returns the library's metadata.
    fn compile_library(&mut self) -> String {
        let class_path = ClassPath::open(&self.search).unwrap();
        let sources = [SourceFile::new("library/Library.graft", LIBRARY)];
        let files = graft::translate(&sources, &class_path, Options::default()).unwrap().files;
        let mut javac = Command::new(self.search.jdk.join("bin/javac"));
        for file in &files {
            let path = self.path("java").join(&file.path);
            write(&path, file.text.as_bytes());
            javac.arg(path);
        }
        assert!(javac.arg("-d").arg(self.path("classes")).status().unwrap().success());
        self.search.class_path.push(self.path("classes"));
        let entries = WalkDir::new(self.path("classes/library")).sort_by_file_name().into_iter().flatten();
        self.classes = entries.filter_map(|entry| Some((entry.path().into(), fs::read(entry.path()).ok()?))).collect();

        let unit = files.iter().find(|file| file.path.ends_with("Unit.java")).unwrap();
        let parts = unit.text.lines().filter(|line| line.contains("METADATA_") || line.trim_start().starts_with('+'));
        let literals = parts.map(|line| &line[line.find('"').unwrap()..=line.rfind('"').unwrap()]);
        literals.map(|literal| serde_json::from_str::<String>(literal).unwrap()).collect()
    }

    /// Tells whether the program was translated. The caller supplies a large stack.
    pub fn run(&self, input: &[u8]) -> bool {
        let client = || self.translate(&[SourceFile::new("Client.graft", CLIENT)], false);
        match (self.reader, input) {
            (Reader::Source, _) => self.translate(&files_of(&String::from_utf8_lossy(input)), input.len() % 4 == 0),
            (Reader::ClassFile, []) => false,
            (Reader::ClassFile, [number, bytes @ ..]) => {
                let (path, original) = &self.classes[usize::from(*number) % self.classes.len()];
                write(path, bytes);
                let is_translated = client();
                write(path, original);
                is_translated
            }
            (Reader::Metadata, _) => {
                let name = format!("graft/unit/u{:016x}/Unit", xxhash_rust::xxh3::xxh3_64(input));
                write(&self.path(&format!("classes/{name}.class")), &unit_class(&name, input));
                let is_translated = client();
                fs::remove_dir_all(self.path("classes/graft/unit")).unwrap();
                is_translated
            }
            (Reader::Image, _) => {
                let mut image = File::options().read(true).write(true).open(self.path("jdk/lib/modules")).unwrap();
                let mut original = vec![0; IMAGE_INDEX];
                image.read_exact(&mut original).unwrap();
                let mut set = |bytes: &[u8]| image.seek(SeekFrom::Start(0)).and_then(|_| image.write_all(bytes));
                set(&patched(original.clone(), input)).unwrap();
                let is_translated = client();
                set(&original).unwrap();
                is_translated
            }
        }
    }

    fn translate(&self, sources: &[SourceFile], erase: bool) -> bool {
        let mut options = Options::default();
        options.erase = erase;
        let translation = ClassPath::open(&self.search).and_then(|path| graft::translate(sources, &path, options));
        translation.is_ok_and(|translation| !translation.has_errors())
    }
}

fn write(path: &Path, contents: &[u8]) {
    fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, contents)).unwrap();
}

fn files_of(case: &str) -> Vec<SourceFile> {
    let case = format!("\n{case}");
    let parts = case.split("\n-- ").filter_map(|part| part.split_once(" --\n"));
    let sources = parts.filter(|(name, _)| name.ends_with(".graft") || name.ends_with(".java"));
    sources.map(|(name, text)| SourceFile::new(name, text)).collect()
}

/// A patch flips bits at a stride, since one byte would seldom be among the few that a translation reads.
fn patched(mut index: Vec<u8>, patches: &[u8]) -> Vec<u8> {
    for &[low, high, shift, count, stride, bits] in patches.as_chunks().0 {
        let start = (usize::from(u16::from_le_bytes([low, high])) << (shift % 6)) % index.len();
        let bytes = index[start..].iter_mut().step_by(1 + usize::from(stride)).take(usize::from(count).pow(2));
        bytes.for_each(|byte| *byte ^= bits);
    }
    index
}

/// A class file with the constants `FORMAT` and `METADATA_0`, and nothing else (JVMS 4.1).
fn unit_class(name: &str, json: &[u8]) -> Vec<u8> {
    let words = |words: &[u16]| words.iter().flat_map(|word| word.to_be_bytes()).collect::<Vec<_>>();
    let mut class = words(&[0xCAFE, 0xBABE, 0, 52, 13]);
    let names = [name, "java/lang/Object", "FORMAT", "I", "METADATA_0", "Ljava/lang/String;", "ConstantValue"];
    for text in names.map(str::as_bytes).into_iter().chain([json]) {
        class.extend([&[1], &words(&[text.len() as u16])[..], text].concat());
    }
    // Entries 9 to 12: the two classes, the number 1, and the string.
    class.extend([7, 0, 1, 7, 0, 2, 3, 0, 0, 0, 1, 8, 0, 8]);
    let field = |name, ty, value| [0x18, name, ty, 1, 7, 0, 2, value];
    class.extend(words(&[&[0x31, 9, 10, 0, 2][..], &field(3, 4, 11), &field(5, 6, 12), &[0, 0]].concat()));
    class
}
