//! What the fuzzer calls: Graft's readers, each behind a whole translation. Any panic is a fault.

use std::fs::{self, File};
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use graft::{ClassPath, Options, OutputFile, SearchPath, SourceFile};
use tempfile::TempDir;
use walkdir::WalkDir;

const LIBRARY: &str = include_str!("Library.graft");
const MODULES: &str = include_str!("Modules.graft");
const CLIENT: &str = include_str!("Client.graft");

/// The hash table, the attributes and the names of a JDK's image lie within this many bytes.
const IMAGE_INDEX: usize = 2 << 20;

#[derive(Clone, Copy)]
pub enum Reader {
    /// An input is the text of a conformance case.
    Source,
    /// An input is the number of one of the library's classes, in a byte, and what takes the place of its file.
    ClassFile,
    /// An input is the number of one of the library's units, in a byte, and what takes the place of its JSON text.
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
    units: Vec<String>,
    /// Inputs that do no harm, for mutations to start from.
    pub seeds: Vec<Vec<u8>>,
}

impl Target {
    pub fn new(reader: Reader, jdk: &Path) -> Target {
        let search = SearchPath { jdk: jdk.to_owned(), ..SearchPath::default() };
        let folder = TempDir::new().unwrap();
        let mut target = Target { reader, folder, search, classes: vec![], units: vec![], seeds: vec![] };
        if let Reader::Source = reader {
            target
                .seeds
                .push(format!("-- L.graft --\n{LIBRARY}-- M.graft --\n{MODULES}-- C.graft --\n{CLIENT}").into());
            return target;
        }
        target.compile_library();
        match reader {
            Reader::Metadata => target.seeds = numbered(target.units.iter().map(String::as_bytes)),
            Reader::Image => {
                fs::create_dir_all(target.path("jdk/lib")).unwrap();
                fs::copy(jdk.join("lib/modules"), target.path("jdk/lib/modules")).unwrap();
                target.search.jdk = target.path("jdk");
                target.seeds.push(vec![0; 24]);
            }
            _ => target.seeds = numbered(target.classes.iter().map(|(_, bytes)| &bytes[..])),
        }
        target
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn compile_library(&mut self) {
        let class_path = ClassPath::open(&self.search).unwrap();
        let sources = [SourceFile::new("library/Library.graft", LIBRARY), SourceFile::new("Modules.graft", MODULES)];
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
        self.units = files.iter().filter(|file| file.path.ends_with("Unit.java")).map(metadata_in).collect();
    }

    /// Tells whether the program was translated. The caller supplies a large stack.
    pub fn run(&self, input: &[u8]) -> bool {
        let client = || self.translate(&[SourceFile::new("Client.graft", CLIENT)], false);
        match (self.reader, input) {
            (Reader::Source, _) => {
                self.translate(&files_of(&String::from_utf8_lossy(input)), input.len().is_multiple_of(4))
            }
            (Reader::ClassFile | Reader::Metadata, []) => false,
            (Reader::ClassFile, [number, bytes @ ..]) => {
                let (path, original) = &self.classes[usize::from(*number) % self.classes.len()];
                write(path, bytes);
                let is_translated = client();
                write(path, original);
                is_translated
            }
            (Reader::Metadata, [number, replacement @ ..]) => {
                fs::remove_dir_all(self.path("classes/graft/unit")).unwrap();
                let mut units: Vec<_> = self.units.iter().map(String::as_bytes).collect();
                units[usize::from(*number) % self.units.len()] = replacement;
                for json in units {
                    let name = format!("graft/unit/u{:016x}/Unit", xxhash_rust::xxh3::xxh3_64(json));
                    write(&self.path(&format!("classes/{name}.class")), &unit_class(&name, json));
                }
                client()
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

fn numbered<'a>(parts: impl Iterator<Item = &'a [u8]>) -> Vec<Vec<u8>> {
    (0..).zip(parts).map(|(number, part)| [&[number], part].concat()).collect()
}

fn metadata_in(unit: &OutputFile) -> String {
    let parts = unit.text.lines().filter(|line| line.contains("METADATA_") || line.trim_start().starts_with('+'));
    let literals = parts.map(|line| &line[line.find('"').unwrap()..=line.rfind('"').unwrap()]);
    literals.map(|literal| serde_json::from_str::<String>(literal).unwrap()).collect()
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
