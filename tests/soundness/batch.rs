//! Takes many programs through one translation, one javac run and one JVM. Each step drops the programs that it rejects.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

use super::program::Program;
use crate::support::{Project, java, javac, run, write_file};

pub enum Verdict {
    Fine(&'static str),
    Fault(String),
}

/// How many programs had each harmless outcome.
pub type Tally = BTreeMap<&'static str, usize>;

/// Prints each line with its program's package in front.
const DRIVER: &str = r#"
public class Driver {
    public static void main(String[] packages) throws Exception {
        for (String name : packages) {
            java.util.function.Consumer<Object> out = line -> System.out.println(name + "/ " + line);
            try {
                Class.forName(name + ".Main").getMethod("run", java.util.function.Consumer.class).invoke(null, out);
            } catch (java.lang.reflect.InvocationTargetException | LinkageError e) {
                out.accept("threw " + (e.getCause() == null ? e : e.getCause()));
            }
        }
    }
}
"#;

#[derive(Clone, Copy, Debug)]
pub struct Way {
    /// Whether the libraries are translated and compiled before the programs that use them.
    pub apart: bool,
    pub erase: bool,
}

struct Batch {
    way: Way,
    project: Project,
    programs: Vec<Program>,
    verdicts: Vec<Verdict>,
}

pub fn judge(programs: Vec<Program>, way: Way) -> Vec<Verdict> {
    let mut batch =
        Batch { way, project: Project::new(&[("app/Driver.java", DRIVER)]), programs, verdicts: Vec::new() };
    for program in &batch.programs {
        program.files().for_each(|(name, text)| batch.project.write(&name, text));
    }
    let mut class_path = Vec::new();
    for stage in if way.apart { &["lib", "app"][..] } else { &["lib app"] } {
        let classes = batch.project.path(&format!("classes-{}", class_path.len()));
        while !batch.programs.is_empty() && !batch.build(stage, &class_path, &classes) {}
        class_path.push(classes);
    }
    batch.run(&class_path);
    batch.verdicts
}

impl Batch {
    /// Returns whether all the remaining programs were built.
    fn build(&mut self, sources: &str, class_path: &[PathBuf], classes: &Path) -> bool {
        let java = format!("java-{}", class_path.len());
        let mut translate = self.project.command(&format!("translate {sources} -d {java} --message-format short"));
        let outcome = run(translate.args(option(class_path)).args(self.way.erase.then_some("--erase")));
        if outcome.status != Some(0) {
            self.drop_blamed(&outcome.stderr, |_| (outcome.status == Some(1)).then_some("mutant rejected by Graft"));
            return false;
        }

        // A javac run that fails can leave some of its classes behind.
        let _ = fs::remove_dir_all(classes);
        let mut arguments = vec!["-Xmaxerrs".into(), "10000".into(), "-d".into(), classes.display().to_string()];
        arguments.extend(option(&[class_path, &[classes.to_owned()]].concat()));
        let files = self.project.java_names(&java).into_iter().map(|name| self.project.path(&java).join(name));
        arguments.extend(files.map(|file| file.display().to_string()));
        let Err(messages) = javac::compile(&self.project.jdk, &arguments) else { return true };
        // Graft leaves a mistake in plain Java to javac, but never one in a file of its own making.
        self.drop_blamed(&messages.to_string(), |errors| {
            errors
                .iter()
                .all(|error| error.contains("Main.java:"))
                .then_some("mutant rejected by javac, at its own line")
        });
        false
    }

    /// Drops each program that an error names. `excuse` tells whether a mutant may get those errors.
    fn drop_blamed(&mut self, messages: &str, excuse: impl Fn(&[&str]) -> Option<&'static str>) {
        let messages = messages.replace('\\', "/");
        let before = self.programs.len();
        for program in std::mem::take(&mut self.programs) {
            let folder = format!("/{}/", program.package);
            let errors: Vec<_> =
                messages.lines().filter(|line| line.contains(&folder) && line.contains("error")).collect();
            if errors.is_empty() {
                self.programs.push(program);
                continue;
            }
            for root in ["lib", "app"] {
                fs::remove_dir_all(self.project.path(&format!("{root}{folder}"))).unwrap();
            }
            let excuse = excuse(&errors).filter(|_| program.expected.is_none());
            self.verdicts.push(excuse.map_or_else(|| fault(self.way, &program, errors[0]), Verdict::Fine));
        }
        if self.programs.len() == before {
            let packages: Vec<_> = self.programs.drain(..).map(|program| program.package).collect();
            self.verdicts.push(Verdict::Fault(format!("one of {packages:?}:\n{messages}")));
        }
    }

    fn run(&mut self, class_path: &[PathBuf]) {
        if self.programs.is_empty() {
            return;
        }
        let packages: Vec<_> = self.programs.iter().map(|program| program.package.as_str()).collect();
        let mut driver = java(&self.project.jdk, &self.project.path(""));
        let output = run(driver.args(option(class_path)).arg("Driver").args(packages)).succeeds();
        for program in &self.programs {
            let prefix = format!("{}/ ", program.package);
            let lines: Vec<_> = output.lines().filter_map(|line| line.strip_prefix(&prefix)).collect();
            self.verdicts.push(match (&program.expected, lines.last()) {
                (_, Some(last)) if last.starts_with("threw ") => {
                    fault(self.way, program, &format!("probe {} {last}", lines.len()))
                }
                (None, _) => Verdict::Fine("mutant ran"),
                (Some(expected), _) if *expected == lines => Verdict::Fine("program agreed with the model"),
                (Some(expected), _) => {
                    let same = expected.iter().zip(&lines).take_while(|(wanted, got)| wanted == got).count();
                    fault(
                        self.way,
                        program,
                        &format!("probe {} printed {:?}, not {:?}", same + 1, lines.get(same), expected.get(same)),
                    )
                }
            });
        }
    }
}

fn option(class_path: &[PathBuf]) -> [String; 2] {
    ["-cp".into(), env::join_paths(class_path).unwrap().into_string().unwrap()]
}

/// Keeps the program's files, and says where.
fn fault(way: Way, program: &Program, what: &str) -> Verdict {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("soundness").join(&program.package);
    let _ = fs::remove_dir_all(&folder);
    program.files().for_each(|(name, text)| write_file(&folder.join(name), text));
    Verdict::Fault(format!("FAIL {}, {way:?}\n{what}", folder.display()))
}
