//! Compiles and runs many programs at once, as they are written and after `--erase`.

use std::collections::BTreeMap;
use std::env;
use std::path::Path;
use std::process::Command;

use crate::support::{Project, classes, javac, joined, run, write_file};

/// Ends a line that the program can do without. javac decides whether it is valid, so no generator has to.
pub const OPTIONAL: &str = "// optional";

const KIT: [(&str, &str); 2] = [("Log", include_str!("kit/Log.java")), ("Runner", include_str!("kit/Runner.java"))];

pub struct Program {
    pub seed: u64,
    /// The members of the class `Library`, which javac alone compiles into a jar.
    pub library: String,
    /// The classes of a file, among them `Main` with a constructor and a method `run()`.
    pub classes: String,
}

pub enum Verdict {
    Agrees,
    /// javac rejects the program as it is written, or makes classes of it that do not link.
    Invalid,
    Differs(String),
}

/// The reason why each of some programs has failed, by its seed.
type Failures = BTreeMap<u64, String>;

pub fn judge(programs: Vec<Program>) -> Vec<Verdict> {
    let project = Project::new(&[]);
    programs.iter().for_each(|program| write(&project, program));
    build_kit(&project);

    let mut seeds: Vec<u64> = programs.iter().map(|program| program.seed).collect();
    compile(&project, &mut seeds, "library", "library-classes");
    classes::pack(&project.path("library-classes"), &project.path("library.jar")).unwrap();
    compile(&project, &mut seeds, "written", "written-classes");
    let mut wanted = outputs(&project, &seeds, "written-classes");
    wanted.retain(|_, output| !output.contains("broken:"));
    seeds.retain(|seed| wanted.contains_key(seed));

    let mut failures = erase(&project, &seeds);
    seeds.retain(|seed| !failures.contains_key(seed));
    failures.extend(compile(&project, &mut seeds, "erased", "erased-classes"));
    let found = outputs(&project, &seeds, "erased-classes");
    for seed in seeds {
        failures.extend(difference(&wanted[&seed], &found[&seed]).map(|difference| (seed, difference)));
    }

    let verdict = |program: &Program| match failures.get(&program.seed) {
        Some(reason) => Verdict::Differs(report(&project, program.seed, reason)),
        None if wanted.contains_key(&program.seed) => Verdict::Agrees,
        None => Verdict::Invalid,
    };
    programs.iter().map(verdict).collect()
}

fn package(folder: &str, seed: u64) -> String {
    if folder == "library" { format!("lib{seed}") } else { format!("app{seed}") }
}

fn file(folder: &str, seed: u64) -> String {
    let class = if folder == "library" { "Library" } else { "Main" };
    format!("{folder}/{}/{class}.java", package(folder, seed))
}

/// Each file ends in a class `End`, whose class file shows that javac has got that far.
fn write(project: &Project, Program { seed, library, classes }: &Program) {
    let imports = "import java.io.*; import java.util.*; import java.util.function.*; import kit.Log;";
    let library = format!("package lib{seed}; {imports}\npublic class Library {{\n{library}}}\nclass End {{}}\n");
    project.write(&file("library", *seed), library);
    let main = format!("package app{seed}; {imports} import lib{seed}.Library.*;\n{classes}class End {{}}\n");
    project.write(&file("written", *seed), main);
}

fn absolute(project: &Project, name: &str) -> String {
    project.path(name).display().to_string()
}

fn build_kit(project: &Project) {
    for (name, text) in KIT {
        project.write(&format!("kit/{name}.java"), text);
    }
    crate::support::compile(project, "kit", "library-classes", &[]);
}

