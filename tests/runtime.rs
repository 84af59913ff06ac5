//! The translated program as a whole: when it gets the run-time library, how that finds implementations, and what
//! stays the same from one translation to the next.

use std::io::{Cursor, Write};
use std::path::Path;

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::support::{Project, classes, compile, files_below, joined, run};

const KIND: &str = r#"package app;
public interface Kind { String kind(); }
implementation Kind [Number] { String kind() { return "number"; } }
"#;

const MAIN: &str = r#"package app;
public class Main {
    public static void main(String[] args) {
        for (Number number : new Number[] { 1, 2.5 }) System.out.println(number.kind());
    }
}
"#;

/// The program is translated without this and uses no class of it, so only a search can find it.
const EXTRA: &str = r#"package extra;
implementation app.Kind [Double] { String kind() { return "double"; } }
"#;

const WITHOUT_EXTRA: &str = "number\nnumber\n";
const WITH_EXTRA: &str = "number\ndouble\n";

fn project() -> Project {
    Project::new(&[("app/Kind.graft", KIND), ("app/Main.graft", MAIN), ("extra/Extra.graft", EXTRA)])
}

fn has_runtime(project: &Project, folder: &str) -> bool {
    project.names(folder).iter().any(|name| name.starts_with("graft/runtime/"))
}

fn build_runtime_jar(project: &Project) {
    for (name, text) in files_below(&Path::new(env!("CARGO_MANIFEST_DIR")).join("templates/runtime")) {
        project.write(&format!("runtime/{name}"), text);
    }
    compile(project, "runtime", "runtime-classes", &[]);
    classes::pack(&project.path("runtime-classes"), &project.path("graft-runtime.jar")).unwrap();
}

#[test]
fn the_runtime_is_written_only_while_it_is_needed() {
    let project = Project::new(&[("src/Plain.graft", "class Plain {}")]);
    project.graft("translate src -d out").succeeds();
    assert_eq!(project.names("out"), ["Plain.java"]);

    project.write("src/Kind.graft", KIND);
    project.graft("translate src -d out").succeeds();
    assert!(has_runtime(&project, "out"));
    assert!(!project.path("out/javagi").exists());

    project.remove("src/Kind.graft");
    project.graft("translate src -d out").succeeds();
    assert_eq!(project.names("out"), ["Plain.java"]);
}

#[test]
fn naming_rt_is_enough_to_get_the_runtime() {
    for package in ["graft", "javagi"] {
        let main = format!(
            "class Main {{ public static void main(String[] a) {{ System.out.print({package}.runtime.RT.unwrap(7)); }} }}"
        );
        assert_eq!(Project::new(&[("Main.graft", &main)]).graft("run Main.graft").succeeds(), "7");
    }
}

#[test]
fn an_external_runtime_comes_from_its_jar() {
    let project = project();
    project.graft("translate app -d out --runtime external").succeeds();
    assert!(!has_runtime(&project, "out"));

    build_runtime_jar(&project);
    compile(&project, "out", "classes", &["graft-runtime.jar"]);
    project.java("-cp classes app.Main").fails(1, "NoClassDefFoundError: graft/runtime/");
    let class_path = joined(&["classes", "graft-runtime.jar"]);
    assert_eq!(project.java(&format!("-cp {class_path} app.Main")).succeeds(), WITHOUT_EXTRA);
}

/// With the class files in `app-classes/` and `extra-classes/`.
fn built_apart() -> Project {
    let project = project();
    project.graft("translate app -d app-java").succeeds();
    compile(&project, "app-java", "app-classes", &[]);
    project.graft("translate extra -cp app-classes -d extra-java").succeeds();
    compile(&project, "extra-java", "extra-classes", &["app-classes"]);
    project
}

fn output_with(project: &Project, extra: &str) -> String {
    project.java(&format!("-cp {} app.Main", joined(&["app-classes", extra]))).succeeds()
}

#[test]
fn implementations_are_found_in_a_folder_and_in_a_jar() {
    let project = built_apart();
    assert_eq!(project.java("-cp app-classes app.Main").succeeds(), WITHOUT_EXTRA);
    assert_eq!(output_with(&project, "extra-classes"), WITH_EXTRA);
    classes::pack(&project.path("extra-classes"), &project.path("extra.jar")).unwrap();
    assert_eq!(output_with(&project, "extra.jar"), WITH_EXTRA);
}

