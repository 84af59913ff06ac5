//! Reading the output: `graft show`, line numbers, and what a terminal gets.

use crate::support::manual::blocks;
use crate::support::{Project, compile, jdks, run};

const SHOW: &str = "\
package p;

public interface Show { String show(); }

implementation Show [Integer] {
    String show() { return String.valueOf(1 / this); }
}
";
const MAIN: &str = "\
package p;

class Main {
    public static void main(String[] args) {
        Integer count = args.length;
        System.out.println(count.show());
    }
}
";

fn project() -> Project {
    Project::new(&[("src/p/Show.graft", SHOW), ("src/p/Main.java", MAIN), ("src/p/Plain.java", "package p;")])
}

#[test]
fn show_prints_what_translate_writes() {
    let project = project();
    project.graft("translate src -d out").succeeds();
    let written = project.files("out/p");
    assert_eq!(project.graft("show src/p/Main.java src").succeeds().as_bytes(), written["Main.java"]);
    assert_eq!(project.graft("show src/p/Show.graft").succeeds().as_bytes(), written["Show.java"]);
    let generated = "Show$for$Integer.java";
    assert_eq!(project.graft(&format!("show {generated} src")).succeeds().as_bytes(), written[generated]);
}

#[test]
fn show_names_each_file_of_a_source_that_becomes_several() {
    let project = Project::new(&[("A.graft", "public interface B {}\npublic class C {}\nimplementation B [C] {}\n")]);
    let text = project.graft("show A.graft").succeeds();
    assert_eq!(text.lines().filter(|line| line.starts_with("// ")).collect::<Vec<_>>(), ["// B.java", "// C.java"]);
}

#[test]
fn show_explains_a_wrong_call_or_program() {
    let project = project();
    project.graft("show src").fails(2, "src is a folder");
    project.graft("show Absent.graft").fails(2, "cannot read Absent.graft");
    project.graft("show Absent.java src").fails(2, "neither a source nor a file that Graft writes");
    project.write("src/Bad.graft", "class {");
    project.graft("show src/p/Main.java src").fails(1, "error[syntax]");
}

#[test]
fn a_diff_has_only_the_changed_lines() {
    let project = project();
    let diff = project.graft("show --diff src/p/Main.java src").succeeds();
    let [from, to, place, removed, added] = diff.lines().collect::<Vec<_>>()[..] else { panic!("{diff}") };
    assert_eq!([from, to, place], ["--- src/p/Main.java", "+++ p/Main.java", "@@ -6 +6 @@"]);
    assert_eq!(removed, "-        System.out.println(count.show());");
    assert!(added.starts_with("+        System.out.println(") && added.ends_with(".show(count));"), "{added}");
    assert_eq!(project.graft("show --diff src/p/Plain.java src").succeeds(), "");
}

#[test]
fn colours_add_nothing_but_colour() {
    let project = project();
    for arguments in ["show src/p/Show.graft", "show --diff src/p/Main.java src", "explain overlap"] {
        let plain = project.graft(arguments).succeeds();
        let coloured = run(project.command(arguments).env_remove("NO_COLOR").env("CLICOLOR_FORCE", "1")).succeeds();
        assert!(!plain.contains('\x1B') && coloured.contains('\x1B'), "{arguments}");
        assert_eq!(console::strip_ansi_codes(&coloured), plain);
    }
}

#[test]
fn a_stack_trace_has_the_sources_lines() {
    let trace = project().graft("run src").stderr;
    let frames: Vec<_> = trace.lines().filter_map(|line| line.rsplit_once('(')).map(|(_, place)| place).collect();
    assert_eq!((frames.first(), frames.last()), (Some(&"Show.java:6)"), Some(&"Main.java:6)")), "{trace}");
}

#[test]
fn completions_know_the_commands_the_options_and_the_codes() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Project::new(&[]).graft(&format!("completions {shell}")).succeeds();
        assert!(script.contains("translate") && script.contains("message-format"), "{shell}");
        assert!(shell == "fish" || script.contains("not-downward-closed"), "{shell}");
    }
}

#[test]
fn a_file_can_be_given_a_class_of_its_name() {
    let project = project();
    project.write("src/Misplaced.graft", "package p; implementation Show [String] { String show() { return this; } }");
    project.graft("translate src -d java --match-class-files").succeeds();
    compile(&project, "java", "classes", &[]);
    assert!(project.path("java/p/Misplaced$graft.java").exists());
    for name in project.java_names("java") {
        assert!(project.path(&format!("classes/{}", name.replace(".java", ".class"))).exists(), "{name}");
    }
}

/// A page has a `Main.graft`, and commands that are each followed by what they print.
#[test]
fn the_manuals_commands_print_what_it_shows() {
    // Hashes, and the lines of generated files, change with any template.
    let stable = |text: &str| {
        let is_generated = |line: &str| line.contains('$') && !line.contains("(Main.java:");
        let masked = |line: &str| match is_generated(line) {
            true => line.replace(|it: char| it.is_ascii_hexdigit(), ""),
            false => line.to_owned(),
        };
        text.lines().map(masked).collect::<Vec<_>>()
    };
    let pages = [
        include_str!("../docs/reading-the-output.md"),
        include_str!("../docs/editors.md"),
        include_str!("../docs/architecture.md"),
    ];
    for page in pages {
        let [("java", program), rest @ ..] = &blocks(page)[..] else { panic!("wanted a program first") };
        let project = Project::new(&[("Main.graft", program)]);
        for example in rest.chunks(2) {
            match example {
                [("sh", command), ("text", printed)] => {
                    let outcome = project.graft(command.strip_prefix("graft ").unwrap());
                    assert_eq!(stable(&(outcome.stdout + &outcome.stderr)), stable(printed));
                }
                [("scheme", queries)] => assert!(graft::grammar::highlights_query().contains(queries)),
                _ => panic!("no test runs {example:?}"),
            }
        }
    }
}

/// `script` gives the command a terminal, and the annotation processor makes the run long.
#[cfg(target_os = "linux")]
#[test]
fn a_long_run_shows_its_progress_on_a_terminal_only() {
    let slow = r#"
        import javax.annotation.processing.*;
        import javax.lang.model.SourceVersion;
        import javax.lang.model.element.TypeElement;
        @SupportedAnnotationTypes("*")
        public class Slow extends AbstractProcessor {
            public Slow() throws Exception { Thread.sleep(1500); }
            public SourceVersion getSupportedSourceVersion() { return SourceVersion.latest(); }
            public boolean process(java.util.Set<? extends TypeElement> all, RoundEnvironment round) { return false; }
        }"#;
    let project = Project::new(&[("Slow.java", slow), ("A.java", "class A {}")]);
    project.graft("build Slow.java -d slow").succeeds();
    project.write("slow/META-INF/services/javax.annotation.processing.Processor", "Slow");
    let arguments = "build A.java -d out -processorpath slow";
    assert_eq!(project.graft(arguments).stderr, "");

    let Some(script) = jdks::on_path("script") else { return jdks::skip("`script`, from util-linux") };
    let mut terminal = std::process::Command::new(script);
    terminal.args(["-qec", &format!("\"$GRAFT\" {arguments}"), "/dev/null"]).current_dir(project.path(""));
    terminal.env("GRAFT", env!("CARGO_BIN_EXE_graft")).env("JAVA_HOME", &project.jdk).env("TERM", "xterm");
    let screen = run(terminal.stdin(std::process::Stdio::null())).succeeds();
    assert!(screen.contains("Compiling 1 file") && screen.ends_with("\x1B[2K"), "{screen:?}");
}
