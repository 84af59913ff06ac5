//! A temporary folder in which a translation is compiled and run.

use std::env;
use std::ffi::OsString;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail};
use tempfile::TempDir;
use walkdir::WalkDir;

use super::hints::Hints;
use super::javac_messages::Origins;
use super::process::Supervisor;
use super::program::Program;
use super::{argument_file, jdk, progress};
use crate::classpath::class_file::ModuleDescriptor;
use crate::classpath::expand_wildcards;
use crate::emit::output_folder::{self, Files};
use crate::source::is_source_name;
use crate::translation::Translation;

/// Up to this many bytes of Java, javac is done before the JVM's optimizing compiler would pay off.
const SMALL_PROGRAM: usize = 4 << 20;

pub struct Workspace<'a> {
    program: &'a Program<'a>,
    folder: TempDir,
    supervisor: Supervisor,
}

impl<'a> Workspace<'a> {
    pub fn new(program: &'a Program<'a>) -> Result<Workspace<'a>> {
        let supervisor = Supervisor::new().context("cannot watch for signals")?;
        let folder = tempfile::Builder::new().prefix("graft-").tempdir().context("cannot create a temporary folder")?;
        Ok(Workspace { program, folder, supervisor })
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Passes javac's messages on, and tells whether it accepted the program.
    pub fn compile(&mut self, translation: &Translation) -> Result<bool> {
        let root = self.path("java");
        let files = self.program.name_files(translation)?;
        let mut arguments = self.javac_options(&root, files.contains_key("module-info.java"))?;
        let mut origins = Origins::new(&root, &self.program.sources);
        for file in files.into_values() {
            let path =
                if file.path.starts_with("META-INF") { self.path("classes") } else { root.clone() }.join(&file.path);
            let written =
                fs::create_dir_all(path.parent().unwrap_or(&root)).and_then(|()| fs::write(&path, &file.text));
            written.with_context(|| format!("cannot write {}", path.display()))?;
            origins.add(&path, file.source);
            if is_source_name(&path) {
                arguments.push(path.into());
            }
        }

        let log = File::create(self.path("javac.log")).context("cannot create a temporary file")?;
        let mut javac = self.javac(translation);
        javac.arg(argument_file::write(&self.path("javac.args"), &arguments)?);
        javac.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log);
        let phase = format!("Compiling {}", progress::files(translation.files.len()));
        let status = progress::during(&phase, || self.supervisor.run(&mut javac))?;
        let messages = fs::read(self.path("javac.log")).context("cannot read javac's messages")?;
        let hints = if status == 1 { Hints::new(self.program)? } else { Hints::default() };
        origins.report(&String::from_utf8_lossy(&messages), &hints, self.program.options.message_format)?;
        match status {
            0 => Ok(true),
            1 => Ok(false),
            _ => bail!("javac did not finish its work (exit status {status})"),
        }
    }

    fn javac(&self, translation: &Translation) -> Command {
        let mut javac = jdk::tool(&self.program.search_path.jdk, "javac");
        // Graft reads the messages, so it fixes their language and encoding. javac recurses as deeply as Graft does.
        javac.args(["-J-Duser.language=en", "-J-Dfile.encoding=UTF-8", "-J-Dstderr.encoding=UTF-8", "-J-Xss64m"]);
        if translation.files.iter().map(|file| file.text.len()).sum::<usize>() < SMALL_PROGRAM {
            javac.arg("-J-XX:TieredStopAtLevel=1");
        }
        // With no locale, as in most containers, a JVM can open only files whose names are ASCII.
        if cfg!(target_os = "linux") && ["LC_ALL", "LC_CTYPE", "LANG"].iter().all(|name| env::var_os(name).is_none()) {
            javac.env("LC_CTYPE", "C.UTF-8");
        }
        javac
    }

    fn javac_options(&self, root: &Path, is_module: bool) -> Result<Vec<OsString>> {
        let mut options = vec!["-encoding".into(), "UTF-8".into()];
        // The sources that annotation processors write are kept apart from the classes.
        for (option, folder) in [("-d", self.path("classes")), ("-s", self.path("processed"))] {
            fs::create_dir(&folder).with_context(|| format!("cannot create {}", folder.display()))?;
            options.extend([option.into(), folder.into()]);
        }
        // Without a source path, javac would compile Java files that lie on the class path. With the real one, which a
        // module needs, it would take a file for the class that its path names.
        options.extend(["-sourcepath".into(), if is_module { root.into() } else { self.path("classes").into() }]);
        options.extend(self.search_options(&[], is_module)?);
        let processors = expand_wildcards(&self.program.options.processor_path());
        if !processors.is_empty() {
            options.extend(["-processorpath".into(), join(&[], &processors)?]);
        }
        if let Some(release) = self.program.search_path.release {
            options.extend(["--release".into(), release.to_string().into()]);
        }
        Ok(options)
    }

    /// Makes javac or java see the classes that Graft saw, with `modules` before those of the module path.
    fn search_options(&self, modules: &[PathBuf], is_module: bool) -> Result<Vec<OsString>> {
        let search = &self.program.search_path;
        // Neither tool expands `dir/*` in an argument file.
        let mut options = vec!["-cp".into(), join(&[self.path("classes")], &expand_wildcards(&search.class_path))?];
        if !modules.is_empty() || !search.module_path.is_empty() {
            options.extend(["--module-path".into(), join(modules, &search.module_path)?]);
            if !is_module {
                options.extend(["--add-modules".into(), "ALL-MODULE-PATH".into()]);
            }
        }
        Ok(options)
    }

    /// The classes and resources that javac and its annotation processors wrote.
    pub fn read_classes(&self) -> Result<Files<'static>> {
        let root = self.path("classes");
        let mut files = Files::new();
        for entry in WalkDir::new(&root) {
            let entry = entry.context("cannot list javac's output")?;
            if entry.file_type().is_file() {
                let path = entry.path();
                let contents = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
                files.insert(output_folder::name_of(path.strip_prefix(&root)?)?, contents.into());
            }
        }
        Ok(files)
    }

    /// Whether the program or a library has a class with this binary name.
    pub fn has_class(&self, name: &str) -> Result<bool> {
        let name = name.replace('.', "/");
        Ok(self.path(&format!("classes/{name}.class")).is_file() || self.program.class_path.load(&name)?.is_some())
    }

    /// Gives the program Graft's standard streams, and returns its exit status.
    pub fn run(&mut self, main: &str, arguments: &[OsString]) -> Result<i32> {
        let mut java = jdk::tool(&self.program.search_path.jdk, "java");
        let (options, entry) = match fs::read(self.path("classes/module-info.class")) {
            Ok(descriptor) => {
                let module = ModuleDescriptor::parse(&descriptor).context("cannot read the program's module")?.name;
                (self.search_options(&[self.path("classes")], true)?, format!("--module={module}/{main}"))
            }
            Err(_) => (self.search_options(&[], false)?, main.to_owned()),
        };
        java.arg(argument_file::write(&self.path("java.args"), &options)?).arg(entry).args(arguments);
        self.supervisor.run(&mut java)
    }
}

fn join(first: &[PathBuf], rest: &[PathBuf]) -> Result<OsString> {
    env::join_paths(first.iter().chain(rest)).context("cannot pass the search path on to the JDK")
}
