//! Takes many programs through one translation, one javac run and one JVM. Each step drops the programs that it rejects.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use serde::{Deserialize, Serialize};

use super::program::Program;
use crate::support::{Project, java, javac, run};

const DRIVER: &str = include_str!("Driver.java");

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tool {
    Javac,
    Graft,
    GraftErasing,
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Outcome {
    Refused(String),
    Crashed(String),
    Rejected(String),
    Ran {
        output: String,
        /// The first of javac's.
        warning: Option<String>,
        /// Whether Graft has said that the JDK may tell the program's wrappers apart.
        is_warned_of_identity: bool,
    },
}

/// The outcomes, in the order of the programs.
pub fn run_all(jdk: &Path, tool: Tool, programs: &[&Program]) -> Vec<Outcome> {
    let mut project = Project::new(&[]);
    project.jdk = jdk.to_owned();
    let left = programs.to_vec();
    let mut batch = Batch {
        tool,
        project,
        left,
        outcomes: BTreeMap::new(),
        warnings: String::new(),
        graft_warnings: String::new(),
    };
    if let Err(unexplained) = batch.run() {
        if let [only] = batch.left[..] {
            batch.outcomes.insert(only.root.clone(), unexplained);
        } else {
            for half in batch.left.chunks(batch.left.len().div_ceil(2)) {
                let roots = half.iter().map(|program| program.root.clone());
                batch.outcomes.extend(roots.zip(run_all(jdk, tool, half)));
            }
        }
    }
    programs.iter().map(|program| batch.outcomes.remove(&program.root).expect("each program ends somehow")).collect()
}

struct Batch<'a> {
    tool: Tool,
    project: Project,
    left: Vec<&'a Program>,
    outcomes: BTreeMap<String, Outcome>,
    warnings: String,
    graft_warnings: String,
}

