//! Runs the cases under `tests/conformance`, whose README gives their format.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, slice};

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;
use serde::Deserialize;

use crate::audit;
use crate::support::{self, classes, jdks, maven};

macro_rules! folders {
    ($($folder:ident),* $(,)?) => {
        const FOLDERS: &[&str] = &[$(stringify!($folder)),*];
        $(#[test] fn $folder() { run_folder(stringify!($folder)) })*
    };
}

folders!(
    calls,
    combined,
    constraints,
    erase,
    families,
    frameworks,
    generalized,
    global,
    implementations,
    interfaces,
    jars,
    java,
    libraries,
    loading,
    lowering,
    mixins,
    modules,
    reified,
    retroactive,
    rules,
    twins,
    wrappers
);

const OPTIONS: [&str; 12] = [
    "fails",
    "flags",
    "floor",
    "jars",
    "jdk",
    "lint",
    "main",
    "processed",
    "quiet",
    "reflects",
    "together",
    "unchanged",
];
/// A file under none of these is the program's, and goes under `app`.
const STAGES: [&str; 5] = ["binary", "lib", "lib2", "client", "plugin"];

#[test]
fn every_case_is_in_a_folder_that_is_run() {
    let cases = selected_cases();
    assert!(!cases.is_empty(), "no case has GRAFT_CASE in its name");
    for name in cases.keys() {
        assert!(FOLDERS.contains(&top_folder(name)), "add the folder of {name} to `folders!`");
    }
}

fn run_folder(folder: &str) {
    let cases = selected_cases().into_par_iter().filter(|(name, _)| top_folder(name) == folder);
    let results: Vec<_> = cases.map(|(name, text)| (run_case(&name, &text), name)).collect();
    let failure = |(result, name): &(Result<()>, _)| Some(format!("FAIL {name}: {:#}\n", result.as_ref().err()?));
    let failures: Vec<_> = results.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{}\n{} of {} cases failed", failures.join("\n"), failures.len(), results.len());
}

/// The text of each case, by its `folder/name`.
fn selected_cases() -> BTreeMap<String, String> {
    let filter = env::var("GRAFT_CASE").unwrap_or_default();
    let files = support::files_below(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/conformance"));
    let case =
        |(path, bytes): (String, _)| Some((path.strip_suffix(".case")?.into(), String::from_utf8(bytes).unwrap()));
    files.into_iter().filter(|(path, _)| path.contains(&filter)).filter_map(case).collect()
}

fn top_folder(path: &str) -> &str {
    path.split('/').next().unwrap()
}

/// How a case is translated.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Way {
    Plain,
    /// With its libraries' sources as a part of the program.
    Together,
    Erased,
}

fn run_case(name: &str, text: &str) -> Result<()> {
    let case = Case::parse(text);
    let jdk = match case.options.get("jdk") {
        Some(version) => jdks::version(version.parse()?),
        None => Some(jdks::default()),
    };
    let Some(jdk) = jdk else { return Ok(()) };
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("conformance").join(name);
    for way in [Way::Plain, Way::Together, Way::Erased].into_iter().filter(|&way| case.is_run(way)) {
        if folder.exists() {
            fs::remove_dir_all(&folder)?;
        }
        let mut run = Run {
            case: case.for_way(way),
            way,
            uses_build_command: top_folder(name) == "libraries",
            jdk: jdk.clone(),
            folder: folder.clone(),
            class_path: case.options.get("jars").map(|jars| maven::jars(jars)).unwrap_or_default(),
        };
        run.go().with_context(|| format!("{way:?}, in {}", folder.display()))?;
    }
    Ok(fs::remove_dir_all(folder)?)
}

#[derive(Clone, Default)]
struct Case<'a> {
    options: BTreeMap<&'a str, &'a str>,
    /// By their paths from the case's folder.
    files: BTreeMap<String, String>,
    stdout: Option<String>,
}

impl<'a> Case<'a> {
    fn parse(text: &'a str) -> Case<'a> {
        let mut case = Case::default();
        let mut section = None;
        for line in text.split_inclusive('\n') {
            let name = line.strip_prefix("-- ").and_then(|rest| rest.strip_suffix(" --\n"));
            match (name.filter(|name| !name.contains(' ')), &mut section) {
                (Some("stdout"), _) => section = Some(case.stdout.insert(String::new())),
                (Some(name), _) => {
                    let path = if STAGES.contains(&top_folder(name)) { name.into() } else { format!("app/{name}") };
                    section = Some(case.files.entry(path).or_default());
                }
                (None, Some(section)) => section.push_str(line),
                (None, None) => {
                    case.options.extend(line.trim_end().split_once(": ").filter(|o| OPTIONS.contains(&o.0)))
                }
            }
        }
        case
    }

    fn is_set(&self, option: &str) -> bool {
        self.options.get(option) == Some(&"yes")
    }

    fn is_run(&self, way: Way) -> bool {
        match way {
            Way::Plain => true,
            Way::Together => self.is_set("together"),
            // Plain Java sees an erased program's types as raw.
            Way::Erased => {
                self.stdout.is_some()
                    && !self.is_set("reflects")
                    && !self.files.keys().any(|path| top_folder(path) == "client")
            }
        }
    }

    fn for_way(&self, way: Way) -> Case<'a> {
        let is_moved = |path: &str| way == Way::Together && matches!(top_folder(path), "lib" | "lib2");
        let moved = |(path, text): (String, String)| (if is_moved(&path) { format!("app/{path}") } else { path }, text);
        Case { files: self.files.clone().into_iter().map(moved).collect(), ..self.clone() }
    }