#[test]
fn implementations_are_found_in_a_jar_without_directory_entries() {
    let project = built_apart();
    let mut jar = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in project.files("extra-classes") {
        jar.start_file(name, SimpleFileOptions::default()).unwrap();
        jar.write_all(&contents).unwrap();
    }
    project.write("extra.jar", jar.finish().unwrap().into_inner());
    assert_eq!(output_with(&project, "extra.jar"), WITH_EXTRA);
}

#[test]
fn implementations_are_found_on_the_module_path() {
    let project = project();
    project.write("app/module-info.java", "module app { requires graft.runtime; exports app; }");
    project.write("extra/module-info.java", "module extra { requires graft.runtime; requires app; }");
    build_runtime_jar(&project);
    project.graft("build app --runtime external -p graft-runtime.jar --jar app.jar").succeeds();
    let modules = joined(&["graft-runtime.jar", "app.jar"]);
    project.graft(&format!("build extra --runtime external -p {modules} --jar extra.jar")).succeeds();

    assert_eq!(project.java(&format!("-p {modules} -m app/app.Main")).succeeds(), WITHOUT_EXTRA);
    let modules = joined(&["graft-runtime.jar", "app.jar", "extra.jar"]);
    assert_eq!(project.java(&format!("-p {modules} --add-modules extra -m app/app.Main")).succeeds(), WITH_EXTRA);
}

#[test]
fn the_output_depends_on_neither_file_order_nor_thread_count() {
    let project = project();
    let mut files = ["app/Kind.graft", "app/Main.graft", "extra/Extra.graft"].map(String::from).to_vec();
    for n in 0..12 {
        let text = format!(
            r#"package p{n};
            import app.Kind;
            public class C{n} {{
                static <X implements Kind> String of(X x) {{ return x.kind(); }}
                Kind wrapped = this;
                String both = of(this) + of({n});
            }}
            interface Make{n} {{ static This make(); }}
            implementation Make{n} [C{n}] {{ static C{n} make() {{ return new C{n}(); }} }}
            implementation Kind [C{n}] {{ String kind() {{ return Make{n}[C{n}].make().both; }} }}"#
        );
        files.push(format!("p{n}/C{n}.graft"));
        project.write(files.last().unwrap(), text);
    }
    let translated = |files: &[String], threads: &str| {
        let folder = format!("out{threads}");
        let mut command = project.command(&format!("translate -d {folder}"));
        run(command.args(files).env("RAYON_NUM_THREADS", threads)).succeeds();
        project.files(&folder)
    };
    let first = translated(&files, "1");
    assert!(first.len() > files.len());
    for threads in ["2", "3", "8"] {
        files.reverse();
        files.rotate_left(4);
        let other = translated(&files, threads);
        let differing: Vec<_> =
            first.keys().chain(other.keys()).filter(|name| first.get(*name) != other.get(*name)).collect();
        assert!(differing.is_empty(), "with {threads} threads and {files:?}: {differing:?}");
    }
}

#[test]
fn a_stack_trace_names_the_lines_of_the_source() {
    let source = r#"interface Check {
    void check(
        int limit);
}

implementation<X>
    Check [java.util.List<X>]
    where X implements Check
{
    void check(int limit) {
        for (X element : this)
            element.check(limit); // frame
    }
}

implementation Check [String] {
    void check(
            int limit) {
        if (length() > limit)
            throw new IllegalStateException(this); // frame
    }
}

public class Main {
    static <X> void all(X value)
            where X implements Check {
        value
            .check::Check(
                9);
        value.check(3); // frame
    }

    public static void main(String[] args) {
        all(java.util.List.of("long")); // frame
    }
}
"#;
    let outcome = Project::new(&[("Main.graft", source)]).graft("run Main.graft");
    let frames = outcome.stderr.lines().filter_map(|line| line.split_once("(Main.java:")?.1.strip_suffix(')'));
    let mut lines: Vec<usize> = frames.map(|line| line.parse().unwrap()).collect();
    lines.sort_unstable();
    let marked = source.lines().zip(1..).filter(|(text, _)| text.ends_with("// frame")).map(|(_, line)| line);
    assert_eq!(lines, marked.collect::<Vec<_>>(), "{outcome:#?}");
}