impl Batch<'_> {
    /// Fails if something goes wrong that names no program.
    fn run(&mut self) -> Result<(), Outcome> {
        for program in &self.left {
            for (path, text) in program.files.iter().filter(|(_, text)| !text.is_empty()) {
                self.project.write(path, text);
            }
        }
        let mut class_path = Vec::new();
        for stage in ["lib", "app"] {
            let classes = self.project.path(&format!("{stage}-classes"));
            while self.has_sources(stage) && !self.build(stage, &class_path, &classes)? {}
            if classes.exists() {
                class_path.push(classes);
            }
        }
        if self.left.is_empty() { Ok(()) } else { self.execute(class_path) }
    }

    fn has_sources(&self, stage: &str) -> bool {
        self.left.iter().any(|program| program.files.keys().any(|path| path.starts_with(stage)))
    }

    /// Returns whether all the programs that are left were built.
    fn build(&mut self, stage: &str, class_path: &[PathBuf], classes: &Path) -> Result<bool, Outcome> {
        let mut sources = stage.to_owned();
        if self.tool != Tool::Javac {
            sources = format!("{stage}-java");
            let translation = run(&mut self.translation(stage, &sources, class_path));
            match translation.status {
                Some(0) => self.graft_warnings += &translation.stderr,
                Some(1) => return self.drop_blamed(&translation.stderr, Outcome::Refused).map(|()| false),
                _ => return Err(Outcome::Crashed(translation.stderr)),
            }
        }

        // A javac run that fails can leave some of its classes behind.
        let _ = fs::remove_dir_all(classes);
        let log = self.project.path("javac.log");
        let options = ["-Xlint:all", "-proc:none", "-Xmaxerrs", "10000", "-Xmaxwarns", "10000"];
        let mut arguments = Vec::from(options.map(String::from));
        if self.tool == Tool::GraftErasing {
            arguments[0] = "-nowarn".into();
        }
        arguments.extend(["-Xstdout".into(), log.display().to_string(), "-d".into(), classes.display().to_string()]);
        fs::create_dir(classes).unwrap();
        arguments.extend(class_path_option(&[class_path, &[classes.to_owned()]].concat()));
        let files = self.project.java_names(&sources).into_iter().map(|name| self.project.path(&sources).join(name));
        arguments.extend(files.map(|file| file.display().to_string()));
        if stage == "app" {
            self.project.write("Driver.java", DRIVER);
            arguments.push(self.project.path("Driver.java").display().to_string());
        }
        let compiled = javac::compile(&self.project.jdk, &arguments);
        let folder = self.project.path("").display().to_string();
        let messages = fs::read_to_string(log).unwrap_or_default().replace(&folder, "");
        match compiled {
            Ok(()) => {
                self.warnings += &messages;
                Ok(true)
            }
            Err(error) => self.drop_blamed(&format!("{messages}{error}"), Outcome::Rejected).map(|()| false),
        }
    }

    fn translation(&self, sources: &str, output: &str, class_path: &[PathBuf]) -> Command {
        let binary = env::var_os("GRAFT_BINARY").unwrap_or_else(|| env!("CARGO_BIN_EXE_graft").into());
        let mut command = Command::new(binary);
        command.env("JAVA_HOME", &self.project.jdk).current_dir(self.project.path("")).stdin(Stdio::null());
        command.args(["translate", sources, "-d", output, "--message-format", "short"]);
        command.args(class_path_option(class_path));
        if self.tool == Tool::GraftErasing {
            command.arg("--erase");
        }
        command
    }

    /// Drops each program that an error names.
    fn drop_blamed(&mut self, messages: &str, outcome: fn(String) -> Outcome) -> Result<(), Outcome> {
        let before = self.left.len();
        self.left.retain(|program| {
            let Some(error) = first_message(messages, "error", &program.root) else { return true };
            for stage in ["lib", "app"] {
                let _ = fs::remove_dir_all(self.project.path(&format!("{stage}/{}", program.root)));
            }
            self.outcomes.insert(program.root.clone(), outcome(error));
            false
        });
        if self.left.len() == before { Err(outcome(messages.into())) } else { Ok(()) }
    }

    fn execute(&mut self, class_path: Vec<PathBuf>) -> Result<(), Outcome> {
        let mut driver = java(&self.project.jdk, &self.project.path(""));
        driver.args(class_path_option(&class_path)).arg("Driver").args(self.left.iter().map(|program| &program.root));
        let ran = run(&mut driver);
        let outputs: Vec<_> = ran.stdout.split_terminator('\0').collect();
        if ran.status != Some(0) || outputs.len() != self.left.len() {
            let output = format!("threw out of the JVM\n{}", ran.stderr);
            return Err(Outcome::Ran { output, warning: None, is_warned_of_identity: false });
        }
        for (program, output) in self.left.iter().zip(outputs) {
            // A warning in the runtime is every program's.
            let warning =
                [&program.root, "graft"].iter().find_map(|root| first_message(&self.warnings, "warning", root));
            let is_warned_of_identity =
                first_message(&self.graft_warnings, "warning: [wrapper-identity]", &program.root).is_some();
            let outcome = Outcome::Ran { output: output.into(), warning, is_warned_of_identity };
            self.outcomes.insert(program.root.clone(), outcome);
        }
        Ok(())
    }
}

/// The first message of this severity in a file below the package, with the lines that explain it.
fn first_message(messages: &str, severity: &str, root: &str) -> Option<String> {
    let folder = format!("/{root}/");
    let marker = format!(": {severity}");
    let is_wanted =
        |line: &str| line.split_once(&marker).is_some_and(|(file, _)| file.replace('\\', "/").contains(&folder));
    let mut lines = messages.lines().skip_while(|line| !is_wanted(line));
    let first = lines.next()?;
    let details = lines.take_while(|line| !line.contains(": error") && !line.contains(": warning")).take(8);
    Some([first].into_iter().chain(details).collect::<Vec<_>>().join("\n"))
}

fn class_path_option(class_path: &[PathBuf]) -> [String; 2] {
    ["-cp".into(), env::join_paths(class_path).unwrap().into_string().unwrap()]
}