    /// The file, line and code of each `//~`.
    fn marks(&self) -> Vec<(&str, u32, &str)> {
        let mut marks = Vec::new();
        for (path, text) in &self.files {
            for (number, line) in (1..).zip(text.lines()) {
                let codes = line.split("//~ ").skip(1).filter_map(|mark| mark.split_whitespace().next());
                marks.extend(codes.map(|code| (path.as_str(), number, code)));
            }
        }
        marks.sort();
        marks
    }
}

#[derive(Deserialize)]
struct Message {
    severity: String,
    code: String,
    message: String,
    file: String,
    line: u32,
}

fn listed(messages: &[Message]) -> String {
    let line = |Message { file, line, code, message, .. }: &Message| format!("\n  {file}:{line} {code}: {message}");
    messages.iter().map(line).collect()
}

struct Run<'a> {
    case: Case<'a>,
    way: Way,
    uses_build_command: bool,
    jdk: PathBuf,
    folder: PathBuf,
    /// What has been compiled so far.
    class_path: Vec<PathBuf>,
}

impl Run<'_> {
    fn go(&mut self) -> Result<()> {
        for (path, text) in &self.case.files {
            support::write_file(&self.folder.join(path), text);
        }
        if self.has("binary") {
            self.add_plain_java("binary")?;
        }
        let mut built = Vec::new();
        for library in ["lib", "lib2"] {
            if self.has(library) {
                built.push(self.build_library(library, &self.class_path)?);
                fs::remove_dir_all(self.folder.join(library))?;
            }
        }
        self.class_path.extend(built);
        match self.case.stdout.take() {
            Some(stdout) => self.expect_output(&stdout),
            None => self.expect_errors(),
        }
    }

    /// Returns the jar. Most go the way of a build tool, since `graft build` has to start a JVM.
    fn build_library(&self, library: &str, class_path: &[PathBuf]) -> Result<PathBuf> {
        let jar = self.folder.join(format!("{library}.jar"));
        if let Some(older) = env::var_os("GRAFT_LIBRARIES_BY")
            && library != "plugin"
        {
            let mut graft = Command::new(older);
            graft.env("JAVA_HOME", &self.jdk).current_dir(&self.folder);
            call(graft.args(["build", library, "--jar"]).arg(&jar).args(self.options(class_path)), 0)?;
            return Ok(jar);
        }
        if self.uses_build_command {
            call(self.graft(&["build", library], class_path).arg("--jar").arg(&jar), 0)?;
        } else {
            let translated = format!("{library}-out");
            call(&mut self.graft(&["translate", library, "-d", &translated], class_path), 0)?;
            classes::pack(&self.javac(&translated, &[], class_path)?, &jar)?;
        }
        audit::check(&jar, class_path)?;
        Ok(jar)
    }

    fn expect_errors(&self) -> Result<()> {
        let errors = self.messages("error", &["check", "app"], 1)?;
        let Some(&code) = self.case.options.get("fails") else { return self.expect_marked(&errors) };
        let is_alone = matches!(&errors[..], [only] if only.code == code);
        ensure!(is_alone, "errors differ\nwanted one {code}\ngot{}", listed(&errors));
        Ok(())
    }

    fn expect_marked(&self, messages: &[Message]) -> Result<()> {
        let wanted = self.case.marks();
        let mut got: Vec<_> = messages.iter().map(|message| (&*message.file, message.line, &*message.code)).collect();
        got.sort();
        ensure!(got == wanted, "messages differ\nwanted {wanted:?}\ngot{}", listed(messages));
        Ok(())
    }

    /// Runs Graft on the program, and returns its messages of one severity.
    fn messages(&self, severity: &str, arguments: &[&str], status: i32) -> Result<Vec<Message>> {
        let mut graft = self.graft(arguments, &self.class_path);
        graft.args(self.case.options.get("flags").unwrap_or(&"").split_whitespace());
        let json = call(graft.args(["--message-format", "json"]), status)?;
        let mut messages = json.lines().map(serde_json::from_str).collect::<Result<Vec<Message>, _>>()?;
        messages.retain(|message| message.severity == severity);
        Ok(messages)
    }

    fn expect_output(&mut self, wanted: &str) -> Result<()> {
        let warnings = self.messages("warning", &["translate", "app", "-d", "out"], 0)?;
        if self.way == Way::Plain && (self.case.is_set("quiet") || !self.case.marks().is_empty()) {
            self.expect_marked(&warnings)?;
        }
        if self.way == Way::Erased && self.case.is_set("floor") {
            let is_erased = warnings.iter().all(|warning| warning.code != "not-erased");
            ensure!(is_erased, "something was not erased{}", listed(&warnings));
            self.add_program(&["--release", "8"])?;
            self.run_program(wanted)?;
            return self.compile_for_1_4(wanted);
        }
        if self.is_set_for_plain("unchanged") {
            ensure!(self.java_files("out") == self.java_files("app"), "plain Java did not come out as it went in");
        }
        self.add_program(if self.is_set_for_plain("lint") { &["-Xlint:all", "-Werror"] } else { &[] })?;
        if self.has("client") {
            self.add_plain_java("client")?;
        }
        self.run_program(wanted)
    }

    /// Replaces the program's classes with those of a Java 1.4 compiler, and runs it again.
    fn compile_for_1_4(&self, wanted: &str) -> Result<()> {
        let Some(ecj) = jdks::on_path("ecj") else {
            jdks::skip("`ecj`, the Eclipse compiler");
            return Ok(());
        };
        fs::remove_dir_all(self.folder.join("out-classes"))?;
        fs::create_dir(self.folder.join("out-classes"))?;
        let mut ecj = Command::new(ecj);
        ecj.current_dir(&self.folder).args(["-1.4", "-nowarn", "-encoding", "UTF-8", "-d", "out-classes", "out"]);
        call(ecj.args(classes::class_path_option(&self.class_path)), 0)?;
        self.run_program(wanted)
    }

    fn run_program(&self, wanted: &str) -> Result<()> {
        let mut java = support::java(&self.jdk, &self.folder);
        java.args(classes::class_path_option(&self.class_path)).arg(self.case.options.get("main").unwrap_or(&"Main"));
        if self.has("plugin") {
            // A plugin knows the program, but not the program's libraries.
            java.arg(self.build_library("plugin", &[self.folder.join("out-classes")])?);
        }
        let got = call(&mut java, 0)?;
        ensure!(got == wanted, "output differs\n--- wanted\n{wanted}--- got\n{got}");
        Ok(())
    }

    /// Compiles the translated program, and audits its classes.
    fn add_program(&mut self, options: &[&str]) -> Result<()> {
        let classes = self.javac("out", options, &self.class_path)?;
        if !self.case.is_set("processed") {
            audit::check(&classes, &self.class_path)?;
        }
        self.class_path.push(classes);
        Ok(())
    }

    /// Compiles a stage that Graft never sees.
    fn add_plain_java(&mut self, stage: &str) -> Result<()> {
        let classes = self.javac(stage, &[], &self.class_path)?;
        self.class_path.push(classes);
        Ok(())
    }

    /// Returns the folder of the classes.
    fn javac(&self, stage: &str, options: &[&str], class_path: &[PathBuf]) -> Result<PathBuf> {
        let classes = self.folder.join(format!("{stage}-classes"));
        let search = classes::class_path_option(&[class_path, slice::from_ref(&classes)].concat());
        let options = if self.case.options.contains_key("jars") {
            &[options, &["-processorpath", &search[1], "-Xlint:-processing,-classfile"]].concat()
        } else {
            options
        };
        classes::compile(&self.jdk, options, &search, &self.folder.join(stage), &classes)?;
        Ok(classes)
    }

    fn graft(&self, arguments: &[&str], class_path: &[PathBuf]) -> Command {
        let mut graft = support::graft(&self.jdk, &self.folder);
        graft.args(arguments).args(self.options(class_path));
        graft
    }

    /// What each call of Graft gets.
    fn options(&self, class_path: &[PathBuf]) -> Vec<String> {
        let mut options = Vec::from(classes::class_path_option(class_path));
        if self.way == Way::Erased {
            options.push("--erase".into());
        }
        options
    }

    fn java_files(&self, stage: &str) -> BTreeMap<String, Vec<u8>> {
        let mut files = support::files_below(&self.folder.join(stage));
        files.retain(|name, _| name.ends_with(".java"));
        files
    }

    fn has(&self, stage: &str) -> bool {
        self.folder.join(stage).is_dir()
    }

    /// What these options ask for does not hold with `--erase`.
    fn is_set_for_plain(&self, option: &str) -> bool {
        self.way != Way::Erased && self.case.is_set(option)
    }
}

/// Returns the standard output.
fn call(command: &mut Command, wanted: i32) -> Result<String> {
    let support::Outcome { status, stdout, stderr } = support::run(command);
    let program = Path::new(command.get_program()).file_name().unwrap().display();
    let status = status.with_context(|| format!("{program} crashed or hung\n{stderr}"))?;
    ensure!(status == wanted, "{program} exited {status}, not {wanted}\n{stdout}{stderr}");
    Ok(stdout)
}