/// Takes out of `seeds` the programs that javac rejects. In those as written, it first drops the optional lines.
fn compile(project: &Project, seeds: &mut Vec<u64>, folder: &str, classes: &str) -> Failures {
    let mut failures = Failures::new();
    let is_compiled = |seed: u64| project.path(&format!("{classes}/{}/End.class", package(folder, seed))).exists();
    loop {
        seeds.retain(|seed| !failures.contains_key(seed));
        let pending: Vec<u64> = seeds.iter().copied().filter(|&seed| !is_compiled(seed)).collect();
        if pending.is_empty() {
            return failures;
        }
        let mut arguments = Vec::from(["-proc:none", "-nowarn", "-Xmaxerrs", "10000"].map(String::from));
        arguments.extend(["-d".into(), absolute(project, classes), "-cp".into(), absolute(project, "library-classes")]);
        arguments.extend(pending.iter().map(|&seed| absolute(project, &file(folder, seed))));
        let Err(error) = javac::compile(&project.jdk, &arguments) else { return failures };
        let messages = error.to_string();

        let mut is_explained = false;
        for &seed in &pending {
            let errors = errors_in(&messages, &file(folder, seed));
            is_explained |= !errors.is_empty();
            if let Some((line, message)) = errors.first()
                && (folder == "erased" || !drop_optional_lines(project, &file(folder, seed), &errors))
            {
                failures.insert(seed, format!("javac rejects line {line}:{message}"));
            }
        }
        if !is_explained {
            let culprit = pending.into_iter().find(|&seed| !is_compiled(seed)).expect(&messages);
            failures.insert(culprit, "javac crashes".to_owned());
        }
    }
}

/// The line and the text of each error in a file, from messages in javac's form.
fn errors_in<'m>(messages: &'m str, file: &str) -> Vec<(usize, &'m str)> {
    let error = |message: &'m str| {
        let (line, text) = message.split_once(file)?.1.strip_prefix(':')?.split_once(": error:")?;
        Some((line.parse().ok()?, text))
    };
    messages.lines().filter_map(error).collect()
}

/// Whether all the errors were in such lines.
fn drop_optional_lines(project: &Project, file: &str, errors: &[(usize, &str)]) -> bool {
    let text = String::from_utf8(project.read(file)).unwrap();
    let mut lines: Vec<&str> = text.lines().collect();
    if !errors.iter().all(|(line, _)| lines[line - 1].ends_with(OPTIONAL)) {
        return false;
    }
    for (line, _) in errors {
        lines[line - 1] = "";
    }
    project.write(file, lines.join("\n"));
    true
}

/// Translates the programs together, or each by itself if that fails.
fn erase(project: &Project, seeds: &[u64]) -> Failures {
    let translate = |seeds: &[u64], folder: &str| {
        let mut graft = Command::new(env::var_os("GRAFT_COMMAND").unwrap_or(env!("CARGO_BIN_EXE_graft").into()));
        graft.args(["translate", "--erase", "--message-format", "short", "-cp", "library.jar", "-d", folder]);
        graft.args(seeds.iter().map(|&seed| file("written", seed)));
        run(graft.env("JAVA_HOME", &project.jdk).current_dir(project.path("")))
    };
    let mut failures = Failures::new();
    if seeds.is_empty() || translate(seeds, "erased").status == Some(0) {
        return failures;
    }
    for &seed in seeds {
        let outcome = translate(&[seed], "alone");
        if outcome.status == Some(0) {
            project.write(&file("erased", seed), project.read(&file("alone", seed)));
        } else {
            let reason = outcome.stderr.lines().find(|line| !line.is_empty() && !line.contains("warning"));
            failures.insert(seed, format!("graft fails: {}", reason.unwrap_or_default()));
        }
    }
    assert!(!failures.is_empty(), "graft fails on the seeds {seeds:?} only when they are together");
    failures
}

/// What each program logs.
fn outputs(project: &Project, seeds: &[u64], classes: &str) -> BTreeMap<u64, String> {
    let packages: Vec<String> = seeds.iter().map(|&seed| package("written", seed)).collect();
    let command = format!("-Xss256k -cp {} kit.Runner {}", joined(&["library.jar", classes]), packages.join(" "));
    let printed = project.java(&command).succeeds();
    let outputs: Vec<String> = printed.split_terminator('\0').map(String::from).collect();
    assert_eq!(outputs.len(), seeds.len());
    seeds.iter().copied().zip(outputs).collect()
}

fn difference(wanted: &str, found: &str) -> Option<String> {
    if wanted == found {
        return None;
    }
    let mut pairs = wanted.lines().zip(found.lines());
    let (wanted, found) = pairs.find(|(wanted, found)| wanted != found).unwrap_or((wanted, found));
    Some(format!("prints `{found:.200}` for `{wanted:.200}`"))
}

/// Keeps the program's files, and says where they are.
fn report(project: &Project, seed: u64, reason: &str) -> String {
    let kept = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("erase/{seed}"));
    for folder in ["library", "written", "erased"] {
        if project.path(&file(folder, seed)).exists() {
            write_file(&kept.join(format!("{folder}.java")), project.read(&file(folder, seed)));
        }
    }
    format!("{}: {reason}", kept.display())
}
